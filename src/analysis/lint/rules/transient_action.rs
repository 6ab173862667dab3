//! `transient-action`: a continuous action that never shows, since each way into its step implies a way out.

use super::Context;
use super::passage::Passage;
use crate::analysis::lint::Report;
use crate::analysis::lint::scene::Knowledge;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;

pub(super) fn check(context: &Context, looping: &[bool], report: &mut Report) {
    let Context { chart, facts, live, .. } = context;
    for (id, step) in chart.steps.iter().enumerate().filter(|(id, _)| live.steps[*id] && !looping[*id]) {
        let Some(action) = step.continuous.first() else { continue };
        let passage = Passage::new(context, context.together, id);
        if passage.ways_out.is_empty()
            || facts.links.forced_by[id].is_some()
            || (facts.links.starts(id) && !passage.must_leave(&mut context.scene(Knowledge::Steps), 0))
            || !passage.ways_in.iter().all(|&way_in| passage.through(way_in).is_some())
        {
            continue;
        }
        let message = msg!("transient-action", name = &chart.variables[action.target].name, label = &step.label);
        let mut finding = Diagnostic::new(Rule::TransientAction, action.span, message);
        if let [way_in] = passage.ways_in[..] {
            finding = finding.with_related(chart.transitions[way_in].span, msg!("way-in"));
        }
        if let [way_out] = passage.ways_out[..] {
            finding = finding.with_related(chart.transitions[way_out].span, msg!("way-out"));
        }
        report.push(finding);
    }
}
