//! `never-reset`: a boolean that stored actions set and nothing clears.

use super::Context;
use crate::analysis::lint::Report;
use crate::analysis::lint::scene::Knowledge;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::Store;

pub(super) fn check(context: &Context, report: &mut Report) {
    let values = &context.facts.values;
    // Whether an action cannot change its variable from this value to the other.
    let keeps = |store: &Store, value: bool| {
        let mut scene = context.scene(Knowledge::Logic);
        let (before, after) = (scene.variable(store.target, 0).low_bit(), scene.truth(&store.value, 0));
        scene.is_impossible(&[before.negated_if(!value), after.negated_if(value)])
    };
    for (id, variable) in context.chart.variables.iter().enumerate() {
        if variable.is_integer() || !values.drivers[id].is_empty() || !values.stores(id).all(|store| keeps(store, true))
        {
            continue;
        }
        let setting =
            values.stored[id].iter().filter(|writer| context.can_run(writer.moment) && !keeps(writer.store, false));
        if let Some(span) = setting.map(|writer| writer.store.span).min() {
            report.push(Diagnostic::new(Rule::NeverReset, span, msg!("never-reset", name = &variable.name)));
        }
    }
}
