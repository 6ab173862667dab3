//! The grid of a controller's ladder editor, as a shape for rungs.

use super::plan::Plan;
use crate::backend::BuildOptions;
use crate::ir::ladder::{self, Action, Ladder, RungSize, Shape, Test};
use crate::ir::scan::Scan;

pub(super) struct EditorGrid {
    pub size: RungSize,
    pub cells: usize,
    compare_cells: usize,
    operate_cells: usize,
    /// Cells of wire after each test.
    pub padding: usize,
}

impl EditorGrid {
    pub fn of(plan: &Plan, options: &BuildOptions) -> EditorGrid {
        let editor = plan.controller.ladder.as_ref().expect("a description is refused if its language needs [ladder]");
        let (contacts, rows) = (usize::from(editor.contacts), usize::from(editor.rows));
        let size = options.rung_size.map_or(RungSize { contacts, rows }, |asked| RungSize {
            contacts: asked.contacts.min(contacts),
            rows: asked.rows.min(rows),
        });
        EditorGrid {
            size,
            cells: contacts + 1,
            compare_cells: editor.compare_cells.into(),
            operate_cells: editor.operate_cells.into(),
            padding: 0,
        }
    }

    pub fn padded(self) -> EditorGrid {
        EditorGrid { padding: 1, ..self }
    }

    /// Turns the plan's statements into rungs, and gives the plan their helpers.
    pub fn rungs(&self, plan: &mut Plan) -> Ladder {
        let ladder = ladder::rungs(std::mem::take(&mut plan.scan), self);
        plan.scan = ladder.scan.clone();
        ladder
    }
}

impl Shape for EditorGrid {
    fn size(&self) -> RungSize {
        self.size
    }

    fn cells(&self) -> usize {
        self.cells
    }

    fn test_cells(&self, _: &Scan, test: &Test) -> usize {
        self.padding + if matches!(test, Test::Compare(..)) { self.compare_cells } else { 1 }
    }

    fn wants_constant_second(&self) -> bool {
        true
    }

    fn helper_cells(&self) -> usize {
        1 + self.padding
    }

    fn action_cells(&self, _: &Scan, action: &Action) -> usize {
        if matches!(action, Action::Operate { .. } | Action::Timer(_)) { self.operate_cells } else { 1 }
    }
}
