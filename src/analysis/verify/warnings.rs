//! What `verify` finds beside the properties. A search that is cut short gives no warning.

use super::basis::{Stability, instability};
use super::deadlock::{Deadlocks, Group};
use super::hiding::{Assumptions, hidden};
use super::problem::{Goal, Problem};
use super::run::Run;
use super::search::{Finding, decide};
use super::story::{Story, tell};
use crate::base::diagnostic::{Diagnostic, Findings, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Chart, StepId};
use crate::run::sim::{Interrupt, Machine};

pub(crate) struct Warning {
    pub diagnostic: Diagnostic,
    pub story: Option<Story>,
}

pub(crate) struct Survey {
    /// In file order.
    pub warnings: Vec<Warning>,
    pub stability: Stability,
    /// Every question was answered, so there is no other warning to find.
    pub is_complete: bool,
}

pub(crate) fn warnings(chart: &Chart, work: i64, interrupt: Interrupt) -> Survey {
    let hidden = hidden(chart, Assumptions::OnState, work / 4, interrupt);
    let deadlocks = Deadlocks::of(chart);
    let sets = deadlocks.groups();
    let told = [Goal::Unstable, Goal::Reactivated]
        .into_iter()
        .chain(sets.iter().map(|set| Goal::Observed(deadlocks.condition(set))));
    let problem = Problem::alone(chart, told.chain((0..chart.steps.len()).map(Goal::Entered)).collect());
    let findings = decide(&problem, work, interrupt, |goal| goal < 2 + sets.len());

    let warn = |goal: usize, describe: &dyn Fn(&Run) -> Option<Diagnostic>| {
        let Finding::Reached(rows) = &findings[goal] else { return None };
        let (story, run) = tell(&problem, goal, rows, interrupt);
        Some(Warning { diagnostic: describe(&run)?, story: Some(story) })
    };
    let mut warnings: Vec<Warning> = [
        warn(0, &|run| Some(instability(chart, run))),
        warn(1, &|run| reactivation(chart, run)),
        sets.iter().enumerate().find_map(|(index, set)| warn(2 + index, &|run| deadlock(chart, set, run))),
    ]
    .into_iter()
    .flatten()
    .collect();
    let never: Vec<bool> = findings[2 + sets.len()..].iter().map(|it| matches!(it, Finding::Unreachable)).collect();
    warnings.extend(unreachable_steps(chart, &never).into_iter().map(|diagnostic| Warning { diagnostic, story: None }));
    let is_complete =
        hidden.as_ref().is_none_or(|it| it.is_certain) && !findings.iter().any(|it| matches!(it, Finding::Unknown(_)));
    warnings.extend(hidden.filter(|it| it.is_certain).map(|it| Warning { diagnostic: it.finding(), story: None }));
    warnings.sort_by_key(|warning| warning.diagnostic.span.start);
    Survey { warnings, stability: Stability::of(chart, &findings[0]), is_complete }
}

fn reactivation(chart: &Chart, run: &Run) -> Option<Diagnostic> {
    let (transition, step) = run.subject().reactivated()?;
    let message = msg!("reactivated-step", step = &chart.steps[step].label, time = run.time_ms.to_string());
    Some(Diagnostic::new(Rule::ReactivatedStep, chart.transitions[transition].span, message))
}

fn deadlock(chart: &Chart, group: &Group, run: &Run) -> Option<Diagnostic> {
    let (set, active) = (&group.grafcets, run.subject().situation());
    let waiting =
        chart.transitions.iter().find(|it| set.contains(&it.grafcet) && it.from.iter().any(|&step| active[step]))?;
    let stuck: Vec<StepId> =
        (0..active.len()).filter(|&step| active[step] && set.contains(&chart.steps[step].grafcet)).collect();
    let steps = crate::base::text::clip(&chart.labels(&stuck), 200);
    let time = run.time_ms.to_string();
    let message = match group.is_commanded {
        true => msg!("deadlock-until-order", steps = steps, time = time),
        false => msg!("deadlock", steps = steps, time = time),
    };
    Some(Diagnostic::new(Rule::Deadlock, waiting.span, message))
}

/// Of the steps that are never active, those behind no other, and one of each loop that is cut off.
fn unreachable_steps(chart: &Chart, never: &[bool]) -> Vec<Diagnostic> {
    let (mut next, mut is_led_to, mut is_at_the_edge) =
        (vec![Vec::new(); never.len()], vec![false; never.len()], vec![false; never.len()]);
    for transition in &chart.transitions {
        transition.from.iter().for_each(|&step| next[step].extend(&transition.to));
        let is_cut_off = transition.from.iter().any(|&step| never[step]);
        transition
            .to
            .iter()
            .for_each(|&step| *(if is_cut_off { &mut is_led_to[step] } else { &mut is_at_the_edge[step] }) = true);
    }
    for (id, step) in chart.steps.iter().enumerate() {
        let ordered = step.orders.iter().flat_map(|order| order.situation.iter().flatten().map(move |&it| (id, it)));
        for (master, step) in ordered.chain(chart.grafcets[step.grafcet].enclosed_by.map(|master| (master, id))) {
            next[master].push(step);
            is_led_to[step] |= never[master];
        }
    }
    let mut order: Vec<StepId> = (0..never.len()).filter(|&step| never[step]).collect();
    order.sort_by_key(|&step| (!is_at_the_edge[step], is_led_to[step]));
    let (mut explained, mut findings) = (vec![false; never.len()], Findings::default());
    for first in order {
        if !explained[first] {
            findings.add(
                Rule::UnreachableStep,
                chart.steps[first].span,
                msg!("step-never-active", step = &chart.steps[first].label),
            );
        }
        let mut pending = vec![first];
        while let Some(step) = pending.pop() {
            if never[step] && !std::mem::replace(&mut explained[step], true) {
                pending.extend(&next[step]);
            }
        }
    }
    findings.finish()
}
