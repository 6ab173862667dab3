//! The refinement loop: decides the goals of a problem with a portfolio of engines.
//!
//! No engine is best on every chart, so each gets a *slice* of work in rotation, and the slices grow.
//! In one slice the explorer simulates at random while PDR and BMC check each abstraction that
//! `strategy` lists. An engine that runs out of work goes on from there in the next slice.
//!
//! Take `never [n > 3]` on a counter. The first abstraction lets any comparison be true, so PDR
//! finds a witness at once. Its replay keeps `n` low: it is spurious. The goal moves to an
//! abstraction that computes sums, and a later slice proves it there.
//!
//! Invariant: the jobs of a slice share nothing, and their outcomes are taken in a fixed order. So a
//! verdict and its trace are the same on every machine that gets to them, whatever its cores.

use super::encode::{Abstraction, Ranges};
use super::engine::{Decision, GoalId, Witness};
use super::explore::{Explorer, Found};
use super::job::{Job, JobContext, Outcome, Report, Task};
use super::minimize::{Counterexample, minimize};
use super::model::{Engines, Model};
use super::parallel::{self, Piped};
use super::problem::{Problem, Row};
use super::run::Run;
use super::strategy::{self, FIRST_SLICE, Share, Sizes};
use crate::analysis::logic::Budget;
use crate::base::id::{TiSlice, TiVec, ti_vec};
use crate::run::sim::Interrupt;
use std::collections::BTreeMap;

const LONGEST_SLICE: i64 = 1 << 28;
/// Bounds the memory.
const MOST_MODELS: usize = 6;

/// Every run of up to `scans` scans has been covered, of those whose scans take at most `rounds` rounds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Depth {
    pub scans: usize,
    pub rounds: u32,
}

/// What is known of a goal on the real chart.
pub(super) enum Status {
    /// Replayed on the simulator.
    Reached(Vec<Row>),
    Unreachable,
    Unknown(Depth),
}

/// What the engines of one abstraction are to do in a slice.
struct Assignment {
    abstraction: Abstraction,
    tasks: Vec<Task>,
}

struct Search<'p> {
    problem: &'p Problem<'p>,
    /// Pays for the first runs and for replays. Each job has a sibling.
    budget: Budget<'p>,
    /// Of all the work.
    left: i64,
    start: Run<'p>,
    explorer: Explorer<'p>,
    /// A cache, with the most recently used last.
    models: Vec<Model<'p>>,
    sizes: Sizes,
    ranges: Ranges,
    /// How far each goal has been refined. None once the most precise abstraction gave a spurious witness.
    abstractions: TiVec<GoalId, Option<Abstraction>>,
    statuses: TiVec<GoalId, Status>,
    /// The goals that are not decided, in order.
    open: Vec<GoalId>,
    is_shown: &'p dyn Fn(GoalId) -> bool,
    send_to_minimize: &'p dyn Fn(Counterexample),
}

/// Stops after about `work`, or when interrupted. The run to a goal that `is_shown` is minimized.
pub(super) fn decide(
    problem: &Problem,
    work: i64,
    interrupt: Interrupt,
    is_shown: impl Fn(GoalId) -> bool,
) -> TiVec<GoalId, Status> {
    if problem.is_timed() {
        return super::timed::decide(problem, work, interrupt, is_shown);
    }
    let Piped { produced: mut statuses, consumed: minimized } = parallel::pipeline(
        |send_to_minimize| search(problem, work, interrupt, &is_shown, send_to_minimize),
        |it: Counterexample| Found { goal: it.goal, rows: minimize(problem, &it, interrupt) },
    );
    for Found { goal, rows } in minimized {
        statuses[goal] = Status::Reached(rows);
    }
    statuses
}

fn search(
    problem: &Problem,
    work: i64,
    interrupt: Interrupt,
    is_shown: &dyn Fn(GoalId) -> bool,
    send_to_minimize: &dyn Fn(Counterexample),
) -> TiVec<GoalId, Status> {
    let start = Run::new(problem, interrupt);
    let mut search = Search {
        problem,
        budget: Budget::new(FIRST_SLICE.min(work), interrupt),
        left: work,
        explorer: Explorer::new(problem, start.clone()),
        start,
        models: Vec::new(),
        sizes: Sizes::new(),
        ranges: Vec::new(),
        abstractions: TiVec::new(),
        statuses: problem.goals.iter().map(|_| Status::Unknown(Depth::default())).collect(),
        open: problem.goals.keys().collect(),
        is_shown,
        send_to_minimize,
    };
    search.begin();
    let mut work_so_far = 0;
    while search.goes_on() {
        // Short slices refine an abstraction soon; long ones get through a hard question.
        let slice = (work_so_far / 3).clamp(FIRST_SLICE, LONGEST_SLICE);
        search.run_slice(work_so_far, slice);
        work_so_far += slice;
    }
    search.statuses
}

fn model_of<'a, 'p>(models: &'a [Model<'p>], abstraction: Abstraction) -> Option<&'a Model<'p>> {
    models.iter().find(|model| model.abstraction == abstraction)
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
        let coarsest = strategy::coarsest(self.problem, self.explorer.most_rounds);
        self.abstractions = ti_vec![Some(coarsest); self.statuses.len()];
        self.accept(found);
        self.drop_decided();
    }

    fn plan(&self, work_so_far: i64, slice: i64) -> Vec<Assignment> {
        let mut plan: BTreeMap<Abstraction, Vec<Task>> = BTreeMap::new();
        for &goal in &self.open {
            let Some(current) = self.abstractions[goal] else { continue };
            for Share { abstraction, quarters } in strategy::portfolio(self.problem, current, work_so_far, &self.sizes)
            {
                plan.entry(abstraction).or_default().push(Task { goal, work: slice / 4 * quarters });
            }
        }
        plan.retain(|&abstraction, _| strategy::may_fit(&self.sizes, abstraction));
        plan.into_iter().map(|(abstraction, tasks)| Assignment { abstraction, tasks }).collect()
    }

    fn run_slice(&mut self, work_so_far: i64, slice: i64) {
        let mut plan = self.plan(work_so_far, slice);
        // The size of a new model tells which others are worth trying.
        if self.build(&plan[..plan.len().min(MOST_MODELS)], slice) {
            plan = self.plan(work_so_far, slice);
        }
        if plan.is_empty() {
            self.run_jobs(&[], &[], slice);
        }
        for batch in plan.chunks(MOST_MODELS) {
            self.build(batch, slice);
            self.run_jobs(&[], batch, slice);
        }
    }

    /// Builds the models that are missing, in place of the least recently used. Returns whether there were any.
    fn build(&mut self, batch: &[Assignment], slice: i64) -> bool {
        let wanted = batch.iter().map(|it| it.abstraction);
        let missing: Vec<Abstraction> = wanted.filter(|&it| model_of(&self.models, it).is_none()).collect();
        self.models.sort_by_key(|model| batch.iter().any(|it| it.abstraction == model.abstraction));
        self.models.drain(..(self.models.len() + missing.len()).saturating_sub(MOST_MODELS));
        if missing.is_empty() {
            return false;
        }
        self.run_jobs(&missing, &[], slice);
        true
    }

    /// Builds some models, or checks some, while the explorer runs.
    fn run_jobs(&mut self, missing: &[Abstraction], batch: &[Assignment], slice: i64) {
        if !self.goes_on() {
            return;
        }
        let mut jobs: Vec<Job> = missing.iter().map(|&it| Job::Build(it)).collect();
        let mut short_jobs = Vec::new();
        for model in &mut self.models {
            let abstraction = model.abstraction;
            if let Some(Assignment { tasks, .. }) = batch.iter().find(|it| it.abstraction == abstraction) {
                let Engines { pdr, bmc } = model.engines();
                jobs.push(Job::Solve { abstraction, engine: pdr, tasks });
                short_jobs.extend(bmc.map(|engine| Job::Solve { abstraction, engine, tasks }));
            }
        }
        // The cores end closer together when the short jobs come last.
        jobs.extend(short_jobs);
        jobs.push(Job::Explore { explorer: &mut self.explorer, work: slice / 2 });
        let most_work = (self.left / jobs.len() as i64).max(1);
        let context = JobContext { problem: self.problem, ranges: &self.ranges, open: &self.open, most_work };
        let reports = parallel::run_all(jobs, |job| job.run(&context, &self.budget.sibling()));
        let abstractions_before = self.abstractions.clone();
        for Report { outcome, spent } in reports {
            self.left -= spent;
            self.take(outcome, &abstractions_before);
        }
        self.drop_decided();
        batch.iter().for_each(|assignment| self.note_depths(assignment));
    }

    fn take(&mut self, outcome: Outcome<'p>, abstractions_before: &TiSlice<GoalId, Option<Abstraction>>) {
        match outcome {
            Outcome::Explored(found) => self.accept(found),
            Outcome::Built(abstraction, mut model) => {
                let was_built_before = self.sizes.insert(abstraction, model.as_ref().map(|it| it.gates())).is_some();
                if was_built_before {
                    model.iter_mut().for_each(|it| it.skip_first_slice());
                }
                self.models.extend(model.map(|it| *it));
            }
            Outcome::Solved(abstraction, decisions) => {
                for (goal, decision) in decisions {
                    match decision {
                        _ if !self.is_open(goal) => {}
                        Decision::Unreachable => self.statuses[goal] = Status::Unreachable,
                        Decision::Reached(_) if self.left <= 0 || self.budget.is_cancelled() => {}
                        Decision::Reached(witness) => {
                            // Of the jobs that ran together, only the first to be refuted refines a goal.
                            let may_refine = self.abstractions[goal] == abstractions_before[goal];
                            self.concretize(goal, abstraction, &witness, may_refine);
                        }
                    }
                }
            }
        }
    }

    fn note_depths(&mut self, assignment: &Assignment) {
        let Some(model) = model_of(&self.models, assignment.abstraction) else { return };
        let rounds = |depth: Depth| depth.scans * depth.rounds as usize;
        for &Task { goal, .. } in &assignment.tasks {
            let depth = Depth { scans: model.depth(goal), rounds: model.abstraction.rounds_in_a_frame };
            if let Status::Unknown(known) = &mut self.statuses[goal]
                && rounds(depth) > rounds(*known)
            {
                *known = depth;
            }
        }
    }

    /// Replays an engine's witness. A spurious one refines the goal's abstraction, and seeds the explorer.
    fn concretize(&mut self, goal: GoalId, abstraction: Abstraction, witness: &Witness, may_refine: bool) {
        let Some(model) = model_of(&self.models, abstraction) else { return };
        let (candidates, before) = (model.encoding.candidates(witness), self.budget.spent());
        self.budget.spend(witness.len() * model.encoding.system.circuit.nodes().len() / 32);
        let likeliest = candidates.first().cloned().unwrap_or_default();
        let found = match self.start.confirm(&self.problem.goals[goal], candidates, &self.budget) {
            Ok(rows) => vec![Found { goal, rows }],
            Err(spurious) => {
                if may_refine && let Some(Abstraction { rounds_in_a_frame, .. }) = self.abstractions[goal] {
                    let refined = strategy::refine(self.problem, goal, model, witness, &spurious);
                    self.abstractions[goal] = refined.map(|it| Abstraction { rounds_in_a_frame, ..it });
                }
                self.explorer.follow(goal, likeliest, &self.open, &self.budget)
            }
        };
        self.left -= self.budget.spent() - before;
        self.accept(found);
    }

    /// A run that will be shown also goes to be minimized.
    fn accept(&mut self, found: Vec<Found>) {
        for Found { goal, rows } in found {
            if self.is_open(goal) {
                if (self.is_shown)(goal) {
                    let (abstraction, ranges) = (self.abstractions[goal], self.ranges.clone());
                    (self.send_to_minimize)(Counterexample { goal, rows: rows.clone(), abstraction, ranges });
                }
                self.statuses[goal] = Status::Reached(rows);
            }
        }
    }

    fn is_open(&self, goal: GoalId) -> bool {
        matches!(self.statuses[goal], Status::Unknown(_))
    }

    fn drop_decided(&mut self) {
        self.open.retain(|&goal| matches!(self.statuses[goal], Status::Unknown(_)));
    }
}
