//! Places a rung's elements and wires on a grid of cells, with its actions against the right rail.

use super::{Action, Net, Rung, Shape, Test};
use crate::ir::scan::Scan;

pub(crate) struct Grid {
    pub rows: usize,
    pub cells: Vec<Cell>,
    /// Horizontal wires: a row, and the columns that they cover.
    pub wires: Vec<(usize, std::ops::Range<usize>)>,
    /// Vertical wires: the column on whose left edge they run, and their first and last rows.
    pub links: Vec<(usize, usize, usize)>,
}

pub(crate) struct Cell {
    pub element: Element,
    pub row: usize,
    pub column: usize,
    pub width: usize,
    /// The cells that feed this one; none for the left rail.
    pub sources: Vec<usize>,
    /// The column on whose left edge those cells meet.
    pub junction: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Element {
    Test(Test),
    Action(Action),
}

/// Where a placed network ends.
struct End {
    column: usize,
    rows: usize,
    outputs: Vec<usize>,
}

impl Grid {
    /// `columns` is the width to fill; the rung is wider only if it needs to be. Actions take
    /// `coil_cells` if there is room, so that coils line up.
    pub fn of(rung: &Rung, scan: &Scan, shape: &dyn Shape, (columns, coil_cells): (usize, usize)) -> Grid {
        let mut grid = Grid { rows: 0, cells: Vec::new(), wires: Vec::new(), links: Vec::new() };
        let end = grid.place(&rung.net, (0, 0), &[], &|test| shape.test_cells(scan, test));
        let width = rung.actions.iter().map(|action| shape.action_cells(scan, action)).max().unwrap_or(0);
        let width = width.max(coil_cells.min(columns.saturating_sub(end.column)));
        let column = columns.saturating_sub(width).max(end.column);
        grid.wire(0, end.column..column);
        for (row, &action) in rung.actions.iter().enumerate() {
            grid.cells.push(Cell {
                element: Element::Action(action),
                row,
                column,
                width,
                sources: end.outputs.clone(),
                junction: end.column,
            });
        }
        grid.link(column, rung.actions.len() - 1, 0);
        grid.rows = end.rows.max(rung.actions.len());
        grid
    }

    fn wire(&mut self, row: usize, columns: std::ops::Range<usize>) {
        if !columns.is_empty() {
            self.wires.push((row, columns));
        }
    }

    fn link(&mut self, column: usize, depth: usize, row: usize) {
        if depth > 0 {
            self.links.push((column, row, row + depth));
        }
    }

    fn place(
        &mut self,
        net: &Net,
        (row, column): (usize, usize),
        sources: &[usize],
        width_of: &dyn Fn(&Test) -> usize,
    ) -> End {
        match net {
            Net::Test(test) => {
                let width = width_of(test);
                self.cells.push(Cell {
                    element: Element::Test(*test),
                    row,
                    column,
                    width,
                    sources: sources.to_vec(),
                    junction: column,
                });
                End { column: column + width, rows: 1, outputs: vec![self.cells.len() - 1] }
            }
            Net::Series(parts) => {
                parts.iter().fold(End { column, rows: 1, outputs: sources.to_vec() }, |so_far, part| {
                    let end = self.place(part, (row, so_far.column), &so_far.outputs, width_of);
                    End { rows: end.rows.max(so_far.rows), ..end }
                })
            }
            Net::Parallel(branches) => {
                let (mut whole, mut ends) = (End { column, rows: 0, outputs: Vec::new() }, Vec::new());
                for branch in branches {
                    let end = self.place(branch, (row + whole.rows, column), sources, width_of);
                    ends.push((whole.rows, end.column));
                    whole.column = whole.column.max(end.column);
                    whole.rows += end.rows;
                    whole.outputs.extend(end.outputs);
                }
                ends.iter().for_each(|&(depth, end)| self.wire(row + depth, end..whole.column));
                let depth = ends.last().map_or(0, |&(depth, _)| depth);
                self.link(column, depth, row);
                self.link(whole.column, depth, row);
                whole
            }
        }
    }
}
