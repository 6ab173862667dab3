//! Looks at random for a run that breaks an `eventually` line, in a chart too large for its zone graph.
//!
//! The explorer finds a scan at which the condition is owed. From there a few free inputs are changed,
//! and then all are held while the machine runs by itself. Such a run is deterministic, so it either
//! pays what it owes or comes back to a state that it has been in, and then goes round for ever.

use super::free_inputs::{FreeInput, free_inputs};
use super::response::{Breach, Ending};
use crate::analysis::logic::Budget;
use crate::analysis::verify::explore::Explorer;
use crate::analysis::verify::problem::{Goal, Problem, Row};
use crate::analysis::verify::run::Run;
use crate::analysis::verify::shrink::shrink;
use crate::front::chart::Expr;
use crate::run::sim::{Interrupt, PERIOD_MS};
use fastrand::Rng;
use rustc_hash::FxHashMap;

const MOST_SCANS: usize = 20_000;
/// How long a run waits when nothing is under way.
const IDLE_MS: u64 = 1000;

pub(super) struct Hunt<'p> {
    problem: &'p Problem<'p>,
    interrupt: Interrupt<'p>,
    free: Vec<FreeInput>,
    random: Rng,
    /// Rows at whose end the condition is owed.
    stem: Option<Vec<Row>>,
}

impl<'p> Hunt<'p> {
    pub fn new(problem: &'p Problem<'p>, interrupt: Interrupt<'p>) -> Self {
        Hunt { problem, interrupt, free: free_inputs(problem), random: Rng::with_seed(1), stem: None }
    }

    pub fn go_on(&mut self, budget: &Budget) -> Option<Breach> {
        self.stem = self.stem.take().or_else(|| self.find_stem(budget));
        let (stem, mut start) = (self.stem.clone()?, Run::new(self.problem, self.interrupt));
        stem.iter().for_each(|row| _ = start.scan(row, budget));
        (0..).take_while(|_| !budget.is_spent()).find_map(|attempt: usize| {
            let changes = self.random.usize(..=attempt.min(4));
            let (rows, ending) = self.run_on(start.clone(), stem.clone(), changes, budget)?;
            Breach::replayed(self.problem, rows, ending, self.interrupt)
        })
    }

    fn find_stem(&self, budget: &Budget) -> Option<Vec<Row>> {
        let claim = self.problem.response?;
        let unpaid = Expr::Not(Box::new(claim.condition.clone()));
        let goal = Goal::Observed(Expr::And(claim.trigger.iter().cloned().chain([unpaid]).collect()));
        let problem = Problem { goals: vec![goal.clone()].into(), ..self.problem.clone() };
        let start = Run::new(&problem, self.interrupt);
        let found = Explorer::new(&problem, start.clone()).explore(&[problem.goals.first_key()?], budget).pop()?;
        Some(shrink(found.rows, &start, &goal, &Budget::new(super::FIRST_SLICE, self.interrupt)))
    }

    /// Goes on from `rows`, with some `changes` of the inputs at first. `None` if the condition comes.
    fn run_on(
        &mut self,
        mut run: Run,
        mut rows: Vec<Row>,
        mut changes: usize,
        budget: &Budget,
    ) -> Option<(Vec<Row>, Ending)> {
        let deadline = self.problem.response?.within_ms.map(|ms| run.time_ms + u64::from(ms));
        let (mut inputs, mut seen) = (rows.last()?.inputs.clone(), FxHashMap::default());
        budget.spend(50 + rows.len());
        while rows.len() < MOST_SCANS {
            if changes > 0 && self.random.u8(..4) > 0 {
                let input = self.random.choice(&self.free)?;
                (inputs[input.index], changes) = (self.random.choice(&input.values)?.value, changes - 1);
            }
            let next_move = run.world().next_moves().map(|(_, earliest)| earliest.max(run.time_ms + PERIOD_MS)).min();
            let next = next_move.unwrap_or(u64::MAX).min(run.latest());
            let time = if next < u64::MAX { next } else { deadline.map_or(run.time_ms + IDLE_MS, |it| it + 1) };
            let row = Row { gap_ms: time - run.time_ms, inputs: inputs.clone(), moves: run.world().movable_at(time) };
            let before = rows.len();
            if !run.play(row, &mut rows, budget) {
                return (rows.len() > before).then_some((rows, Ending::Unstable));
            }
            if deadline.is_some_and(|deadline| time > deadline) {
                return Some((rows, Ending::Late));
            }
            run.owes(true).then_some(())?;
            if changes == 0 && deadline.is_none() {
                budget.spend(20);
                match seen.insert(run.world().fingerprint(&run.simulators, time), (rows.len(), time)) {
                    Some((first, _)) if next == u64::MAX && first + 1 == rows.len() => {
                        return Some((rows, Ending::Wait));
                    }
                    Some((first, then)) => return (then < time).then_some((rows, Ending::Loop(first))),
                    None => {}
                }
            }
        }
        None
    }
}
