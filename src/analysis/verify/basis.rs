//! What every "holds" rests on: that a run exists, and that no scan ends it for want of a stable situation.

use super::problem::{Goal, Problem};
use super::run::Run;
use super::search::{Finding, decide};
use super::story::tell;
use super::{UNTIL_INTERRUPTED, Warning};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::{Message, msg};
use crate::front::chart::{Chart, Evolution, Expr, PropertyKind};
use crate::run::sim::Interrupt;

/// Whether some first scan keeps the assumptions and is stable. Without one, anything holds.
pub(crate) enum FirstScan {
    Exists,
    /// With the error that says why.
    Missing(Box<Warning>),
    Unknown,
}

/// Whether every scan that keeps the assumptions finds a stable situation.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stability {
    Proved,
    Refuted,
    Unknown,
}

pub(crate) fn first_scan(chart: &Chart, interrupt: Interrupt) -> FirstScan {
    let problem = Problem::alone(chart, vec![Goal::Observed(Expr::Bool(true))]);
    match decide(&problem, UNTIL_INTERRUPTED, interrupt, |_| false)[0] {
        Finding::Reached(_) => return FirstScan::Exists,
        Finding::Unknown(_) => return FirstScan::Unknown,
        Finding::Unreachable => {}
    }
    let Warning { diagnostic, story } = match stability(chart, UNTIL_INTERRUPTED, interrupt).1 {
        Some(it) => Warning { diagnostic: it.diagnostic.with_hint(msg!("hint-never-stable")), ..it },
        None => {
            let Some(first) = chart.properties.iter().find(|it| it.kind == PropertyKind::Assume) else {
                return FirstScan::Unknown;
            };
            let diagnostic =
                Diagnostic::new(Rule::ImpossibleAssumption, chart.span_of(&first.place), msg!("impossible-assumption"));
            Warning { diagnostic, story: None }
        }
    };
    FirstScan::Missing(Box::new(Warning { diagnostic: Diagnostic { is_error: true, ..diagnostic }, story }))
}

/// With the run that refutes it, if one does.
pub(crate) fn stability(chart: &Chart, work: i64, interrupt: Interrupt) -> (Stability, Option<Warning>) {
    let problem = Problem::alone(chart, vec![Goal::Unstable]);
    let finding = decide(&problem, work, interrupt, |_| true).remove(0);
    let Finding::Reached(rows) = &finding else { return (Stability::of(chart, &finding), None) };
    let (story, run) = tell(&problem, 0, rows, interrupt);
    (Stability::Refuted, Some(Warning { diagnostic: instability(chart, &run), story: Some(story) }))
}

pub(super) fn instability(chart: &Chart, run: &Run) -> Diagnostic {
    let unstable = run.subject().describe_loop();
    let span = unstable.span.or(chart.steps.first().map(|step| step.span)).unwrap_or_default();
    Diagnostic::new(Rule::NoStableSituation, span, unstable.message())
}

impl Stability {
    /// `finding` is that of [`Goal::Unstable`].
    pub(super) fn of(chart: &Chart, finding: &Finding) -> Stability {
        match finding {
            Finding::Reached(_) => Stability::Refuted,
            Finding::Unknown(_) if chart.evolution != Evolution::Scan => Stability::Unknown,
            _ => Stability::Proved,
        }
    }

    /// What it means for the claims that hold.
    pub fn message(self) -> Message {
        match self {
            Stability::Proved => msg!("stability-proved"),
            Stability::Refuted => msg!("stability-refuted"),
            Stability::Unknown => msg!("stability-unknown"),
        }
    }
}
