//! `dead-end`
//!
//! ## What it does
//! Finds a step with no way out, which no order or enclosure can end either.
//!
//! ## Why it matters
//! Once it is active it stays so, with its outputs on, and the machine makes one cycle at most.
//!
//! ## Example
//! With `0 -> 1 when start` and no transition out of step 1, step 1 is reported. Add `1 -> 0 when done`.

use super::Context;
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::GivenOrder;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::msg;
use crate::front::chart::{Expr, GrafcetId, StepId};

pub(super) fn check(context: &Context, report: &mut Report) {
    let Context { chart, facts, live, .. } = context;
    // How many orders give each grafcet a situation, and how many of those keep each step.
    let mut situations: TiVec<GrafcetId, usize> = ti_vec![0; chart.grafcets.len()];
    let mut kept: TiVec<StepId, usize> = ti_vec![0; chart.steps.len()];
    for GivenOrder { order, .. } in facts.links.orders.iter().flatten() {
        situations[order.grafcet] += usize::from(order.situation.is_some());
        order.situation.iter().flatten().for_each(|&step| kept[step] += 1);
    }
    let can_end = |id: StepId| !facts.links.exits[id].is_empty() || kept[id] < situations[chart.steps[id].grafcet];
    let is_stuck = |id: StepId| !can_end(id) && !is_permanent(context, id);
    let lasts_by_design = |id: StepId| !can_end(id) && is_permanent(context, id);
    for (id, step) in chart.steps.iter_enumerated() {
        // Any other enclosing step ends this one, or is a dead end with its own finding.
        if live.steps[id] && is_stuck(id) && facts.links.with_enclosers(id).skip(1).all(lasts_by_design) {
            report.push(Diagnostic::new(Rule::DeadEnd, step.span, msg!("dead-end", label = &step.label)));
        }
    }
}

/// A step with no link at all, which is there to watch the inputs or to enclose for as long as the chart runs.
fn is_permanent(context: &Context, id: StepId) -> bool {
    let (step, links) = (&context.chart.steps[id], &context.facts.links);
    let watches =
        !step.on_event.is_empty() || step.continuous.iter().any(|action| action.condition != Expr::Bool(true));
    links.starts(id) && links.entries[id].is_empty() && (watches || !links.enclosed[id].is_empty())
}
