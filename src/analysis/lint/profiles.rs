//! What `--profile` adds: the exam conventions of 2005, and the limits of a TSX 27/47.
//!
//! `bac` warns, for example, of an output with no address. `tsx47` refuses, as an error, a 97th step.

use super::Report;
use super::facts::Links;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::{Message, msg};
use crate::base::text::Span;
use crate::front::chart::{Address, Area, Chart, Notation, Role, Width};

const TSX_STEPS: usize = 96;
const TSX_INITIAL_STEPS: usize = 16;
const TSX_TRANSITIONS: usize = 128;
const TSX_LINKS: usize = 4;

pub(super) fn bac(chart: &Chart, report: &mut Report) {
    for grafcet in &chart.grafcets {
        if let Some(step) = grafcet.enclosed_by {
            let message = msg!("bac-enclosure", name = &grafcet.name, label = &chart.steps[step].label);
            report.push(Diagnostic::new(Rule::BacConstruct, grafcet.span, message));
        }
    }
    for action in chart.transitions.iter().filter_map(|transition| transition.actions.first()) {
        report.push(Diagnostic::new(Rule::BacConstruct, action.span, msg!("bac-clearing-action")));
    }
    for variable in &chart.variables {
        let name = &variable.name;
        if let Some(address) = variable.addresses.iter().find(|address| is_safety_output(address)) {
            let message = msg!("bac-safety-output", name = name, address = &address.text);
            report.push(Diagnostic::new(Rule::BacSafetyOutput, address.span, message));
        }
        let line = match variable.role {
            Role::Input => "input start @ %I1.1",
            Role::Output => "output KM1 @ %Q2.1",
            Role::Internal | Role::Plant => continue,
        };
        let message = match (variable.comment.is_some(), !variable.addresses.is_empty()) {
            (true, true) => continue,
            (true, false) => msg!("bac-no-address", name = name, line = line),
            (false, true) => msg!("bac-no-comment", name = name, line = line),
            (false, false) => msg!("bac-no-address-nor-comment", name = name, line = line),
        };
        report.push(Diagnostic::new(Rule::BacIoTable, variable.span, message));
    }
}

fn is_safety_output(address: &Address) -> bool {
    (address.area, address.width) == (Some(Area::Output), Some(Width::Bit))
        && matches!(
            (address.notation, &address.path[..]),
            (Notation::Percent | Notation::IecBit, [2, 0]) | (Notation::Pl72, [0, 0]) | (Notation::Automgen, [0])
        )
}

pub(super) fn tsx47(chart: &Chart, report: &mut Report) {
    let mut refuse = |span: Span, message: Message| report.push(Diagnostic::new(Rule::TooLarge, span, message));
    let steps = || chart.steps.iter();
    if let Some(Excess { span, count }) = first_beyond(TSX_STEPS, steps().map(|step| step.span)) {
        refuse(span, msg!("tsx-steps", count = count, limit = TSX_STEPS));
    }
    if let Some(Excess { span, count }) =
        first_beyond(TSX_INITIAL_STEPS, steps().filter(|it| it.initial).map(|it| it.span))
    {
        refuse(span, msg!("tsx-initial-steps", count = count, limit = TSX_INITIAL_STEPS));
    }
    if let Some(Excess { span, count }) = first_beyond(TSX_TRANSITIONS, chart.transitions.iter().map(|it| it.span)) {
        refuse(span, msg!("tsx-transitions", count = count, limit = TSX_TRANSITIONS));
    }
    let links = Links::new(chart);
    for (id, step) in chart.steps.iter_enumerated() {
        let (above, below) = (links.entries[id].len(), links.exits[id].len());
        if above > TSX_LINKS {
            refuse(step.span, msg!("tsx-above-step", label = &step.label, count = above, limit = TSX_LINKS));
        }
        if below > TSX_LINKS {
            refuse(step.span, msg!("tsx-below-step", label = &step.label, count = below, limit = TSX_LINKS));
        }
    }
    for transition in &chart.transitions {
        if transition.from.len() > TSX_LINKS {
            refuse(transition.span, msg!("tsx-above-transition", count = transition.from.len(), limit = TSX_LINKS));
        }
        if transition.to.len() > TSX_LINKS {
            refuse(transition.span, msg!("tsx-below-transition", count = transition.to.len(), limit = TSX_LINKS));
        }
    }
}

struct Excess {
    /// The first place in the file that is one too many.
    span: Span,
    /// How many there are in all.
    count: usize,
}

fn first_beyond(limit: usize, places: impl Iterator<Item = Span>) -> Option<Excess> {
    let mut places: Vec<Span> = places.collect();
    places.sort_unstable();
    Some(Excess { span: *places.get(limit)?, count: places.len() })
}
