//! Whether a step's new label changes what the chart does: steps act in the order of their labels.

use crate::base::text::Span;
use crate::front::chart::structure::Structure;
use crate::front::chart::{Chart, Expr, GrafcetId, Step, StepId, Store, Transition};
use crate::front::check::label_key;

/// A longer choice is not compared branch by branch, and may be taken to start two steps.
const BRANCHES: usize = 100;

/// A step that the renamed one moves past, where it may matter which of the two acts first.
pub(super) fn overtaken_rival<'c>(before: &'c Chart, after: &Chart, declared: Span, label: &str) -> Option<&'c str> {
    let from = before.steps.iter().position(|step| step.span == declared)?;
    let to = after.steps.iter().position(|step| label_key(&step.label) == label_key(label))?;
    let moved = &before.steps.raw[from];
    let is_alone = has_one_active_step(before, moved.grafcet);
    let passed = &before.steps.raw[if from < to { from + 1..to + 1 } else { to..from }];
    let rival = passed.iter().find(|other| !(is_alone && other.grafcet == moved.grafcet) && interfere(moved, other));
    rival.map(|step| step.label.as_str())
}

fn interfere(one: &Step, other: &Step) -> bool {
    let stores_clash = moments(one)
        .into_iter()
        .zip(moments(other))
        .any(|(ours, theirs)| ours.iter().any(|our| theirs.iter().any(|their| !commute(our, their))));
    let orders_clash = one.orders.iter().any(|our| {
        let differs = |theirs: &Vec<StepId>| our.situation.as_ref().is_some_and(|ours| ours != theirs);
        other.orders.iter().any(|their| their.grafcet == our.grafcet && their.situation.as_ref().is_some_and(differs))
    });
    stores_clash || orders_clash
}

/// Only the stored actions of one moment are sorted by step.
fn moments(step: &Step) -> [Vec<&Store>; 3] {
    [
        step.on_event.iter().map(|(_, store)| store).collect(),
        step.on_exit.iter().collect(),
        step.on_entry.iter().collect(),
    ]
}

fn commute(one: &Store, other: &Store) -> bool {
    let ignores = |reader: &Store, writer: &Store| reader.value.all_leaves(|leaf| *leaf != Expr::Var(writer.target));
    if one.target == other.target { one.value == other.value } else { ignores(one, other) && ignores(other, one) }
}

/// True only if that is plain from the text: one start, no fork, and choices whose branches contradict each other.
fn has_one_active_step(chart: &Chart, id: GrafcetId) -> bool {
    let structure = Structure::of(chart);
    structure.has_at_most_one_active_step(id, |step| {
        let exits: Vec<_> = structure.exits[step].iter().map(|&exit| &chart.transitions[exit]).collect();
        exits.len() <= BRANCHES
            && exits.iter().enumerate().all(|(index, exit)| {
                let excludes = |earlier: &&Transition| contradict(&earlier.receptivity, &exit.receptivity);
                exit.from.len() == 1 && exits[..index].iter().all(excludes)
            })
    })
}

fn contradict(one: &Expr, other: &Expr) -> bool {
    match (one, other) {
        (Expr::And(factors), other) | (other, Expr::And(factors)) => factors.iter().any(|it| contradict(it, other)),
        (Expr::Not(inner), other) | (other, Expr::Not(inner)) if **inner == *other => true,
        (Expr::Compare(sign, left, right), Expr::Compare(other_sign, other_left, other_right)) => {
            sign.negated() == *other_sign && (left, right) == (other_left, other_right)
        }
        _ => false,
    }
}
