//! `dead-end`: a step with no way out, which no order or enclosure can end either.

use super::Context;
use crate::analysis::lint::Report;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Expr, StepId};

pub(super) fn check(context: &Context, report: &mut Report) {
    let Context { chart, facts, live, .. } = context;
    // How many orders give each grafcet a situation, and how many of those keep each step.
    let (mut situations, mut kept) = (vec![0; chart.grafcets.len()], vec![0; chart.steps.len()]);
    for (_, order) in facts.links.orders.iter().flatten() {
        situations[order.grafcet] += usize::from(order.situation.is_some());
        order.situation.iter().flatten().for_each(|&step| kept[step] += 1);
    }
    let can_end = |id: StepId| !facts.links.exits[id].is_empty() || kept[id] < situations[chart.steps[id].grafcet];
    for (id, step) in chart.steps.iter().enumerate() {
        // An enclosing step that is a dead end has its own finding.
        let ends_with = |encloser: StepId| can_end(encloser) || !is_permanent(context, encloser);
        if live.steps[id]
            && !can_end(id)
            && !is_permanent(context, id)
            && !facts.links.with_enclosers(id).skip(1).any(ends_with)
        {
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
