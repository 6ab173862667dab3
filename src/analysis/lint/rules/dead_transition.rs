//! `dead-transition`
//!
//! ## What it does
//! Finds a transition that can never clear.
//!
//! ## Why it matters
//! The machine waits for ever in the step before it, with that step's outputs on.
//!
//! ## Example
//! `2 -> 0 when 9s/X1` is reported if step 2 follows step 1, which it times and which has been left. Write `9s/X2`.
//!
//! ## How
//! One query asks whether it can clear. If not, it is asked again with less `Knowledge`: the least that rules it
//! out is the reason that the message gives.

use super::Live;
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Concurrency, Facts, each_read, find_read};
use crate::analysis::lint::query::{Knowledge, Query};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::{Message, msg};
use crate::front::chart::plant::Device;
use crate::front::chart::{Expr, StepId, TransitionId, VarId};
use rustc_hash::FxHashSet;

/// How many of a transition's steps are searched for the two that never meet.
const MOST_NAMED: usize = 32;

/// Why a transition is dead.
struct Reason {
    message: Message,
    /// The variable at fault, if it never changes.
    constant: Option<VarId>,
}

impl From<Message> for Reason {
    fn from(message: Message) -> Reason {
        Reason { message, constant: None }
    }
}

pub(super) fn check(facts: &Facts, concurrency: &Concurrency, report: &mut Report) -> Live {
    let mut transitions: TiVec<TransitionId, bool> = ti_vec![false; facts.chart.transitions.len()];
    let mut dead = Vec::new();
    let steps = facts.links.reach(|id| {
        if is_dead(facts, concurrency, id, Knowledge::Steps) {
            dead.push(id);
        } else {
            transitions[id] = true;
        }
        transitions[id]
    });
    dead.sort_unstable();
    let mut blamed = FxHashSet::default();
    for id in dead {
        let Reason { message, constant } = explain(facts, concurrency, id);
        // A flag that nothing sets is one mistake, however many transitions wait for it.
        if constant.is_none_or(|variable| blamed.insert(variable)) {
            report.push(Diagnostic::new(Rule::DeadTransition, facts.chart.transitions[id].span, message));
        }
    }
    Live { steps, transitions }
}

fn is_dead(facts: &Facts, concurrency: &Concurrency, id: TransitionId, knowledge: Knowledge) -> bool {
    let mut query = Query::new(facts, concurrency, knowledge);
    let mut needs = vec![query.clears(id, 0)];
    if knowledge >= Knowledge::Steps {
        needs.extend(masters_read(facts, id).into_iter().map(|master| !query.step(master, 0)));
    }
    query.is_impossible(&needs)
}

/// The steps that the receptivity reads, and that force the transition's own grafcet.
fn masters_read(facts: &Facts, id: TransitionId) -> Vec<StepId> {
    let (chart, mut masters) = (facts.chart, Vec::new());
    let transition = &chart.transitions[id];
    each_read(chart, &transition.receptivity, &mut |leaf| match *leaf {
        Expr::Step(step) if chart.steps[step].orders.iter().any(|it| it.grafcet == transition.grafcet) => {
            masters.push(step)
        }
        _ => {}
    });
    masters
}

fn explain(facts: &Facts, concurrency: &Concurrency, id: TransitionId) -> Reason {
    let chart = facts.chart;
    let transition = &chart.transitions[id];
    let from = &transition.from[..transition.from.len().min(MOST_NAMED)];
    let label = |step: StepId| &chart.steps[step].label;
    let rival = |step: StepId| from.iter().find(|&&own| concurrency.are_exclusive(own, step)).map(|&own| (own, step));
    if let Some((one, other)) = from.iter().rev().find_map(|&step| rival(step)) {
        return msg!("dead-join", one = label(one), other = label(other)).into();
    }
    if is_dead(facts, concurrency, id, Knowledge::Logic) {
        return msg!("dead-receptivity").into();
    }
    if is_dead(facts, concurrency, id, Knowledge::InputAssumptions) {
        let is_sensor =
            |leaf: &Expr| chart.plant.devices.iter().flat_map(Device::inputs).any(|it| *leaf == Expr::Var(it));
        let reads_sensor = find_read(chart, &transition.receptivity, |leaf| is_sensor(leaf).then_some(())).is_some();
        return if reads_sensor { msg!("dead-by-plant") } else { msg!("dead-by-assumption") }.into();
    }
    if is_dead(facts, concurrency, id, Knowledge::Values) {
        return explain_values(facts, concurrency, id);
    }
    let read_rival = find_read(chart, &transition.receptivity, |leaf| match *leaf {
        Expr::Step(step) => rival(step),
        _ => None,
    });
    let stored = find_read(chart, &transition.receptivity, |leaf| {
        from.iter().find_map(|&step| {
            chart.steps[step].on_entry.iter().find(|it| *leaf == Expr::Var(it.target)).map(|it| (step, it))
        })
    });
    let message = match (masters_read(facts, id).first(), read_rival, stored) {
        (Some(&master), ..) => {
            msg!("dead-while-forced", label = label(master), name = &chart.grafcets[transition.grafcet].name)
        }
        (_, Some((own, other)), _) => msg!("dead-step-variable", own = label(own), other = label(other)),
        (.., Some((step, store))) => msg!("dead-after-store", label = label(step), action = &chart.quote(store.span)),
        _ => msg!("dead-situation"),
    };
    message.into()
}

fn explain_values(facts: &Facts, concurrency: &Concurrency, id: TransitionId) -> Reason {
    let chart = facts.chart;
    let (mut query, mut tried) = (Query::new(facts, concurrency, Knowledge::InputAssumptions), FxHashSet::default());
    let clears = query.clears(id, 0);
    // The variable at fault is the one whose values, after those of the variables before it, leave no way to clear.
    let at_fault = find_read(chart, &chart.transitions[id].receptivity, |leaf| {
        let Expr::Var(variable) = *leaf else { return None };
        let values = facts.values.possible[variable].as_ref().filter(|_| tried.insert(variable))?;
        for round in [-1, 0] {
            let is_listed = query.is_among(variable, values, round);
            query.require(is_listed);
        }
        query.is_impossible(&[clears]).then_some((variable, values))
    });
    let Some((id, values)) = at_fault else { return msg!("dead-by-equations").into() };
    let (name, list) = (&chart.variables[id].name, values.iter().map(i32::to_string).collect::<Vec<_>>().join(", "));
    match values.len() {
        1 => Reason { message: msg!("dead-constant", name = name, value = list), constant: Some(id) },
        _ => msg!("dead-values", name = name, values = list).into(),
    }
}
