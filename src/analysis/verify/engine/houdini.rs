//! Invariants of two literals, such as "steps 1 and 2 are never both active", by the Houdini algorithm.
//!
//! PDR would learn these one at a time. Here all are guessed, and those that simulation or the solver
//! refutes are dropped, until the rest are inductive together.

use super::System;
use super::simulation::{Sampler, Start};
use crate::analysis::logic::{Answer, Bit, Budget, Solver};

const MOST_LATCHES: usize = 200;
const MOST_PAIRS: usize = 4000;

/// A guess that two latches, given by their indexes, never have these values together.
#[derive(Clone, Copy)]
struct Candidate {
    /// Its value is true.
    first: usize,
    second: usize,
    second_value: bool,
}

fn guesses(system: &System) -> Vec<Candidate> {
    let count = system.latches.len();
    let indices = |group: &Vec<Bit>| group.iter().filter_map(|&latch| system.latch_index(latch)).collect::<Vec<_>>();
    let groups = if count <= MOST_LATCHES {
        vec![(0..count).collect()]
    } else {
        system.mutex_groups.iter().map(indices).collect::<Vec<_>>()
    };
    let mut pairs = Vec::new();
    for group in groups.iter().filter(|group| group.len() <= MOST_LATCHES) {
        for (&first, &second) in group.iter().flat_map(|first| group.iter().map(move |second| (first, second))) {
            pairs.extend((first <= second).then_some(Candidate { first, second, second_value: true }));
            pairs.extend((first != second && count <= MOST_LATCHES).then_some(Candidate {
                first,
                second,
                second_value: false,
            }));
        }
    }
    pairs
}

/// Cubes that are never reached. Finds none if the budget runs out.
pub(crate) fn binary_invariants(system: &System, budget: &Budget) -> Vec<Vec<Bit>> {
    let mut pairs = guesses(system);
    let mut sampler = Sampler::new(system);
    let mut start = Start::initial(system);
    let (mut circuit, mut solver) = (system.circuit.clone(), Solver::new(budget));
    while !pairs.is_empty() && !budget.is_spent() {
        sampler.run(start, budget, |state| {
            let before = pairs.len();
            budget.spend(before / 32);
            pairs.retain(|&Candidate { first, second, second_value }| {
                state[first] & if second_value { state[second] } else { !state[second] } == 0
            });
            pairs.len() < before
        });
        if pairs.len() > MOST_PAIRS {
            break;
        }
        // These guesses are assumed for one question only.
        let (switch, mut broken) = (circuit.free(), Vec::new());
        for &Candidate { first, second, second_value } in &pairs {
            let (first, second) = (system.latches[first], system.latches[second]);
            solver.require_any(&circuit, &[!switch, !first.bit, !second.bit.equals(second_value)]);
            broken.push(circuit.and(first.next, second.next.equals(second_value)));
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
                let cube = |&Candidate { first, second, second_value }: &Candidate| {
                    vec![system.latches[first].bit, system.latches[second].bit.equals(second_value)]
                };
                return pairs.iter().map(cube).collect();
            }
        }
    }
    Vec::new()
}
