//! `forcing-conflict`
//!
//! ## What it does
//! Finds orders that can be active together and ask different things of one grafcet.
//!
//! ## Why it matters
//! Only the last in step order is obeyed, so a reset may override an emergency stop.
//!
//! ## Example
//! `step 1: GP{}` and `step 11: GP{INIT}` are reported if both steps can be active. Give both orders from one
//! sequence.
//!
//! ## How
//! Orders of one step, or of steps that one transition activates, meet for sure. Others are reported only if a
//! random walk sees them meet.

use super::{Context, Unbalanced};
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{GivenOrder, Giver, reads};
use crate::analysis::lint::walk::{Target, walk};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Expr, GrafcetId, LineEffect, StepId};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// How many orders are compared two by two.
const MOST_COMPARED: usize = 16;

/// For each grafcet, the first two orders that were found at odds, as they are obeyed.
type Conflicts<'c> = BTreeMap<GrafcetId, [GivenOrder<'c>; 2]>;

pub(super) fn check(context: &Context, unbalanced: &Unbalanced, report: &mut Report) {
    let (Context { chart, facts, live, .. }, mut conflicts) = (context, Conflicts::new());
    let contested: Vec<GrafcetId> =
        chart.grafcets.keys().filter(|&id| may_conflict(context, &facts.links.orders[id])).collect();
    if contested.is_empty() {
        return;
    }
    let alone = chart.steps.keys().filter(|&step| live.steps[step]).map(|step| vec![step]);
    let forks = chart
        .transitions
        .iter_enumerated()
        .filter(|(id, it)| it.to.len() > 1 && live.transitions[*id] && !unbalanced[*id]);
    for steps in alone.chain(forks.map(|(_, fork)| fork.to.clone())) {
        let mut given: Vec<GivenOrder> = steps
            .iter()
            .flat_map(|&step| {
                chart.steps[step].orders.iter().map(move |it| GivenOrder { giver: Giver::Step(step), order: it })
            })
            .collect();
        given.sort_by_key(|it| (it.order.grafcet, it.giver));
        for [first, second] in at_odds(&given) {
            conflicts.entry(first.order.grafcet).or_insert([first, second]);
        }
    }
    if contested.iter().any(|id| !conflicts.contains_key(id)) {
        seen_in_a_walk(context, unbalanced, &mut conflicts);
    }
    let mut reported = FxHashSet::default();
    for (id, [GivenOrder { giver: one, order: first }, GivenOrder { giver: other, order: second }]) in conflicts {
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
fn at_odds<'c>(given: &[GivenOrder<'c>]) -> impl Iterator<Item = [GivenOrder<'c>; 2]> {
    let pairs = given.array_windows().copied();
    pairs.filter(|[first, second]| {
        first.order.grafcet == second.order.grafcet && first.order.situation != second.order.situation
    })
}

fn may_conflict(context: &Context, given: &[GivenOrder]) -> bool {
    let may_meet = |one: Giver, other: Giver| match (one, other) {
        (Giver::Step(one), Giver::Step(other)) => !context.intended.are_exclusive(one, other),
        _ => true,
    };
    if given.len() > MOST_COMPARED {
        return at_odds(given).next().is_some();
    }
    given.iter().enumerate().any(|(index, first)| {
        given[..index]
            .iter()
            .any(|second| first.order.situation != second.order.situation && may_meet(first.giver, second.giver))
    })
}

fn seen_in_a_walk<'c>(context: &Context<'c>, unbalanced: &Unbalanced, conflicts: &mut Conflicts<'c>) {
    let lines = context.chart.pre.iter().filter(|line| matches!(line.effect, LineEffect::Orders(_)));
    let (lines, mut targets): (Vec<_>, _) = (lines.take(MOST_COMPARED).collect(), Vec::new());
    for (index, line) in lines.iter().enumerate() {
        targets.extend(
            lines[..index]
                .iter()
                .map(|other| Target { steps: Vec::new(), conditions: vec![&line.condition, &other.condition] }),
        );
    }
    walk(context.facts, context.concurrency, targets, |rounds| {
        if context.has_structural_fault(rounds, unbalanced) {
            return false;
        }
        for (index, round) in rounds.iter().enumerate() {
            for [first, second] in at_odds(&round.orders) {
                let is_passing = index + 1 < rounds.len()
                    && match (first.giver, second.giver) {
                        (Giver::Step(one), Giver::Step(other)) => {
                            yields_to(context, one, other) || yields_to(context, other, one)
                        }
                        _ => false,
                    };
                if !is_passing {
                    conflicts.entry(first.order.grafcet).or_insert([first, second]);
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
