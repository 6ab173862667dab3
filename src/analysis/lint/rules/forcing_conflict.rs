//! `forcing-conflict`: orders that can be active together and ask different things of one grafcet.

use super::Context;
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Giver, reads};
use crate::analysis::lint::walk::{Goal, walk};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Expr, GrafcetId, LineEffect, Order, StepId};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// How many orders are compared two by two.
const MOST_COMPARED: usize = 16;

type Given<'c> = (Giver, &'c Order);
/// For each grafcet, the first two orders that were found at odds, as they are obeyed.
type Conflicts<'c> = BTreeMap<GrafcetId, [Given<'c>; 2]>;

pub(super) fn check(context: &Context, unbalanced: &[bool], report: &mut Report) {
    let (Context { chart, facts, live, .. }, mut conflicts) = (context, Conflicts::new());
    let contested: Vec<GrafcetId> =
        (0..chart.grafcets.len()).filter(|&id| may_conflict(context, &facts.links.orders[id])).collect();
    if contested.is_empty() {
        return;
    }
    let alone = (0..chart.steps.len()).filter(|&step| live.steps[step]).map(|step| vec![step]);
    let forks = chart
        .transitions
        .iter()
        .enumerate()
        .filter(|(id, it)| it.to.len() > 1 && live.transitions[*id] && !unbalanced[*id]);
    for steps in alone.chain(forks.map(|(_, fork)| fork.to.clone())) {
        let mut given: Vec<Given> = steps
            .iter()
            .flat_map(|&step| chart.steps[step].orders.iter().map(move |it| (Giver::Step(step), it)))
            .collect();
        given.sort_by_key(|(giver, order)| (order.grafcet, *giver));
        at_odds(&given).for_each(|pair| _ = conflicts.entry(pair[0].1.grafcet).or_insert(pair));
    }
    if contested.iter().any(|id| !conflicts.contains_key(id)) {
        by_coincidence(context, unbalanced, &mut conflicts);
    }
    let mut reported = FxHashSet::default();
    for (id, [(one, first), (other, second)]) in conflicts {
        if reported.insert((one, other)) {
            let [lost, kept] = [first, second].map(|order| chart.quote(order.span));
            let message = msg!("forcing-conflict", name = &chart.grafcets[id].name, first = &lost, second = &kept);
            report.push(
                Diagnostic::new(Rule::ForcingConflict, second.span, message)
                    .with_related(first.span, msg!("other-order")),
            );
        }
    }
}

/// The neighbours that differ, among orders sorted by grafcet.
fn at_odds<'c>(given: &[Given<'c>]) -> impl Iterator<Item = [Given<'c>; 2]> {
    let pairs = given.windows(2).map(|pair| [pair[0], pair[1]]);
    pairs.filter(|[(_, first), (_, second)]| first.grafcet == second.grafcet && first.situation != second.situation)
}

fn may_conflict(context: &Context, given: &[Given]) -> bool {
    let may_meet = |one: Giver, other: Giver| match (one, other) {
        (Giver::Step(one), Giver::Step(other)) => !context.intended.apart(one, other),
        _ => true,
    };
    if given.len() > MOST_COMPARED {
        return at_odds(given).next().is_some();
    }
    given.iter().enumerate().any(|(index, (one, first))| {
        given[..index].iter().any(|(other, second)| first.situation != second.situation && may_meet(*one, *other))
    })
}

fn by_coincidence<'c>(context: &Context<'c>, unbalanced: &[bool], conflicts: &mut Conflicts<'c>) {
    let lines = context.chart.pre.iter().filter(|line| matches!(line.effect, LineEffect::Orders(_)));
    let (lines, mut goals): (Vec<_>, _) = (lines.take(MOST_COMPARED).collect(), Vec::new());
    for (index, line) in lines.iter().enumerate() {
        goals.extend(
            lines[..index]
                .iter()
                .map(|other| Goal { steps: Vec::new(), conditions: vec![&line.condition, &other.condition] }),
        );
    }
    walk(context.facts, context.together, goals, |rounds| {
        if context.goes_astray(rounds, unbalanced) {
            return false;
        }
        for (index, round) in rounds.iter().enumerate() {
            for pair in at_odds(&round.orders) {
                let is_passing = index + 1 < rounds.len()
                    && match (pair[0].0, pair[1].0) {
                        (Giver::Step(one), Giver::Step(other)) => {
                            yields_to(context, one, other) || yields_to(context, other, one)
                        }
                        _ => false,
                    };
                if !is_passing {
                    conflicts.entry(pair[0].1.grafcet).or_insert(pair);
                }
            }
        }
        true
    });
}

/// Whether a step is left on seeing the other's grafcet move: the two then meet for a round, to hand over.
fn yields_to(context: &Context, step: StepId, other: StepId) -> bool {
    let chart = context.chart;
    let is_signal = |leaf: &Expr| match *leaf {
        Expr::Step(read) => chart.steps[read].grafcet == chart.steps[other].grafcet,
        Expr::Var(read) => chart.steps[other].on_entry.iter().any(|store| store.target == read),
        _ => false,
    };
    context.facts.links.exits[step].iter().any(|&exit| reads(chart, &chart.transitions[exit].receptivity, is_signal))
}
