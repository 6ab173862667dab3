//! Bounded search: unrolls the circuit one frame after another, so what it finds is shortest.

use super::{Spent, System, Witness, is_possible};
use crate::analysis::logic::{Bit, Budget, Circuit, Solver};

/// Keeps the memory of one unrolling to about 200 MB.
const MOST_GATES: usize = 500_000;

struct Frame {
    inputs: Vec<Bit>,
    /// Each with the constraint of the frames before.
    goals: Vec<Bit>,
}

pub(crate) struct Bounded<'b> {
    budget: Budget<'b>,
    circuit: Circuit,
    solver: Solver<'b>,
    frames: Vec<Frame>,
    /// The latches after the last frame, and whether a run can get there.
    state: Vec<Bit>,
    alive: Bit,
    /// For each goal, the frames in which it cannot be reached.
    pub cleared: Vec<usize>,
}

impl<'b> Bounded<'b> {
    pub fn new(system: &System, budget: &Budget<'b>) -> Self {
        Bounded {
            budget: budget.clone(),
            circuit: Circuit::default(),
            solver: Solver::new(budget),
            frames: Vec::new(),
            state: vec![Bit::FALSE; system.latches.len()],
            alive: Bit::TRUE,
            cleared: vec![0; system.goals.len()],
        }
    }

    fn unroll(&mut self, system: &System) -> Result<(), Spent> {
        let size = system.circuit.nodes().len();
        if self.frames.len() * (8 + system.goals.len()).max(size) > MOST_GATES.max(size) {
            return Err(Spent);
        }
        self.budget.spend(size);
        let circuit = &mut self.circuit;
        let inputs: Vec<Bit> = system.inputs.iter().map(|_| circuit.free()).collect();
        let image = system.map(Bit::FALSE, (&self.state, &inputs), |_| true, |_, a, b| circuit.and(a, b));
        let goals = system.goals.iter().map(|&goal| circuit.and(self.alive, image.of(goal))).collect();
        self.alive = circuit.and(self.alive, image.of(system.constraint));
        self.state = system.latches.iter().map(|&(_, next)| image.of(next)).collect();
        self.frames.push(Frame { inputs, goals });
        Ok(())
    }

    /// Looks for a run from where the last call stopped.
    pub fn search(&mut self, system: &System, goal: usize) -> Result<Witness, Spent> {
        loop {
            let depth = self.cleared[goal];
            if depth == self.frames.len() {
                self.unroll(system)?;
            }
            let reached = self.frames[depth].goals[goal];
            if is_possible(self.solver.solve(&self.circuit, &[reached]))? {
                let values = |frame: &Frame| frame.inputs.iter().map(|&input| self.solver.value(input)).collect();
                return Ok(self.frames[..=depth].iter().map(values).collect());
            }
            self.solver.require_any(&self.circuit, &[!reached]);
            self.cleared[goal] += 1;
        }
    }
}
