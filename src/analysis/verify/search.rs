//! Decides the goals of a problem, giving the explorer and the engines turns that grow longer.
//!
//! The jobs of a turn share nothing, and their results are taken in a fixed order. Turns are counted in work.
//! So a verdict and its trace are the same on every machine that gets to them, whatever its cores.

use super::attempt::Attempt;
use super::crew;
use super::encode::{Ranges, Shape};
use super::engine::Witness;
use super::explore::{Explorer, Found};
use super::job::{Brief, Job, Orders, Report};
use super::polish::{self, Rough};
use super::problem::{Problem, Row};
use super::run::Run;
use super::strategy::{self, FIRST_TURN, Gates};
use crate::analysis::logic::Budget;
use crate::run::sim::Interrupt;
use std::collections::BTreeMap;

const LONGEST_TURN: i64 = 1 << 28;
/// Bounds the memory.
const MOST_ATTEMPTS: usize = 6;

/// Every run of up to `scans` scans has been covered, of those whose scans take at most `rounds` rounds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Depth {
    pub scans: usize,
    pub rounds: u32,
}

pub(super) enum Finding {
    /// Replayed on the simulator.
    Reached(Vec<Row>),
    Unreachable,
    Unknown(Depth),
}

struct Search<'p> {
    problem: &'p Problem<'p>,
    /// Pays for the first runs and for replays. Each job has a sibling.
    budget: Budget<'p>,
    /// Of all the work.
    left: i64,
    start: Run<'p>,
    explorer: Explorer<'p>,
    /// The last used last.
    attempts: Vec<(Shape, Attempt<'p>)>,
    gates: Gates,
    ranges: Ranges,
    /// For each goal. A false trail makes it more precise, until there is none left to try.
    shapes: Vec<Option<Shape>>,
    findings: Vec<Finding>,
    /// In order.
    open: Vec<usize>,
    is_told: &'p dyn Fn(usize) -> bool,
    hand_over: &'p dyn Fn(Rough),
}

/// Stops after about `work`, or when interrupted. Only the goals that `is_told` get a trace fit to be read.
pub(super) fn decide(
    problem: &Problem,
    work: i64,
    interrupt: Interrupt,
    is_told: impl Fn(usize) -> bool,
) -> Vec<Finding> {
    let (mut findings, polished) =
        polish::beside(problem, interrupt, |hand_over| search(problem, work, interrupt, &is_told, hand_over));
    polished.into_iter().for_each(|(goal, rows)| findings[goal] = Finding::Reached(rows));
    findings
}

fn search(
    problem: &Problem,
    work: i64,
    interrupt: Interrupt,
    is_told: &dyn Fn(usize) -> bool,
    hand_over: &dyn Fn(Rough),
) -> Vec<Finding> {
    let start = Run::new(problem, interrupt);
    let mut search = Search {
        problem,
        budget: Budget::new(FIRST_TURN.min(work), interrupt),
        left: work,
        explorer: Explorer::new(problem, start.clone()),
        start,
        attempts: Vec::new(),
        gates: BTreeMap::new(),
        ranges: Vec::new(),
        shapes: Vec::new(),
        findings: problem.goals.iter().map(|_| Finding::Unknown(Depth::default())).collect(),
        open: (0..problem.goals.len()).collect(),
        is_told,
        hand_over,
    };
    search.begin();
    let mut effort = 0;
    while search.goes_on() {
        // Short turns answer a false trail soon; long ones get through a hard question.
        let turn = (effort / 3).clamp(FIRST_TURN, LONGEST_TURN);
        search.take_turn(effort, turn);
        effort += turn;
    }
    search.findings
}

fn attempt_of<'a, 'p>(attempts: &'a [(Shape, Attempt<'p>)], shape: Shape) -> Option<&'a Attempt<'p>> {
    attempts.iter().find(|(built, _)| *built == shape).map(|(_, attempt)| attempt)
}

impl<'p> Search<'p> {
    fn goes_on(&self) -> bool {
        !self.open.is_empty() && self.left > 0 && !self.budget.is_cancelled()
    }

    /// The first random runs also show how many rounds and how many bits an encoding needs.
    fn begin(&mut self) {
        let found = self.explorer.explore(&self.open, &self.budget);
        self.left -= self.budget.spent();
        self.ranges = self.explorer.ranges();
        self.shapes = vec![Some(strategy::first_shape(self.problem, self.explorer.most_rounds)); self.findings.len()];
        self.accept(found);
        self.drop_decided();
    }

    fn plan(&self, effort: i64, turn: i64) -> Vec<(Shape, Orders)> {
        let mut plan: BTreeMap<Shape, Orders> = BTreeMap::new();
        for (goal, wide) in self.open.iter().filter_map(|&goal| Some((goal, self.shapes[goal]?))) {
            for (shape, quarters) in strategy::shapes_to_try(self.problem, wide, effort, &self.gates) {
                plan.entry(shape).or_default().push((goal, turn / 4 * quarters));
            }
        }
        plan.into_iter().filter(|(shape, _)| self.gates.get(shape) != Some(&None)).collect()
    }

    fn take_turn(&mut self, effort: i64, turn: i64) {
        let mut plan = self.plan(effort, turn);
        // The size of a new shape tells which others are worth trying.
        if self.build(&plan[..plan.len().min(MOST_ATTEMPTS)], turn) {
            plan = self.plan(effort, turn);
        }
        if plan.is_empty() {
            self.run_jobs(&[], &[], turn);
        }
        for batch in plan.chunks(MOST_ATTEMPTS) {
            self.build(batch, turn);
            self.run_jobs(&[], batch, turn);
        }
    }

    /// Builds the shapes that are missing, in place of the least recently used. Returns whether there were any.
    fn build(&mut self, batch: &[(Shape, Orders)], turn: i64) -> bool {
        let is_built = |&shape: &Shape| attempt_of(&self.attempts, shape).is_some();
        let missing: Vec<Shape> = batch.iter().map(|(shape, _)| *shape).filter(|it| !is_built(it)).collect();
        self.attempts.sort_by_key(|(shape, _)| batch.iter().any(|(wanted, _)| wanted == shape));
        self.attempts.drain(..(self.attempts.len() + missing.len()).saturating_sub(MOST_ATTEMPTS));
        if !missing.is_empty() {
            self.run_jobs(&missing, &[], turn);
        }
        !missing.is_empty()
    }

    /// Builds some shapes, or works on some, while the explorer runs.
    fn run_jobs(&mut self, missing: &[Shape], batch: &[(Shape, Orders)], turn: i64) {
        if !self.goes_on() {
            return;
        }
        let (mut jobs, mut shorter): (Vec<Job>, _) = (missing.iter().map(|&it| Job::Build(it)).collect(), Vec::new());
        for (shape, attempt) in &mut self.attempts {
            if let Some((_, orders)) = batch.iter().find(|(wanted, _)| wanted == shape) {
                let (induction, bounded) = attempt.engines();
                jobs.push(Job::Solve(*shape, induction, orders));
                shorter.extend(bounded.map(|bounded| Job::Solve(*shape, bounded, orders)));
            }
        }
        // The cores end closer together when the short jobs come last.
        jobs.extend(shorter);
        jobs.push(Job::Explore(&mut self.explorer, turn / 2));
        let most_work = (self.left / jobs.len() as i64).max(1);
        let brief = Brief { problem: self.problem, ranges: &self.ranges, open: &self.open, most_work };
        let reports = crew::run_all(jobs, |job| job.run(&brief, &self.budget.sibling()));
        let shapes_before = self.shapes.clone();
        for (report, spent) in reports {
            self.left -= spent;
            self.take(report, &shapes_before);
        }
        self.drop_decided();
        batch.iter().for_each(|(shape, orders)| self.note_depths(*shape, orders));
    }

    fn take(&mut self, report: Report<'p>, shapes_before: &[Option<Shape>]) {
        match report {
            Report::Explored(found) => self.accept(found),
            Report::Built(shape, mut attempt) => {
                if self.gates.insert(shape, attempt.as_ref().map(|it| it.gates())).is_some() {
                    attempt.iter_mut().for_each(|it| it.skip_first_turn());
                }
                self.attempts.extend(attempt.map(|it| (shape, *it)));
            }
            Report::Solved(shape, results) => {
                for (goal, result) in results {
                    match result {
                        _ if !self.is_open(goal) => {}
                        None => self.findings[goal] = Finding::Unreachable,
                        Some(_) if self.left <= 0 || self.budget.is_cancelled() => {}
                        Some(witness) => self.follow(goal, shape, &witness, self.shapes[goal] == shapes_before[goal]),
                    }
                }
            }
        }
    }

    fn note_depths(&mut self, shape: Shape, orders: &Orders) {
        let Some(attempt) = attempt_of(&self.attempts, shape) else { return };
        let rounds = |depth: Depth| depth.scans * depth.rounds as usize;
        for &(goal, _) in orders {
            let depth = Depth { scans: attempt.depth(goal), rounds: shape.rounds_in_a_frame };
            if let Finding::Unknown(known) = &mut self.findings[goal]
                && rounds(depth) > rounds(*known)
            {
                *known = depth;
            }
        }
    }

    /// Replays what an engine found. A false trail calls for a more precise shape, and goes to the explorer.
    fn follow(&mut self, goal: usize, shape: Shape, witness: &Witness, may_refine: bool) {
        let Some(Attempt { encoding, .. }) = attempt_of(&self.attempts, shape) else {
            return;
        };
        let (candidates, before) = (encoding.candidates(witness), self.budget.spent());
        self.budget.spend(witness.len() * encoding.system.circuit.nodes().len() / 32);
        let likeliest = candidates.first().cloned().unwrap_or_default();
        let found = match self.start.confirm(&self.problem.goals[goal], candidates, &self.budget) {
            Ok(rows) => vec![(goal, rows)],
            Err(rounds) => {
                if let (true, Some(Shape { rounds_in_a_frame, .. })) = (may_refine, self.shapes[goal]) {
                    let better = strategy::refined((self.problem, goal), (shape, encoding), witness, rounds);
                    self.shapes[goal] = better.map(|it| Shape { rounds_in_a_frame, ..it });
                }
                self.explorer.follow(goal, likeliest, &self.open, &self.budget)
            }
        };
        self.left -= self.budget.spent() - before;
        self.accept(found);
    }

    /// A run that will be told also goes to be shortened.
    fn accept(&mut self, found: Vec<Found>) {
        for (goal, rows) in found {
            if self.is_open(goal) {
                if (self.is_told)(goal) {
                    let (shape, ranges) = (self.shapes[goal], self.ranges.clone());
                    (self.hand_over)(Rough { goal, rows: rows.clone(), shape, ranges });
                }
                self.findings[goal] = Finding::Reached(rows);
            }
        }
    }

    fn is_open(&self, goal: usize) -> bool {
        matches!(self.findings[goal], Finding::Unknown(_))
    }

    fn drop_decided(&mut self) {
        self.open.retain(|&goal| matches!(self.findings[goal], Finding::Unknown(_)));
    }
}
