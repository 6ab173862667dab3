//! `unreachable-step`
//!
//! ## What it does
//! Finds a step that no transition, order or activation link can activate, whatever the receptivities.
//!
//! ## Why it matters
//! Its actions never run, so a part of the cycle is missing. Often a transition names the wrong step.
//!
//! ## Example
//! With `0 -> 1`, `1 -> 0` and `2 -> 0`, step 2 is reported. `1 -> 2` was probably meant.

use crate::analysis::lint::Report;
use crate::analysis::lint::facts::Facts;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::TiSlice;
use crate::base::messages::msg;
use crate::front::chart::StepId;

/// Of the steps that are cut off together, only the first is reported.
pub(super) fn check(facts: &Facts, report: &mut Report) {
    let chart = facts.chart;
    let mut lost: Vec<StepId> = chart.steps.keys().filter(|&step| !facts.reachable[step]).collect();
    lost.sort_by_key(|&step| chart.steps[step].span);
    // A search that starts later may lead into an earlier one, never the reverse.
    let mut seen = facts.reachable.clone();
    lost.retain(|&step| spread(facts, step, &mut seen));
    seen.clone_from(&facts.reachable);
    for &id in lost.iter().rev().filter(|&&step| spread(facts, step, &mut seen)) {
        let step = &chart.steps[id];
        let grafcet = &chart.grafcets[step.grafcet];
        let message = if grafcet.steps.iter().any(|&other| facts.reachable[other]) {
            msg!("unreachable-step", label = &step.label)
        } else {
            msg!("unreachable-grafcet", label = &step.label, name = &grafcet.name)
        };
        report.push(Diagnostic::new(Rule::UnreachableStep, step.span, message));
    }
}

/// Marks all that a step leads to. False if it was marked already.
fn spread(facts: &Facts, first: StepId, seen: &mut TiSlice<StepId, bool>) -> bool {
    let (chart, is_new, mut pending) = (facts.chart, !seen[first], vec![first]);
    while let Some(step) = pending.pop() {
        if !std::mem::replace(&mut seen[step], true) {
            pending.extend(facts.links.exits[step].iter().flat_map(|&exit| &chart.transitions[exit].to));
            pending.extend(chart.steps[step].orders.iter().flat_map(|order| order.situation.iter().flatten()));
            pending.extend(facts.links.enclosed[step].iter().flat_map(|&grafcet| &chart.grafcets[grafcet].steps));
        }
    }
    is_new
}
