//! Looks for a shorter counterexample, on a thread of its own so that the open goals do not wait.

use super::encode::{Clock, Numbers, Ranges, Shape, encode};
use super::engine::Bounded;
use super::explore::Explorer;
use super::problem::{Problem, Row};
use super::run::Run;
use super::shrink::shrink;
use crate::analysis::logic::Budget;
use crate::base::limits;
use crate::run::sim::Interrupt;
use std::sync::mpsc;

const WORK_TO_SHRINK: i64 = 6_000_000;
const WORK_TO_SHORTEN: i64 = 3_000_000;

/// A run that reaches a goal, and what the search knew when it found it.
pub(super) struct Rough {
    pub goal: usize,
    pub rows: Vec<Row>,
    pub shape: Option<Shape>,
    pub ranges: Ranges,
}

/// Runs `search`. Each run that it hands over comes back with its goal, the same whatever the threads' pace.
pub(super) fn beside<T>(
    problem: &Problem,
    interrupt: Interrupt,
    search: impl FnOnce(&dyn Fn(Rough)) -> T,
) -> (T, Vec<(usize, Vec<Row>)>) {
    let (sender, receiver) = mpsc::channel::<Rough>();
    let polish_all = move || {
        let budget = Budget::new(0, interrupt);
        let polisher = Polisher { problem, budget: &budget, start: Run::new(problem, interrupt) };
        receiver.into_iter().map(|rough| (rough.goal, polisher.polish(&rough))).collect()
    };
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, polish_all);
        // With no thread, the runs stay rough.
        let found = search(&move |rough| _ = sender.send(rough));
        let polished = worker.map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        (found, polished.unwrap_or_default())
    })
}

struct Polisher<'p> {
    problem: &'p Problem<'p>,
    budget: &'p Budget<'p>,
    start: Run<'p>,
}

impl Polisher<'_> {
    fn polish(&self, rough: &Rough) -> Vec<Row> {
        let goal = rough.goal;
        let mut rows = self.shrink(goal, rough.rows.clone());
        if let Some(shortest) = (rows.len() > 1).then(|| self.shortest(rough)).flatten() {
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

    fn shrink(&self, goal: usize, rows: Vec<Row>) -> Vec<Row> {
        self.budget.refill(WORK_TO_SHRINK);
        shrink(rows, &self.start, &self.problem.goals[goal], self.budget)
    }

    fn shortest(&self, rough: &Rough) -> Option<Vec<Row>> {
        let loose = Shape { numbers: Numbers::Exact, ..rough.shape? };
        // A loose clock is quicker, but its shortest run may be a false trail.
        let exact = (loose.clock != Clock::Exact).then_some(Shape { clock: Clock::Exact, ..loose });
        for shape in [loose].into_iter().chain(exact).take_while(|_| !self.budget.is_cancelled()) {
            let encoding = encode(self.problem, shape, &rough.ranges).ok()?;
            let system = encoding.system.trimmed();
            self.budget.refill(WORK_TO_SHORTEN);
            let witness = Bounded::new(&system, self.budget).search(&system, rough.goal).ok()?;
            let goal = &self.problem.goals[rough.goal];
            if let Ok(rows) = self.start.confirm(goal, encoding.candidates(&witness), self.budget) {
                return Some(rows);
            }
        }
        None
    }
}
