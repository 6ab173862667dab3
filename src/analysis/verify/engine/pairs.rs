//! Finds pairs of latch values that never occur together, such as two steps of one sequence.
//!
//! Induction would learn these one at a time. Here all are guessed, and those that fail are dropped
//! until the rest prove each other.

use super::System;
use super::sample::Sampler;
use crate::analysis::logic::{Answer, Bit, Budget, Solver};

const MOST_LATCHES: usize = 200;
const MOST_PAIRS: usize = 4000;

/// Two latches that are not both true; or, with the flag, the first is not true without the second.
fn guesses(system: &System) -> Vec<(usize, usize, bool)> {
    let count = system.latches.len();
    let indices = |group: &Vec<Bit>| group.iter().filter_map(|&latch| system.latch_index(latch)).collect::<Vec<_>>();
    let groups = if count <= MOST_LATCHES {
        vec![(0..count).collect()]
    } else {
        system.kin.iter().map(indices).collect::<Vec<_>>()
    };
    let mut pairs = Vec::new();
    for group in groups.iter().filter(|group| group.len() <= MOST_LATCHES) {
        for (&first, &second) in group.iter().flat_map(|first| group.iter().map(move |second| (first, second))) {
            pairs.extend((first <= second).then_some((first, second, false)));
            pairs.extend((first != second && count <= MOST_LATCHES).then_some((first, second, true)));
        }
    }
    pairs
}

/// Finds none if the budget runs out.
pub(crate) fn excluded_pairs(system: &System, budget: &Budget) -> Vec<Vec<Bit>> {
    let mut pairs = guesses(system);
    let mut sampler = Sampler::new(system);
    let mut start = (vec![0; system.latches.len()], None);
    let (mut circuit, mut solver) = (system.circuit.clone(), Solver::new(budget));
    while !pairs.is_empty() && !budget.is_spent() {
        sampler.run(start.0, start.1, budget, |state| {
            let before = pairs.len();
            budget.spend(before / 32);
            pairs.retain(|&(first, second, negated)| {
                state[first] & if negated { !state[second] } else { state[second] } == 0
            });
            pairs.len() < before
        });
        if pairs.len() > MOST_PAIRS {
            break;
        }
        // These guesses are assumed for one question only.
        let (switch, mut broken) = (circuit.free(), Vec::new());
        for &(first, second, negated) in &pairs {
            let (first, second) = (system.latches[first], system.latches[second]);
            solver.require_any(&circuit, &[!switch, !first.0, !second.0.negated_if(negated)]);
            broken.push(circuit.and(first.1, second.1.negated_if(negated)));
        }
        budget.spend(4 * pairs.len());
        solver.require_any(&circuit, &broken.into_iter().chain([!switch]).collect::<Vec<_>>());
        match solver.solve(&circuit, &[switch, system.constraint]) {
            Answer::Unknown => break,
            Answer::Possible => {
                start = sampler.answer(&solver, system);
                solver.require_any(&circuit, &[!switch]);
            }
            Answer::Impossible => {
                let cube = |&(first, second, negated): &(usize, usize, bool)| {
                    vec![system.latches[first].0, system.latches[second].0.negated_if(negated)]
                };
                return pairs.iter().map(cube).collect();
            }
        }
    }
    Vec::new()
}
