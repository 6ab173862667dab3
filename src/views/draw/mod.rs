//! The charts as SVG.
//!
//! `contents` sorts the chart into sheets. For each, `graph` gives the levels, `plan` the order of the branches and
//! the links that need connectors, and `layout` the positions of the `symbols`. Nothing recurses along the chart.

mod actions;
mod canvas;
mod connectors;
mod contents;
mod figure;
mod formula;
mod graph;
mod layout;
mod metrics;
mod phrase;
mod plan;
mod skyline;
mod symbols;

use crate::base::xml::Xml;
use crate::front::chart::Chart;
use crate::front::syntax::{Action, Tree};
use connectors::Connectors;
use contents::{Book, Contents, Subject};
use figure::{Anchor, Figure, Px, Style};
use formula::Formula;
use graph::Graph;
use plan::Plan;

/// Sheets go side by side up to this width, that of the widest, or that of a square that would hold them all.
const PAGE_WIDTH: Px = 1200;
const SHEET_GAP: Px = 44;
const FRAME_PADDING: Px = 12;

/// One partial grafcet or one expansion.
pub(crate) struct Sheet {
    pub title: String,
    /// An `<svg>` element, fit to stand in HTML beside the others.
    pub svg: String,
}

/// In the order of the file. Each step is a `<g class="step" data-step="ID">` whose first `<rect>` is its
/// square; so are macro-steps (`macro`, `data-macro`) and transitions (`transition`, `data-transition`).
/// Each action box of a step is a `<g class="action" data-of="ID">`.
pub(crate) fn sheets(chart: &Chart) -> Vec<Sheet> {
    let tree = chart.tree();
    let sheet = |contents: &Contents| {
        let title = name(chart, contents);
        Sheet { title: title.to_owned(), svg: sheet(chart, &tree, contents).svg(Xml::fragment(), title) }
    };
    Book::of(chart, &tree).sheets.iter().map(sheet).collect()
}

/// An SVG file with every sheet, between `pre` and `post`.
pub(crate) fn document(chart: &Chart) -> String {
    let tree = chart.tree();
    let book = Book::of(chart, &tree);
    let sheets = book.sheets.iter().map(|contents| sheet(chart, &tree, contents));
    let figures: Vec<_> =
        part(&tree, "pre", &book.pre).into_iter().chain(sheets).chain(part(&tree, "post", &book.post)).collect();
    let area = figures.iter().map(|it| (it.width() + SHEET_GAP).saturating_mul(it.height() + SHEET_GAP));
    let square = area.fold(0, Px::saturating_add).isqrt();
    let width = figures.iter().map(Figure::width).fold(PAGE_WIDTH.max(square), Px::max);
    let (mut page, mut x, mut y) = (Figure::default(), 0, 0);
    for figure in figures {
        if x + figure.width() > width {
            (x, y) = (0, page.bottom + SHEET_GAP);
        }
        let next = x + figure.width() + SHEET_GAP;
        page.put_corner((std::mem::replace(&mut x, next), y), figure);
    }
    page.svg(Xml::document(), "GRAFCET")
}

fn name<'c>(chart: &'c Chart, contents: &Contents) -> &'c str {
    match contents.subject {
        Subject::Grafcet(id) => &chart.grafcets[id].name,
        Subject::Expansion(id) => &chart.macros[id].label,
    }
}

fn diagram(chart: &Chart, tree: &Tree, contents: &Contents) -> Figure {
    let graph = Graph::of(contents);
    let plan = Plan::of(&graph);
    let connectors = Connectors::of(tree, contents, &plan.broken);
    let places = contents.places.iter().map(|place| symbols::place(chart, tree, place));
    let captioned = contents.transitions.iter().zip(&connectors.captions);
    let transitions = captioned.map(|(transition, caption)| symbols::transition(tree, transition, caption.as_deref()));
    layout::lay_out(&graph, &plan, &connectors, places.chain(transitions).collect())
}

fn sheet(chart: &Chart, tree: &Tree, contents: &Contents) -> Figure {
    let (enclosing, comment) = match contents.subject {
        Subject::Grafcet(id) => (chart.grafcets[id].enclosed_by, None),
        Subject::Expansion(id) => (None, chart.macros[id].comment.as_deref()),
    };
    let mut title = Figure::default();
    title.put_corner((0, 0), phrase::title(name(chart, contents)));
    if let Some(comment) = contents.comment.map(|it| tree.text(it)).as_deref().or(comment) {
        title.put_corner((title.right + 8, 0), phrase::comment(comment));
    }
    let diagram = diagram(chart, tree, contents);
    match enclosing {
        // An enclosure has its step's label at the top of its frame, and its own name at the bottom.
        Some(step) => column("sheet", true, [phrase::title(&chart.steps[step].label), diagram, title]),
        None if contents.header.is_none() && chart.grafcets.len() == 1 => column("sheet", false, [diagram]),
        None => column("sheet", false, [title, diagram]),
    }
}

fn part(tree: &Tree, keyword: &str, lines: &[&Action]) -> Option<Figure> {
    let line = |action: &&Action| {
        let mut formula = Formula::new(tree);
        formula.part_line(action);
        let mut line = formula.phrase.set(Style::Plain, Anchor::Start);
        if let Some(comment) = action.comment {
            line.put((line.right + FRAME_PADDING, 0), phrase::comment(&tree.text(comment)));
        }
        line
    };
    let figures = [phrase::title(keyword)].into_iter().chain(lines.iter().map(line));
    (!lines.is_empty()).then(|| column("part", true, figures))
}

/// Figures one under the other.
fn column(class: &'static str, is_framed: bool, figures: impl IntoIterator<Item = Figure>) -> Figure {
    let mut column = Figure::of_class(class);
    for (index, figure) in figures.into_iter().enumerate() {
        column.put_corner((0, column.bottom + if index == 0 { 0 } else { 8 }), figure);
    }
    if is_framed {
        let size = (column.width() + 2 * FRAME_PADDING, column.height() + 2 * FRAME_PADDING);
        column.rect((-FRAME_PADDING, -FRAME_PADDING), size, Some("none"));
    }
    column
}
