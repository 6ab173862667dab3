//! Runs a problem on the simulator, which has the last word on every counterexample.
//!
//! This is the concrete semantics in the refinement loop. If an abstraction lets a 5 s delay end
//! before a 2 s one that started with it, no replay of that witness reaches the goal: it is spurious.

use super::problem::{Goal, Namesake, OTHER, Problem, REFERENCE, Row};
use crate::analysis::logic::Budget;
use crate::run::sim::{Interrupt, Machine, Simulator};

#[derive(Clone)]
pub(super) struct Run<'p> {
    problem: &'p Problem<'p>,
    pub simulators: Vec<Simulator<'p>>,
    pub time_ms: u64,
    /// Of each chart, in the last scan.
    pub unstable: [bool; 2],
    /// The most that a chart took in the last scan.
    pub rounds: u32,
    /// What a round costs, in a budget's units.
    round_cost: usize,
}

/// An output of the reference that the other chart does not match.
pub(super) struct Difference<'p> {
    pub name: &'p str,
    pub wanted: i32,
    pub found: i32,
}

/// No replay of a witness reached its goal.
pub(super) struct Spurious {
    /// The most rounds that the last scan of a replay took.
    pub rounds: u32,
}

impl<'p> Run<'p> {
    pub fn new(problem: &'p Problem<'p>, interrupt: Interrupt<'p>) -> Self {
        Run {
            problem,
            simulators: problem.charts.iter().map(|chart| Simulator::new(chart).interrupted_by(interrupt)).collect(),
            time_ms: 0,
            unstable: [false; 2],
            rounds: 0,
            round_cost: 4 + problem.size() / 16,
        }
    }

    pub fn reference(&self) -> &Simulator<'p> {
        &self.simulators[REFERENCE]
    }

    pub fn subject(&self) -> &Simulator<'p> {
        &self.simulators[self.simulators.len() - 1]
    }

    /// The first end of a delay, in any of the charts.
    pub fn next_deadline(&self) -> Option<u64> {
        self.simulators.iter().filter_map(Simulator::next_deadline).min()
    }

    pub fn initial_inputs(&self) -> Vec<i32> {
        self.problem.initial_inputs()
    }

    pub fn set_inputs(&mut self, values: &[i32]) {
        for (side, simulator) in self.simulators.iter_mut().enumerate() {
            for (input, &value) in self.problem.inputs.iter().zip(values) {
                input.ids[side].into_iter().for_each(|id| simulator.set_input(id, value));
            }
        }
    }

    /// Returns whether the scan counts: it kept the assumptions, and was not interrupted.
    pub fn scan(&mut self, row: &Row, budget: &Budget) -> bool {
        self.set_inputs(&row.inputs);
        self.time_ms += row.gap_ms;
        self.rounds = 0;
        for (simulator, unstable) in self.simulators.iter_mut().zip(&mut self.unstable) {
            simulator.begin_scan(self.time_ms);
            let (rounds, is_stable) = simulator.search();
            simulator.end_scan();
            (self.rounds, *unstable) = (self.rounds.max(rounds), !is_stable);
        }
        budget.spend(self.round_cost * (2 + self.rounds as usize));
        let was_interrupted = self.has_ended() && budget.is_cancelled();
        !was_interrupted && self.problem.assumptions().all(|it| self.reference().holds(it))
    }

    /// No scan follows one that found no stable situation.
    pub fn has_ended(&self) -> bool {
        self.unstable.contains(&true)
    }

    pub fn differences(&self) -> impl Iterator<Item = Difference<'p>> {
        let outputs = self.problem.outputs.iter().map(|&Namesake { id, other }| Difference {
            name: &self.problem.charts[REFERENCE].variables[id].name,
            wanted: self.reference().values()[id],
            found: other.map_or(0, |other| self.subject().values()[other]),
        });
        outputs.filter(|it| it.wanted != it.found)
    }

    /// Whether the last scan did.
    pub fn reaches(&self, goal: &Goal) -> bool {
        match goal {
            Goal::Observed(condition) => !self.has_ended() && self.subject().holds(condition),
            Goal::Entered(step) => self.subject().entered()[*step],
            Goal::Reactivated => self.subject().reactivated().is_some(),
            Goal::Unstable => self.has_ended(),
            Goal::Differs => !self.unstable[REFERENCE] && (self.unstable[OTHER] || self.differences().next().is_some()),
        }
    }

    /// Returns how many of the rows it takes to reach the goal.
    pub fn replay(&mut self, rows: &[Row], goal: &Goal, budget: &Budget) -> Option<usize> {
        for (index, row) in rows.iter().enumerate() {
            if self.has_ended() || !self.scan(row, budget) {
                break;
            }
            if self.reaches(goal) {
                return Some(index + 1);
            }
        }
        None
    }

    /// The first candidate that reaches the goal from here, cut there.
    pub fn confirm(&self, goal: &Goal, candidates: Vec<Vec<Row>>, budget: &Budget) -> Result<Vec<Row>, Spurious> {
        let mut rounds = 0;
        for mut rows in candidates {
            let mut run = self.clone();
            if let Some(length) = run.replay(&rows, goal, budget) {
                rows.truncate(length);
                return Ok(rows);
            }
            rounds = rounds.max(run.rounds);
        }
        Err(Spurious { rounds })
    }
}
