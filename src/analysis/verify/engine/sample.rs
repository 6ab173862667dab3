//! Runs a circuit at random, 64 runs at once, to refute guesses more cheaply than a solver does.

use super::System;
use crate::analysis::logic::{Bit, Budget, Solver};
use fastrand::Rng;

/// A run ends after some frames in a row that refute nothing: more of them, the more it has refuted.
const IDLE_FRAMES: usize = 6;
const MOST_IDLE_FRAMES: usize = 48;

pub(super) struct Sampler<'s> {
    system: &'s System,
    random: Rng,
}

impl<'s> Sampler<'s> {
    pub fn new(system: &'s System) -> Self {
        Sampler { system, random: Rng::with_seed(1) }
    }

    /// The latches and the inputs of `solved` in the solver's answer. What it was not given differs from run to run.
    pub fn answer(&mut self, solver: &Solver, solved: &System) -> (Vec<u64>, Option<Vec<u64>>) {
        let mut lanes =
            |bit: Bit| solver.known_value(bit).map_or_else(|| self.random.u64(..), |it| if it { !0 } else { 0 });
        (
            solved.latches.iter().map(|&(latch, _)| lanes(latch)).collect(),
            Some(solved.inputs.iter().map(|&it| lanes(it)).collect()),
        )
    }

    /// Shows `refutes` each state after the first.
    pub fn run(
        &mut self,
        mut state: Vec<u64>,
        mut first_inputs: Option<Vec<u64>>,
        budget: &Budget,
        mut refutes: impl FnMut(&[u64]) -> bool,
    ) {
        let (system, mut idle, mut patience) = (self.system, 0, IDLE_FRAMES);
        while idle < patience && !budget.is_cancelled() {
            let inputs =
                first_inputs.take().unwrap_or_else(|| system.inputs.iter().map(|_| self.random.u64(..)).collect());
            let image = system.map(0, (&state, &inputs), |_| true, |_, a, b| a & b);
            budget.spend(10 + (system.circuit.nodes().len() + 8 * system.latches.len()) / 32);
            let moves = image.of(system.constraint);
            for (value, &(_, next)) in state.iter_mut().zip(&system.latches) {
                *value = image.of(next) & moves | *value & !moves;
            }
            (idle, patience) =
                if refutes(&state) { (0, MOST_IDLE_FRAMES.min(patience + 1)) } else { (idle + 1, patience) };
        }
    }
}
