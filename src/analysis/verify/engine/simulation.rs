//! Bit-parallel random simulation of a circuit, to refute guesses more cheaply than a solver does.
//!
//! Each `u64` holds one signal in 64 runs. Two latches whose words differ, for example, are not equivalent.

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

/// Where the 64 runs begin.
pub(super) struct Start {
    pub state: Vec<u64>,
    /// Those of the first frame, unless they are random too.
    pub inputs: Option<Vec<u64>>,
}

impl Start {
    pub fn initial(system: &System) -> Start {
        Start { state: vec![0; system.latches.len()], inputs: None }
    }
}

impl<'s> Sampler<'s> {
    pub fn new(system: &'s System) -> Self {
        Sampler { system, random: Rng::with_seed(1) }
    }

    /// The latches and the inputs of `solved` in the solver's answer. What it was not given differs from run to run.
    pub fn answer(&mut self, solver: &Solver, solved: &System) -> Start {
        let mut lanes =
            |bit: Bit| solver.known_value(bit).map_or_else(|| self.random.u64(..), |it| if it { !0 } else { 0 });
        Start {
            state: solved.latches.iter().map(|latch| lanes(latch.bit)).collect(),
            inputs: Some(solved.inputs.iter().map(|&it| lanes(it)).collect()),
        }
    }

    /// Shows `refutes` each state after the first.
    pub fn run(&mut self, start: Start, budget: &Budget, mut refutes: impl FnMut(&[u64]) -> bool) {
        let Start { mut state, inputs: mut first_inputs } = start;
        let (system, mut idle, mut most_idle) = (self.system, 0, IDLE_FRAMES);
        while idle < most_idle && !budget.is_cancelled() {
            let inputs =
                first_inputs.take().unwrap_or_else(|| system.inputs.iter().map(|_| self.random.u64(..)).collect());
            let image = system.map(0, &state, &inputs, |_| true, |_, a, b| a & b);
            budget.spend(10 + (system.circuit.nodes().len() + 8 * system.latches.len()) / 32);
            let moves = image.of(system.constraint);
            for (value, latch) in state.iter_mut().zip(&system.latches) {
                *value = image.of(latch.next) & moves | *value & !moves;
            }
            (idle, most_idle) =
                if refutes(&state) { (0, MOST_IDLE_FRAMES.min(most_idle + 1)) } else { (idle + 1, most_idle) };
        }
    }
}
