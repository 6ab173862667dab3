//! Bmc model checking (BMC): unrolls the circuit one frame after another, so what it finds is shortest.
//!
//! For a counter that must reach 3, the questions "in frame 0?", "1?" and "2?" are refuted, and the
//! model of "3?" is the witness. It never proves a goal unreachable.

use super::{GoalId, OutOfBudget, System, Witness, is_possible};
use crate::analysis::logic::{Bit, Budget, Circuit, Solver};
use crate::base::id::{TiVec, ti_vec};

/// Keeps the memory of one unrolling to about 200 MB.
const MOST_GATES: usize = 500_000;

struct Frame {
    inputs: Vec<Bit>,
    /// Each with the constraint of the frames before.
    goals: TiVec<GoalId, Bit>,
}

pub(crate) struct Bmc<'b> {
    budget: Budget<'b>,
    circuit: Circuit,
    solver: Solver<'b>,
    frames: Vec<Frame>,
    /// The latches after the last frame, and whether a run can get there.
    state: Vec<Bit>,
    alive: Bit,
    /// For each goal, the frames in which it cannot be reached.
    pub safe_depth: TiVec<GoalId, usize>,
}

impl<'b> Bmc<'b> {
    pub fn new(system: &System, budget: &Budget<'b>) -> Self {
        Bmc {
            budget: budget.clone(),
            circuit: Circuit::default(),
            solver: Solver::new(budget),
            frames: Vec::new(),
            state: vec![Bit::FALSE; system.latches.len()],
            alive: Bit::TRUE,
            safe_depth: ti_vec![0; system.goals.len()],
        }
    }

    fn unroll(&mut self, system: &System) -> Result<(), OutOfBudget> {
        let size = system.circuit.nodes().len();
        if self.frames.len() * (8 + system.goals.len()).max(size) > MOST_GATES.max(size) {
            return Err(OutOfBudget);
        }
        self.budget.spend(size);
        let circuit = &mut self.circuit;
        let inputs: Vec<Bit> = system.inputs.iter().map(|_| circuit.free()).collect();
        let image = system.map(Bit::FALSE, &self.state, &inputs, |_| true, |_, a, b| circuit.and(a, b));
        let goals = system.goals.iter().map(|&goal| circuit.and(self.alive, image.of(goal))).collect();
        self.alive = circuit.and(self.alive, image.of(system.constraint));
        self.state = system.latches.iter().map(|latch| image.of(latch.next)).collect();
        self.frames.push(Frame { inputs, goals });
        Ok(())
    }

    /// Looks for a run from where the last call stopped.
    pub fn search(&mut self, system: &System, goal: GoalId) -> Result<Witness, OutOfBudget> {
        loop {
            let depth = self.safe_depth[goal];
            if depth == self.frames.len() {
                self.unroll(system)?;
            }
            let reached = self.frames[depth].goals[goal];
            if is_possible(self.solver.solve(&self.circuit, &[reached]))? {
                let values = |frame: &Frame| frame.inputs.iter().map(|&input| self.solver.value(input)).collect();
                return Ok(self.frames[..=depth].iter().map(values).collect());
            }
            self.solver.require_any(&self.circuit, &[!reached]);
            self.safe_depth[goal] += 1;
        }
    }
}
