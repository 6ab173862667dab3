//! `mixed-assignment`: a variable driven by both continuous and stored actions.

use super::Context;
use crate::analysis::lint::Report;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;

pub(super) fn check(context: &Context, report: &mut Report) {
    let values = &context.facts.values;
    for (id, variable) in context.chart.variables.iter().enumerate() {
        let continuous = values.drivers[id].iter().filter(|(step, _)| context.live.steps[*step]).map(|(_, it)| it.span);
        let stored = values.stored[id].iter().filter(|writer| context.can_run(writer.moment)).map(|it| it.store.span);
        if let Some((stored, continuous)) = stored.min().zip(continuous.min()) {
            let finding =
                Diagnostic::new(Rule::MixedAssignment, stored, msg!("mixed-assignment", name = &variable.name));
            report.push(finding.with_related(continuous, msg!("continuous-here")));
        }
    }
}
