//! A share of a turn of the search, which can be done on any thread.

use super::attempt::{Attempt, Engine};
use super::encode::{Ranges, Shape};
use super::engine::Witness;
use super::explore::{Explorer, Found};
use super::problem::Problem;
use crate::analysis::logic::Budget;

/// The goals that a shape works on in a turn, each with its work.
pub(super) type Orders = Vec<(usize, i64)>;

pub(super) enum Job<'a, 'p> {
    /// With its work.
    Explore(&'a mut Explorer<'p>, i64),
    Build(Shape),
    Solve(Shape, Engine<'a, 'p>, &'a Orders),
}

/// What all the jobs of a turn are told.
pub(super) struct Brief<'a, 'p> {
    pub problem: &'p Problem<'p>,
    pub ranges: &'a Ranges,
    /// In order.
    pub open: &'a [usize],
    /// For each job.
    pub most_work: i64,
}

pub(super) enum Report<'p> {
    Explored(Vec<Found>),
    /// None if the circuit is too large.
    Built(Shape, Option<Box<Attempt<'p>>>),
    /// For each goal that was decided, a run that reaches it, or none if there is none.
    Solved(Shape, Vec<(usize, Option<Witness>)>),
}

impl<'p> Job<'_, 'p> {
    /// Also returns the work that it took. `budget` is a new account.
    pub fn run(self, brief: &Brief<'_, 'p>, budget: &Budget<'p>) -> (Report<'p>, i64) {
        match self {
            Job::Explore(explorer, work) => {
                budget.refill(work.min(brief.most_work));
                (Report::Explored(explorer.explore(brief.open, budget)), budget.spent())
            }
            Job::Build(shape) => {
                let attempt = Attempt::new(brief.problem, shape, brief.ranges, budget);
                (Report::Built(shape, attempt.map(Box::new)), budget.spent())
            }
            Job::Solve(shape, mut engine, orders) => {
                let (before, mut results) = (engine.spent(), Vec::new());
                for &(goal, work) in orders.iter().filter(|(goal, _)| brief.open.binary_search(goal).is_ok()) {
                    let left = brief.most_work - (engine.spent() - before);
                    if left > 0
                        && let Ok(result) = engine.work_on(goal, work.min(left))
                    {
                        results.push((goal, result));
                    }
                }
                (Report::Solved(shape, results), engine.spent() - before)
            }
        }
    }
}
