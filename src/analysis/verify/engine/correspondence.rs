//! Latch correspondence (van Eijk's method): merges the latches that are always equal, or always false.
//!
//! All start in one class. Classes are split until assuming them in one frame proves them in the next.
//! If a solution is its reference with step 1 renamed 11, the two latches end in one class, as do all the
//! others: this alone makes the two charts one circuit.

use super::System;
use super::simulation::{Sampler, Start};
use super::system::Rewritten;
use crate::analysis::logic::{Answer, Bit, Budget, Solver};
use rustc_hash::FxHashMap;

const WORK_FOR_ONE_QUESTION: i64 = 100_000;

/// The first latch of each one's class, or none for the class of false.
type Classes = Vec<Option<usize>>;

/// Merges nothing if it would take more than `work`.
pub(crate) fn merge_equal_latches(system: System, budget: &Budget, work: i64) -> System {
    let (mut classes, mut sampler): (Classes, _) = (vec![None; system.latches.len()], Sampler::new(&system));
    let end = budget.spent() + work;
    let is_over = || budget.spent() > end || budget.is_cancelled();
    sampler.run(Start::initial(&system), budget, |state| split(&mut classes, |index| state[index]));
    while !is_over() {
        let assumed = classes.clone();
        let Rewritten { system: mut merged, nexts } = system.rewritten(&assumed, &Default::default(), |_| true);
        budget.spend(system.circuit.nodes().len() / 2);
        let firsts: Vec<usize> = (0..assumed.len()).filter(|&index| assumed[index] == Some(index)).collect();
        let mut solver = Solver::new(budget);
        solver.cut_at(&merged.circuit, &merged.nonlinear);
        for index in 0..assumed.len() {
            let differ = merged.circuit.xor(nexts[index], classes[index].map_or(Bit::FALSE, |same| nexts[same]));
            if differ == Bit::FALSE {
                continue;
            }
            if is_over() {
                return system;
            }
            budget.refill(WORK_FOR_ONE_QUESTION);
            let (answer, same) = (solver.solve(&merged.circuit, &[merged.constraint, differ]), classes[index]);
            if answer == Answer::Possible {
                let Start { state: kept, inputs } = sampler.answer(&solver, &merged);
                let state =
                    assumed.iter().map(|same| same.map_or(0, |same| kept[firsts.partition_point(|&it| it < same)]));
                sampler.run(Start { state: state.collect(), inputs }, budget, |state| {
                    split(&mut classes, |index| state[index])
                });
            }
            // Neither proved nor refuted: it leaves its class, with the latches that are computed as it is.
            if answer != Answer::Impossible && classes[index] == same {
                let is_like = |other: usize| assumed[other] == assumed[index] && nexts[other] == nexts[index];
                split(&mut classes, |other| u64::from(is_like(other)));
            }
        }
        if classes == assumed && !budget.is_cancelled() {
            return merged.cone_of_influence();
        }
    }
    system
}

/// Returns whether a class was split.
fn split(classes: &mut Classes, signature: impl Fn(usize) -> u64) -> bool {
    let mut firsts: FxHashMap<(Option<usize>, u64), Option<usize>> = FxHashMap::from_iter([((None, 0), None)]);
    let mut changed = false;
    for (index, same) in classes.iter_mut().enumerate() {
        let first = *firsts.entry((*same, signature(index))).or_insert(Some(index));
        changed |= std::mem::replace(same, first) != first;
    }
    changed
}
