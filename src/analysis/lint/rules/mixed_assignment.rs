//! `mixed-assignment`
//!
//! ## What it does
//! Finds a variable that both continuous and stored actions drive.
//!
//! ## Why it matters
//! Continuous actions switch it off at the end of each scan in which none applies, so what was stored is lost.
//!
//! ## Example
//! With `step 1: motor := 1` and `step 2: motor`, the motor stays off in step 1. Write `step 1: motor`.

use super::Context;
use crate::analysis::lint::Report;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;

pub(super) fn check(context: &Context, report: &mut Report) {
    let values = &context.facts.values;
    for (id, variable) in context.chart.variables.iter_enumerated() {
        let continuous = values.drivers[id].iter().filter(|(step, _)| context.live.steps[*step]).map(|(_, it)| it.span);
        let stored = values.stored[id].iter().filter(|writer| context.can_run(writer.moment)).map(|it| it.store.span);
        if let Some((stored, continuous)) = stored.min().zip(continuous.min()) {
            let finding =
                Diagnostic::new(Rule::MixedAssignment, stored, msg!("mixed-assignment", name = &variable.name));
            report.push(finding.with_related(continuous, msg!("continuous-here")));
        }
    }
}
