//! Sorts a chart's steps and transitions into sheets, each beside its text as written.

use crate::base::text::Span;
use crate::front::chart::{Chart, GrafcetId, MacroId, StepId, TransitionId};
use crate::front::syntax::{self, Action, Name, Part, StatementKind, Tree};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Grafcet(GrafcetId),
    Expansion(MacroId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Square {
    Step(StepId),
    Macro(MacroId),
}

/// A step or a macro-step.
pub(super) struct Place<'t> {
    pub square: Square,
    pub label: &'t str,
    pub comment: Option<&'t str>,
    pub actions: Vec<&'t Action>,
    /// Whether a sequence starts here.
    pub starts: bool,
    pub encloses: bool,
}

pub(super) struct Transition<'t> {
    pub id: TransitionId,
    pub written: &'t syntax::Transition,
    /// Indexes into the sheet's places.
    pub from: Vec<usize>,
    pub to: Vec<usize>,
}

/// All in the order of the file.
pub(super) struct Contents<'t> {
    pub subject: Subject,
    pub places: Vec<Place<'t>>,
    pub transitions: Vec<Transition<'t>>,
    /// Where its header stands, if it has one.
    pub header: Option<u32>,
    pub comment: Option<Name>,
}

pub(super) struct Book<'t> {
    pub sheets: Vec<Contents<'t>>,
    pub pre: Vec<&'t Action>,
    pub post: Vec<&'t Action>,
}

/// What the lines with no keyword belong to.
enum Owner {
    Place(usize, usize),
    Part(Part),
}

fn place<'t>(chart: &'t Chart, square: Square) -> (usize, Place<'t>) {
    let (grafcet, expansion, label, comment, starts) = match square {
        Square::Step(id) => {
            let step = &chart.steps[id];
            let is_entry = step.expansion.is_some_and(|it| chart.macros[it].entry == Some(id));
            let starts = is_entry || step.expansion.is_none() && (step.initial || step.linked);
            (step.grafcet, step.expansion, &step.label, &step.comment, starts)
        }
        Square::Macro(id) => {
            let it = &chart.macros[id];
            (it.grafcet, it.parent, &it.label, &it.comment, false)
        }
    };
    let sheet = expansion.map_or(grafcet.into(), |id| chart.grafcets.len() + usize::from(id));
    (sheet, Place { square, label, comment: comment.as_deref(), actions: Vec::new(), starts, encloses: false })
}

impl<'t> Book<'t> {
    /// `tree` is that of the chart's source.
    pub fn of(chart: &'t Chart, tree: &'t Tree<'t>) -> Book<'t> {
        let subjects = chart.grafcets.keys().map(Subject::Grafcet).chain(chart.macros.keys().map(Subject::Expansion));
        let empty = |subject| Contents { subject, places: vec![], transitions: vec![], header: None, comment: None };
        let mut book = Book { sheets: subjects.map(empty).collect(), pre: Vec::new(), post: Vec::new() };
        book.read_headers(chart, tree);
        let homes = book.read_places(chart, tree);
        for step in chart.grafcets.iter().filter_map(|grafcet| grafcet.enclosed_by) {
            let (sheet, index) = homes[&Square::Step(step)];
            book.sheets[sheet].places[index].encloses = true;
        }
        let checked: HashMap<Span, TransitionId> =
            chart.transitions.iter_enumerated().map(|(id, transition)| (transition.span, id)).collect();
        for statement in &tree.statements {
            let StatementKind::Transition(written) = &statement.kind else { continue };
            let id = checked[&statement.span];
            let transition = &chart.transitions[id];
            let macro_steps: HashMap<Span, MacroId> = transition.macro_labels.iter().copied().collect();
            let square =
                |label: &Name, step| macro_steps.get(&label.0).map_or(Square::Step(step), |&id| Square::Macro(id));
            let mut sheet = 0;
            let mut side = |labels: &[Name], steps: &[StepId]| {
                let ends = labels.iter().zip(steps).map(|(label, &step)| square(label, step));
                ends.map(|square| homes[&square]).inspect(|home| sheet = home.0).map(|home| home.1).collect()
            };
            let (from, to) = (side(&written.from, &transition.from), side(&written.to, &transition.to));
            book.sheets[sheet].transitions.push(Transition { id, written, from, to });
        }
        book.sheets.sort_by_key(|sheet| sheet.header);
        book
    }

    fn read_headers(&mut self, chart: &Chart, tree: &Tree) {
        let headers = chart.grafcets.iter().map(|grafcet| grafcet.span).chain(chart.macros.iter().map(|it| it.header));
        let sheets: HashMap<Span, usize> = headers.zip(0..).collect();
        for statement in &tree.statements {
            if let StatementKind::Grafcet { name, comment, .. } | StatementKind::Expansion { name, comment } =
                statement.kind
            {
                let sheet = &mut self.sheets[sheets[&name.0]];
                (sheet.header, sheet.comment) = (Some(statement.span.start), comment);
            }
        }
    }

    /// Returns the sheet of each square, and its index there.
    fn read_places(&mut self, chart: &'t Chart, tree: &'t Tree<'t>) -> HashMap<Square, (usize, usize)> {
        let steps = chart.steps.iter_enumerated().map(|(id, step)| (step.span, Square::Step(id)));
        let macros = chart.macros.iter_enumerated().map(|(id, it)| (it.span, Square::Macro(id)));
        let declared: HashMap<Span, Square> = steps.chain(macros).collect();
        let (mut homes, mut owner) = (HashMap::new(), Owner::Part(Part::Pre));
        for statement in &tree.statements {
            let (labels, actions): (&[_], &[_]) = match &statement.kind {
                StatementKind::Step(line) => (&line.labels, &line.actions),
                StatementKind::Macro(labels) => (labels, &[]),
                StatementKind::Actions(actions) => (&[], actions),
                StatementKind::Part(part) => {
                    owner = Owner::Part(*part);
                    continue;
                }
                _ => continue,
            };
            for label in labels {
                let (sheet, place) = place(chart, declared[&label.name.0]);
                let places = &mut self.sheets[sheet].places;
                homes.insert(place.square, (sheet, places.len()));
                owner = Owner::Place(sheet, places.len());
                places.push(place);
            }
            match owner {
                Owner::Place(sheet, index) => self.sheets[sheet].places[index].actions.extend(actions),
                Owner::Part(Part::Pre) => self.pre.extend(actions),
                Owner::Part(Part::Post) => self.post.extend(actions),
                Owner::Part(Part::Plant) => {}
            }
        }
        homes
    }
}
