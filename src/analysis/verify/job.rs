//! One job of a slice of the search: simulate at random, build a model, or run one engine of a model.
//!
//! A job borrows only what no other job of the slice touches, and returns an outcome instead of
//! changing the search. So PDR and BMC on one model, say, can run on two threads or on one.

use super::encode::{Abstraction, Ranges};
use super::engine::{Decision, GoalId};
use super::explore::{Explorer, Found};
use super::model::{Engine, Model};
use super::problem::Problem;
use crate::analysis::logic::Budget;

/// A goal, and the work that an engine may spend on it in this slice.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub goal: GoalId,
    pub work: i64,
}

pub(super) enum Job<'a, 'p> {
    Explore { explorer: &'a mut Explorer<'p>, work: i64 },
    Build(Abstraction),
    Solve { abstraction: Abstraction, engine: Engine<'a, 'p>, tasks: &'a [Task] },
}

/// What all the jobs of a slice read.
pub(super) struct JobContext<'a, 'p> {
    pub problem: &'p Problem<'p>,
    pub ranges: &'a Ranges,
    /// The goals that are not decided, in order.
    pub open: &'a [GoalId],
    /// For each job.
    pub most_work: i64,
}

pub(super) struct Report<'p> {
    pub outcome: Outcome<'p>,
    pub spent: i64,
}

pub(super) enum Outcome<'p> {
    Explored(Vec<Found>),
    /// With no model if the circuit is too large.
    Built(Abstraction, Option<Box<Model<'p>>>),
    /// The goals that were decided in the abstraction.
    Solved(Abstraction, Vec<(GoalId, Decision)>),
}

impl<'p> Job<'_, 'p> {
    /// `budget` is a new account.
    pub fn run(self, context: &JobContext<'_, 'p>, budget: &Budget<'p>) -> Report<'p> {
        match self {
            Job::Explore { explorer, work } => {
                budget.refill(work.min(context.most_work));
                let found = explorer.explore(context.open, budget);
                Report { outcome: Outcome::Explored(found), spent: budget.spent() }
            }
            Job::Build(abstraction) => {
                let model = Model::new(context.problem, abstraction, context.ranges, budget);
                Report { outcome: Outcome::Built(abstraction, model.map(Box::new)), spent: budget.spent() }
            }
            Job::Solve { abstraction, mut engine, tasks } => {
                let (before, mut decisions) = (engine.spent(), Vec::new());
                for &Task { goal, work } in tasks.iter().filter(|task| context.open.binary_search(&task.goal).is_ok()) {
                    let left = context.most_work - (engine.spent() - before);
                    if left > 0
                        && let Ok(decision) = engine.work_on(goal, work.min(left))
                    {
                        decisions.push((goal, decision));
                    }
                }
                Report { outcome: Outcome::Solved(abstraction, decisions), spent: engine.spent() - before }
            }
        }
    }
}
