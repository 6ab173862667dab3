//! The values to try for the inputs that the plant does not write.
//!
//! An integer that is only compared with constants needs one value for each outcome: for `n < 10`
//! and `n = 20`, say 0, 10 and 20. Any other can only be sampled, unless an assumption keeps it small.

use super::footprint::observed;
use crate::analysis::verify::problem::Problem;
use crate::front::chart::{Comparison, Expr, Zone};
use std::collections::{BTreeSet, HashMap};

/// Between its least and its greatest constant, an integer takes every value if there are no more than this.
const MOST_VALUES: i64 = 32;

pub(super) struct FreeInput {
    /// Its place among the problem's inputs.
    pub index: usize,
    /// Its initial value first.
    pub values: Vec<Value>,
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub value: i32,
    /// It stands for others that may lead elsewhere, so a search that uses it proves nothing.
    pub is_sample: bool,
}

#[derive(Default)]
struct Uses {
    comparisons: Vec<(Comparison, i32)>,
    is_computed_with: bool,
}

fn note_uses(expr: &Expr, note: &mut impl FnMut(&Expr, Option<(Comparison, i32)>)) {
    match expr {
        Expr::Compare(comparison, left, right) => match (left.constant_integer(), right.constant_integer()) {
            (_, Some(constant)) if matches!(**left, Expr::Var(_)) => note(left, Some((*comparison, constant))),
            (Some(constant), _) if matches!(**right, Expr::Var(_)) => {
                note(right, Some((comparison.mirrored(), constant)))
            }
            _ => expr.each_leaf(&mut |leaf| note(leaf, None)),
        },
        Expr::Not(inner) => note_uses(inner, note),
        Expr::And(all) | Expr::Or(all) => all.iter().for_each(|operand| note_uses(operand, note)),
        Expr::Fold(first, rest) => {
            [&**first].into_iter().chain(rest.iter().map(|(_, it)| it)).for_each(|it| note_uses(it, note))
        }
        leaf => note(leaf, None),
    }
}

pub(super) fn free_inputs(problem: &Problem) -> Vec<FreeInput> {
    let mut uses: Vec<Uses> = problem.inputs.iter().map(|_| Uses::default()).collect();
    for (side, chart) in problem.charts.iter().enumerate() {
        let integers = problem.inputs.iter().enumerate().filter(|(_, input)| input.is_integer);
        let indexes: HashMap<_, usize> =
            integers.filter_map(|(index, it)| Some((Expr::Var(it.ids[side]?), index))).collect();
        let mut note = |leaf: &Expr, comparison: Option<(Comparison, i32)>| {
            if let Some(&index) = indexes.get(leaf) {
                uses[index].comparisons.extend(comparison);
                uses[index].is_computed_with |= comparison.is_none();
            }
        };
        let operands =
            chart.memories.iter().filter(|it| matches!(it.zone, Zone::Observers | Zone::Plant)).map(|it| &it.operand);
        chart
            .behaviour_expressions()
            .chain(observed(problem, side))
            .chain(operands)
            .for_each(|it| note_uses(it, &mut note));
    }
    let free = problem.inputs.iter().zip(uses).enumerate().filter(|(_, (input, _))| input.is_free);
    free.map(|(index, (input, uses))| {
        let values = match input.is_integer {
            true => uses.values(input.initial),
            false => [input.initial, 1 - input.initial].map(|value| Value { value, is_sample: false }).into(),
        };
        FreeInput { index, values }
    })
    .collect()
}

impl Uses {
    fn values(&self, initial: i32) -> Vec<Value> {
        let constants: BTreeSet<i32> = self.comparisons.iter().map(|&(_, constant)| constant).collect();
        let around = constants.iter().flat_map(|&it| [it, it.saturating_add(1), it.saturating_sub(1)]);
        let mut candidates: Vec<i32> = [initial].into_iter().chain(around).collect();
        if !self.is_computed_with {
            let mut outcomes = BTreeSet::new();
            let outcome = |value: i32| {
                self.comparisons.iter().map(|(it, constant)| it.holds(value, *constant)).collect::<Vec<_>>()
            };
            candidates.retain(|&value| outcomes.insert(outcome(value)));
            return candidates.into_iter().map(|value| Value { value, is_sample: false }).collect();
        }
        let span = constants.first().zip(constants.last()).map(|(&least, &most)| least..=most);
        let covered = span.filter(|span| i64::from(*span.end()) - i64::from(*span.start()) < MOST_VALUES);
        candidates.extend(covered.clone().into_iter().flatten().chain([0, 1]));
        let mut seen = BTreeSet::new();
        candidates.retain(|&value| seen.insert(value));
        let is_sample = |value: i32| covered.as_ref().is_none_or(|span| !span.contains(&value));
        candidates.into_iter().map(|value| Value { value, is_sample: is_sample(value) }).collect()
    }
}
