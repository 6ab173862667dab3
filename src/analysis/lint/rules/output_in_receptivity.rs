//! `output-in-receptivity`
//!
//! ## What it does
//! Finds a receptivity that reads a continuous output.
//!
//! ## Why it matters
//! Outputs are worked out after the transitions have cleared, so the chart reacts one scan late.
//!
//! ## Example
//! With `step 1: motor`, `10 -> 11 when motor` is reported. Write `when X1`.

use super::{Context, labels};
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::find_read;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Expr, Role, StepId};

pub(super) fn check(context: &Context, report: &mut Report) {
    let Context { chart, facts, live, .. } = context;
    let drivers = &facts.values.drivers;
    for (transition, _) in chart.transitions.iter().zip(&live.transitions).filter(|(_, live)| **live) {
        let read = find_read(chart, &transition.receptivity, |leaf| match *leaf {
            // With stored actions too, the mistake is `mixed-assignment`.
            Expr::Var(id) if !drivers[id].is_empty() && facts.values.stored[id].is_empty() => {
                (chart.variables[id].role == Role::Output).then_some(id)
            }
            _ => None,
        });
        let Some(id) = read else { continue };
        let first = &drivers[id][..drivers[id].len().min(16)];
        let mut steps: Vec<StepId> = first.iter().map(|(step, _)| *step).collect();
        steps.dedup();
        let (name, activity) = (&chart.variables[id].name, format!("X{}", labels(chart, &steps, " + X")));
        let is_conditional = first.iter().any(|(_, action)| action.condition != Expr::Bool(true));
        let hint = is_conditional.then(|| msg!("hint-step-and-condition", activity = activity.clone()));
        let message = msg!("output-in-receptivity", name = name, activity = activity);
        report.push(Diagnostic::new(Rule::OutputInReceptivity, transition.receptivity_span, message).with_hint(hint));
    }
}
