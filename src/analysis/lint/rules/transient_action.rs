//! `transient-action`
//!
//! ## What it does
//! Finds a continuous action that never shows, since each way into its step implies a way out.
//!
//! ## Why it matters
//! Outputs are set only from the stable situation, so the actuator never moves.
//!
//! ## Example
//! Between `0 -> 1 when start . bottom` and `1 -> 2 when bottom`, `step 1: up` is reported. Write `1 -> 2 when
//! top`.

use super::Context;
use super::transience::Transience;
use crate::analysis::lint::Report;
use crate::analysis::lint::query::Knowledge;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::TiSlice;
use crate::base::messages::msg;
use crate::front::chart::StepId;

pub(super) fn check(context: &Context, looping: &TiSlice<StepId, bool>, report: &mut Report) {
    let Context { chart, facts, live, .. } = context;
    for (id, step) in chart.steps.iter_enumerated().filter(|(id, _)| live.steps[*id] && !looping[*id]) {
        let Some(action) = step.continuous.first() else { continue };
        let transience = Transience::new(context, context.concurrency, id);
        let is_left_at_the_start = || transience.must_leave(&mut context.query(Knowledge::Steps), 0);
        let is_transient = !transience.ways_out.is_empty()
            && facts.links.forced_by[id].is_none()
            && (!facts.links.starts(id) || is_left_at_the_start())
            && transience.ways_in.iter().all(|&way_in| transience.through(way_in).is_some());
        if !is_transient {
            continue;
        }
        let message = msg!("transient-action", name = &chart.variables[action.target].name, label = &step.label);
        let mut finding = Diagnostic::new(Rule::TransientAction, action.span, message);
        if let [way_in] = transience.ways_in[..] {
            finding = finding.with_related(chart.transitions[way_in].span, msg!("way-in"));
        }
        if let [way_out] = transience.ways_out[..] {
            finding = finding.with_related(chart.transitions[way_out].span, msg!("way-out"));
        }
        report.push(finding);
    }
}
