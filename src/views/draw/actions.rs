//! Action boxes and their marks.

use super::figure::{Anchor, Figure, Heading, Point, Px, Style};
use super::formula::Formula;
use super::phrase;
use crate::front::syntax::{Action, Effect, Moment, Tree};

/// Boxes go side by side up to this width, then start another row.
const ROW_WIDTH: Px = 460;
const BOX_HEIGHT: Px = 28;
const PADDING: Px = 9;
const MARK_HEIGHT: Px = 15;

/// A box before it takes the height of its row.
struct Cell {
    text: Figure,
    is_order: bool,
    /// With their origin on the box's top left and bottom left corners.
    above: Figure,
    below: Figure,
}

/// The boxes of a step, or of a transition if there is no `step`.
#[derive(Clone, Copy)]
pub(super) struct Boxes<'t> {
    pub tree: &'t Tree<'t>,
    /// Its index and its label.
    pub step: Option<(usize, &'t str)>,
}

/// Writes a condition or an event beside the upright line that it hangs on.
fn hang(mark: &mut Figure, line: Px, clearance: Px, text: Figure) {
    let top = -text.height() - 2;
    mark.line(&[(line, 0), (line, top)]);
    mark.put_corner((line + clearance, top), text);
}

impl Cell {
    fn width(&self) -> Px {
        let frame = if self.is_order { 4 } else { 0 };
        (self.text.width() + 2 * (PADDING + frame)).max(self.above.right.max(self.below.right) + PADDING).max(40)
    }

    fn height(&self) -> Px {
        BOX_HEIGHT.max(self.text.height() + if self.is_order { 17 } else { 10 })
    }
}

impl Boxes<'_> {
    fn cell(self, action: &Action) -> Cell {
        let (mut above, mut below) = (Figure::default(), Figure::default());
        match (&action.effect, self.step) {
            (Effect::Continuous(timing), Some((_, label))) if timing.is_some() || action.condition.is_some() => {
                let mut condition = Formula::new(self.tree);
                condition.condition(action, label);
                hang(&mut above, 12, 5, condition.phrase.set(Style::Plain, Anchor::Start));
            }
            (Effect::Store { moment: None | Some(Moment::Entry), .. }, Some(_)) => {
                above = Figure::of_class("on-entry");
                above.line(&[(6, 0), (6, -MARK_HEIGHT)]);
                above.arrowhead((6, -MARK_HEIGHT), Heading::Up);
            }
            (Effect::Store { moment: Some(Moment::Exit), .. }, _) => {
                below = Figure::of_class("on-exit");
                below.line(&[(6, 0), (6, MARK_HEIGHT)]);
                below.arrowhead((6, MARK_HEIGHT), Heading::Down);
            }
            (Effect::Store { moment: Some(Moment::Event(event)), .. }, _) => {
                above = Figure::of_class("on-event");
                hang(&mut above, 6, 13, Formula::of(self.tree, event).set(Style::Plain, Anchor::Start));
                let top = above.top;
                above.line(&[(6, top), (16, top + 5), (6, top + 10)]);
            }
            _ => {}
        }
        if let Some(comment) = action.comment {
            below.put_corner((below.right + 5, 3), phrase::comment(&self.tree.text(comment)));
        }
        let mut text = Formula::new(self.tree);
        text.effect(action);
        let is_order = matches!(action.effect, Effect::Force(_));
        Cell { text: text.phrase.set(Style::Plain, Anchor::Middle), is_order, above, below }
    }

    /// The origin is the middle of its left side.
    fn row(self, cells: Vec<Cell>) -> Figure {
        let half = (cells.iter().map(Cell::height).max().unwrap_or(0) + 1) / 2;
        let mut row = Figure::default();
        for cell in cells {
            let width = cell.width();
            let mut figure = match self.step {
                Some((id, _)) => Figure::of_class("action").with("data-of", id),
                None => Figure::of_class("on-clearing"),
            };
            figure.rect((0, -half), (width, 2 * half), Some("white"));
            if cell.is_order {
                figure.rect((4, 4 - half), (width - 8, 2 * half - 8), Some("none"));
            }
            figure.put((width / 2, -(cell.text.top + cell.text.bottom) / 2), cell.text);
            figure.put((0, -half), cell.above);
            figure.put((0, half), cell.below);
            row.put((row.right, 0), figure);
        }
        row
    }

    /// The origin is the middle of the first row's left side. A line on the left ties the other rows to it.
    pub fn draw<'a>(self, actions: impl IntoIterator<Item = &'a Action>) -> Figure {
        let mut rows: Vec<(Px, Vec<Cell>)> = Vec::new();
        for cell in actions.into_iter().map(|action| self.cell(action)) {
            match rows.last_mut().filter(|(used, _)| used + cell.width() <= ROW_WIDTH) {
                Some((used, cells)) => {
                    *used += cell.width();
                    cells.push(cell);
                }
                None => rows.push((cell.width(), vec![cell])),
            }
        }
        let mut figure = Figure::default();
        let mut tie: Option<Point> = None;
        for row in rows.into_iter().map(|(_, cells)| self.row(cells)) {
            let y = tie.map_or(0, |_| figure.bottom + 6 - row.top);
            if let Some(above) = tie.replace((-8, y)) {
                figure.line(&[above, (-8, y), (0, y)]);
            }
            figure.put((0, y), row);
        }
        figure
    }
}
