//! Makes a counterexample short enough to read.
//!
//! Random simulation may take 200 scans to a fault that 3 would show. The run is first shrunk. BMC
//! then looks for a shortest one; where it gives up, short random runs are tried instead.
//!
//! Invariant: the result depends on the counterexample alone, not on when or where it is minimized.

use super::encode::{Abstraction, Clock, Integers, Ranges, encode};
use super::engine::{Bmc, GoalId};
use super::explore::Explorer;
use super::problem::{Problem, Row};
use super::run::Run;
use super::shrink::shrink;
use crate::analysis::logic::Budget;

use crate::run::sim::Interrupt;

const WORK_TO_SHRINK: i64 = 6_000_000;
const WORK_TO_SHORTEN: i64 = 3_000_000;

/// A run that reaches a goal, and what the search knew when it found it.
pub(super) struct Counterexample {
    pub goal: GoalId,
    pub rows: Vec<Row>,
    pub abstraction: Option<Abstraction>,
    pub ranges: Ranges,
}

/// Rows that reach the same goal, and are no more.
pub(super) fn minimize(problem: &Problem, counterexample: &Counterexample, interrupt: Interrupt) -> Vec<Row> {
    let budget = Budget::new(0, interrupt);
    Minimizer { problem, budget: &budget, start: Run::new(problem, interrupt) }.minimize(counterexample)
}

struct Minimizer<'p> {
    problem: &'p Problem<'p>,
    budget: &'p Budget<'p>,
    start: Run<'p>,
}

impl Minimizer<'_> {
    fn minimize(&self, counterexample: &Counterexample) -> Vec<Row> {
        let goal = counterexample.goal;
        let mut rows = self.shrink(goal, counterexample.rows.clone());
        if let Some(shortest) = (rows.len() > 1).then(|| self.shortest(counterexample)).flatten() {
            return Some(self.shrink(goal, shortest)).filter(|it| it.len() < rows.len()).unwrap_or(rows);
        }
        // Arithmetic can be too much for the solver, and is nothing to the simulator.
        let mut explorer = None;
        while rows.len() > 1 {
            let explorer = explorer.get_or_insert_with(|| Explorer::new(self.problem, self.start.clone()));
            self.budget.refill(WORK_TO_SHORTEN / 2);
            let Some(shorter) = explorer.short_run(&self.problem.goals[goal], rows.len() - 1, self.budget) else {
                break;
            };
            rows = self.shrink(goal, shorter);
        }
        rows
    }

    fn shrink(&self, goal: GoalId, rows: Vec<Row>) -> Vec<Row> {
        self.budget.refill(WORK_TO_SHRINK);
        shrink(rows, &self.start, &self.problem.goals[goal], self.budget)
    }

    fn shortest(&self, counterexample: &Counterexample) -> Option<Vec<Row>> {
        let abstract_time = Abstraction { integers: Integers::Exact, ..counterexample.abstraction? };
        // An abstract clock is quicker, but its shortest run may be spurious.
        let exact_time =
            (abstract_time.clock != Clock::Exact).then_some(Abstraction { clock: Clock::Exact, ..abstract_time });
        for abstraction in [abstract_time].into_iter().chain(exact_time).take_while(|_| !self.budget.is_cancelled()) {
            let encoding = encode(self.problem, abstraction, &counterexample.ranges).ok()?;
            let system = encoding.system.cone_of_influence();
            self.budget.refill(WORK_TO_SHORTEN);
            let witness = Bmc::new(&system, self.budget).search(&system, counterexample.goal).ok()?;
            let goal = &self.problem.goals[counterexample.goal];
            if let Ok(rows) = self.start.confirm(goal, encoding.candidates(&witness), self.budget) {
                return Some(rows);
            }
        }
        None
    }
}
