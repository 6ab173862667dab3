//! Steps and transitions, with all that is written around them. The origin of each is its centre.

use super::actions::Boxes;
use super::contents::{Place, Square, Transition};
use super::figure::{Anchor, Figure, Px, Style};
use super::formula::{Formula, is_always_true};
use super::phrase;
use crate::front::chart::Chart;
use crate::front::syntax::Tree;

const HALF_STEP: Px = 20;
const HALF_BAR: Px = 11;
const COMMENT_GAP: Px = 12;

pub(super) struct Symbol {
    pub figure: Figure,
    /// How far above and below the centre its links stop.
    pub reach: Px,
}

fn square(chart: &Chart, place: &Place) -> Figure {
    let (mut figure, is_initial) = match place.square {
        Square::Step(id) => (Figure::of_class("step").with("data-step", usize::from(id)), chart.steps[id].initial),
        Square::Macro(id) => (Figure::of_class("macro").with("data-macro", usize::from(id)), false),
    };
    let label = phrase::label(place.label, Style::Plain);
    let inset = if is_initial { 4 } else { 0 };
    let x = HALF_STEP.max((label.width() + 1) / 2 + 3 + inset);
    // A short label keeps its square, and a long one widens it.
    let y = if x <= 27 { x } else { HALF_STEP };
    figure.rect((-x, -y), (2 * x, 2 * y), Some("white"));
    let (x, y) = (x - inset, y - inset);
    if is_initial {
        figure.rect((-x, -y), (2 * x, 2 * y), Some("none"));
    }
    if place.encloses {
        let cut = 10 - inset / 2;
        for (across, down) in [(-1, -1), (1, -1), (1, 1), (-1, 1)] {
            figure.line(&[(across * x, down * (y - cut)), (across * (x - cut), down * y)]);
        }
    }
    if let Square::Macro(_) = place.square {
        [6 - y, y - 6].into_iter().for_each(|y| figure.line(&[(-x, y), (x, y)]));
    }
    figure.put((0, -label.height() / 2), label);
    figure
}

pub(super) fn place(chart: &Chart, tree: &Tree, place: &Place) -> Symbol {
    let mut figure = Figure::default();
    figure.put((0, 0), square(chart, place));
    let (side, reach) = (figure.right, figure.bottom);
    if let Square::Step(id) = place.square {
        if chart.steps[id].linked {
            figure.put((-side - 9, -7), phrase::label("*", Style::Title));
        }
        if !place.actions.is_empty() {
            figure.line(&[(side, 0), (side + 18, 0)]);
            figure.put(
                (side + 18, 0),
                Boxes { tree, step: Some((id.into(), place.label)) }.draw(place.actions.iter().copied()),
            );
        }
    }
    if let Some(comment) = place.comment {
        figure.put_beside((figure.right + COMMENT_GAP, 0), phrase::comment(comment));
    }
    Symbol { figure, reach }
}

pub(super) fn transition(tree: &Tree, transition: &Transition, caption: Option<&str>) -> Symbol {
    let written = transition.written;
    let mut figure = Figure::of_class("transition").with("data-transition", usize::from(transition.id));
    figure.rect((-HALF_BAR, -1), (2 * HALF_BAR, 2), None);
    let mut receptivity = Formula::of(tree, &written.receptivity).set(Style::Plain, Anchor::Start);
    if is_always_true(tree, &written.receptivity) {
        receptivity = phrase::label("1", Style::Plain);
        let Figure { left, right, bottom, .. } = receptivity;
        receptivity.line(&[(left, bottom), (right, bottom)]);
    }
    figure.put_beside((HALF_BAR + 7, 0), receptivity);
    let mut whole = Figure::default();
    if let Some(caption) = caption.map(|caption| phrase::label(caption, Style::Plain)) {
        let mut group = Figure::of_class("caption");
        group.put_beside((-HALF_BAR - 5 - caption.width(), 0), caption);
        figure.put((0, 0), group);
    }
    whole.put((0, 0), figure);
    if let Some(comment) = written.comment {
        whole.put_beside((whole.right + COMMENT_GAP, 0), phrase::comment(&tree.text(comment)));
    }
    if !written.actions.is_empty() {
        let boxes = Boxes { tree, step: None }.draw(&written.actions);
        let (bend, y) = (whole.bottom + 2, whole.bottom + 5 - boxes.top);
        whole.line(&[(5, 1), (HALF_BAR + 3, bend), (HALF_BAR + 3, y), (HALF_BAR + 19, y)]);
        whole.put((HALF_BAR + 19, y), boxes);
    }
    for (side, end) in [(&transition.from, -14), (&transition.to, 14)] {
        if side.is_empty() {
            whole.line(&[(0, 0), (0, end)]);
        }
    }
    Symbol { figure: whole, reach: 1 }
}
