//! `dead-transition`: a transition that can never clear.

use super::Live;
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Facts, Together, each_read, find_read};
use crate::analysis::lint::scene::{Knowledge, Scene};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::{Message, msg};
use crate::front::chart::{Expr, StepId, TransitionId, VarId};
use rustc_hash::FxHashSet;

/// How many of a transition's steps are searched for the two that never meet.
const MOST_NAMED: usize = 32;

pub(super) fn check(facts: &Facts, together: &Together, report: &mut Report) -> Live {
    let (mut transitions, mut dead) = (vec![false; facts.chart.transitions.len()], Vec::new());
    let steps = facts.links.reach(|id| {
        transitions[id] = !is_dead(facts, together, id, Knowledge::Steps);
        dead.extend((!transitions[id]).then_some(id));
        transitions[id]
    });
    dead.sort_unstable();
    let mut blamed = FxHashSet::default();
    for id in dead {
        let (message, variable) = explain(facts, together, id);
        // A flag that nothing sets is one mistake, however many transitions wait for it.
        if variable.is_none_or(|variable| blamed.insert(variable)) {
            report.push(Diagnostic::new(Rule::DeadTransition, facts.chart.transitions[id].span, message));
        }
    }
    Live { steps, transitions }
}

fn is_dead(facts: &Facts, together: &Together, id: TransitionId, knowledge: Knowledge) -> bool {
    let mut scene = Scene::new(facts, together, knowledge);
    let mut needs = vec![scene.clears(id, 0)];
    if knowledge >= Knowledge::Steps {
        needs.extend(masters_read(facts, id).into_iter().map(|master| !scene.step(master, 0)));
    }
    scene.is_impossible(&needs)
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

/// With the variable at fault, if it never changes.
fn explain(facts: &Facts, together: &Together, id: TransitionId) -> (Message, Option<VarId>) {
    let chart = facts.chart;
    let transition = &chart.transitions[id];
    let from = &transition.from[..transition.from.len().min(MOST_NAMED)];
    let label = |step: StepId| &chart.steps[step].label;
    let rival = |step: StepId| from.iter().find(|&&own| together.apart(own, step)).map(|&own| (own, step));
    if let Some((one, other)) = from.iter().rev().find_map(|&step| rival(step)) {
        return (msg!("dead-join", one = label(one), other = label(other)), None);
    }
    if is_dead(facts, together, id, Knowledge::Logic) {
        return (msg!("dead-receptivity"), None);
    }
    if is_dead(facts, together, id, Knowledge::Assumptions) {
        return (msg!("dead-by-assumption"), None);
    }
    if is_dead(facts, together, id, Knowledge::Values) {
        return explain_values(facts, together, id);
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
    (message, None)
}

fn explain_values(facts: &Facts, together: &Together, id: TransitionId) -> (Message, Option<VarId>) {
    let chart = facts.chart;
    let (mut scene, mut tried) = (Scene::new(facts, together, Knowledge::Assumptions), FxHashSet::default());
    let clears = scene.clears(id, 0);
    // The variable at fault is the one whose values, after those of the variables before it, leave no way to clear.
    let at_fault = find_read(chart, &chart.transitions[id].receptivity, |leaf| {
        let Expr::Var(variable) = *leaf else { return None };
        let values = facts.values.possible[variable].as_ref().filter(|_| tried.insert(variable))?;
        for round in [-1, 0] {
            let is_listed = scene.is_among(variable, values, round);
            scene.require(is_listed);
        }
        scene.is_impossible(&[clears]).then_some((variable, values))
    });
    let Some((id, values)) = at_fault else { return (msg!("dead-by-equations"), None) };
    let (name, list) = (&chart.variables[id].name, values.iter().map(i32::to_string).collect::<Vec<_>>().join(", "));
    match values.len() {
        1 => (msg!("dead-constant", name = name, value = list), Some(id)),
        _ => (msg!("dead-values", name = name, values = list), None),
    }
}
