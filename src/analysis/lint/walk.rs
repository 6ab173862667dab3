//! A seeded walk through a chart on the simulator, which steers the inputs towards its transitions.
//!
//! Logic alone cannot tell whether interlocked grafcets ever meet. What a walk sees, under the `assume`
//! lines, does happen; what it misses is not reported.

use super::facts::{Facts, Giver, Moment, Together, Writer, each_read, evaluate};
use super::scene::{Knowledge, Scene};
use crate::front::chart::{Evolution, Expr, MemoryKind, Order, Role, StepId, TransitionId, VarId};
use crate::run::sim::{Machine, Simulator};
use fastrand::Rng;
use rustc_hash::FxHashMap;

/// In steps, transitions and operands visited.
const WORK: usize = 4_000_000;
const SCANS_PER_TRANSITION: usize = 80;
/// A walk starts afresh after this many scans that changed no step.
const PATIENCE: usize = 16;

/// Conditions worth making true together, while some steps are active.
pub(super) struct Goal<'c> {
    pub steps: Vec<StepId>,
    pub conditions: Vec<&'c Expr>,
}

/// One round of a walk. The start of the chart is a round too.
pub(super) struct Seen<'c> {
    pub cleared: Vec<TransitionId>,
    /// The stored actions that ran, in order, each with what it would store after the round.
    pub writes: Vec<(Writer<'c>, i32)>,
    /// The orders in force after it, grafcet by grafcet.
    pub orders: Vec<(Giver, &'c Order)>,
}

struct Walk<'f> {
    facts: &'f Facts<'f>,
    together: &'f Together<'f>,
    goals: Vec<Goal<'f>>,
    /// How often each goal was aimed at, and inputs that meet it.
    attempts: Vec<usize>,
    recipes: FxHashMap<usize, Vec<(VarId, i32)>>,
    switches: Vec<VarId>,
    waits: Vec<u64>,
    size: usize,
    work_left: usize,
    rng: Rng,
}

/// Shows the rounds of each scan to `watch`, which may refuse the scan: the walk then goes another way.
pub(super) fn walk<'f>(
    facts: &'f Facts<'f>,
    together: &'f Together<'f>,
    goals: Vec<Goal<'f>>,
    mut watch: impl FnMut(&[Seen<'f>]) -> bool,
) {
    let mut walk = Walk::new(facts, together, goals);
    let fresh = Simulator::new(facts.chart);
    let (mut simulator, mut time, mut idle) = (fresh.clone(), 0, 0);
    for _ in 0..SCANS_PER_TRANSITION * (4 + facts.chart.transitions.len()) {
        if !walk.afford() {
            return;
        }
        let mut trial = simulator.clone();
        walk.steer(&mut trial, time == 0);
        idle += 1;
        if walk.scan(&mut trial, time).is_some_and(|rounds| watch(&rounds)) {
            idle = if trial.situation() == simulator.situation() { idle } else { 0 };
            simulator = trial;
            time += walk.rng.choice(&walk.waits).filter(|_| walk.rng.bool()).map_or(10, |wait| wait + 1);
        }
        if idle > PATIENCE {
            (simulator, time, idle) = (fresh.clone(), 0, 0);
        }
    }
}

impl<'f> Walk<'f> {
    fn new(facts: &'f Facts<'f>, together: &'f Together<'f>, more: Vec<Goal<'f>>) -> Self {
        let chart = facts.chart;
        let mut goals =
            vec![Goal { steps: Vec::new(), conditions: facts.assumptions.all.iter().map(|it| it.condition).collect() }];
        goals.extend(
            chart.transitions.iter().map(|it| Goal { steps: it.from.clone(), conditions: vec![&it.receptivity] }),
        );
        for (id, step) in chart.steps.iter().enumerate() {
            goals.extend(step.on_event.iter().map(|(event, _)| Goal { steps: vec![id], conditions: vec![event] }));
        }
        goals.extend(chart.pre.iter().map(|line| Goal { steps: Vec::new(), conditions: vec![&line.condition] }));
        goals.extend(more);

        let mut size = chart.steps.len() + chart.variables.len() + chart.memories.len() + goals.len();
        let stores = (0..chart.variables.len()).flat_map(|id| facts.values.stores(id)).map(|store| &store.value);
        let conditions = facts.values.drivers.iter().flatten().map(|(_, action)| &action.condition);
        for expr in goals.iter().flat_map(|goal| goal.conditions.iter().copied()).chain(stores).chain(conditions) {
            each_read(chart, expr, &mut |leaf| {
                size += match leaf {
                    Expr::Grafcet(id) => chart.grafcets[*id].steps.len(),
                    Expr::Macro(id) => chart.macros[*id].steps.len(),
                    _ => 1,
                }
            });
        }
        let waits = chart.memories.iter().filter_map(|memory| match memory.kind {
            MemoryKind::Delay { on, off } => Some(on.max(off).into()),
            _ => None,
        });
        Walk {
            facts,
            together,
            attempts: vec![0; goals.len()],
            goals,
            recipes: FxHashMap::default(),
            switches: chart.with_role(Role::Input).filter(|&id| !chart.variables[id].is_integer()).collect(),
            waits: waits.collect(),
            size,
            work_left: WORK,
            rng: Rng::with_seed(1),
        }
    }

    /// Pays for one pass over the chart.
    fn afford(&mut self) -> bool {
        self.work_left = self.work_left.saturating_sub(self.size);
        self.work_left > 0
    }

    fn steer(&mut self, simulator: &mut Simulator, is_first: bool) {
        if let Some(&switch) = self.rng.choice(&self.switches).filter(|_| self.rng.bool()) {
            simulator.set_input(switch, simulator.values()[switch] ^ 1);
        }
        if is_first {
            self.aim(simulator, 0, false);
        }
        let situation = simulator.situation();
        let open: Vec<usize> =
            (0..self.goals.len()).filter(|&goal| self.goals[goal].steps.iter().all(|&step| situation[step])).collect();
        for _ in 0..self.rng.usize(1..=3) {
            // Favouring what was seldom tried keeps an emergency stop from ending every run early.
            let drawn = [(); 2].map(|()| open[self.rng.usize(..open.len())]);
            let goal = drawn[usize::from(self.attempts[drawn[1]] < self.attempts[drawn[0]])];
            // An edge needs the opposite first.
            let is_opposite = self.rng.u8(..5) == 0;
            self.aim(simulator, goal, is_opposite);
        }
    }

    fn aim(&mut self, simulator: &mut Simulator, goal: usize, is_opposite: bool) {
        self.attempts[goal] += 1;
        let recipe = self.recipes.entry(goal).or_insert_with(|| {
            let mut scene = Scene::new(self.facts, self.together, Knowledge::Values);
            let bits: Vec<_> = self.goals[goal].conditions.iter().map(|condition| scene.truth(condition, 0)).collect();
            if scene.is_possible(&bits) { scene.inputs() } else { Vec::new() }
        });
        recipe.iter().for_each(|&(input, value)| simulator.set_input(input, value ^ i32::from(is_opposite)));
    }

    /// `None` if the scan does not settle, or breaks an assumption.
    fn scan(&mut self, simulator: &mut Simulator, time: u64) -> Option<Vec<Seen<'f>>> {
        let chart = self.facts.chart;
        let (mut image, mut values) = (simulator.situation().raw.to_vec(), Vec::new());
        simulator.begin_scan(time);
        let lines: Vec<bool> = chart.pre.iter().map(|line| simulator.holds(&line.condition)).collect();
        let mut rounds = Vec::new();
        if time == 0 {
            rounds.push(self.observe(simulator, &image, None, &vec![false; lines.len()]));
        }
        let is_single = chart.evolution == Evolution::Scan;
        loop {
            if rounds.len() > chart.round_limit().min(30 + chart.transitions.len() as u32) as usize || !self.afford() {
                return None;
            }
            simulator.situation().raw.clone_into(&mut image);
            simulator.values().raw.clone_into(&mut values);
            let is_busy = simulator.round();
            let values = Some(&values[..]).filter(|_| is_busy && !(is_single && time == 0));
            rounds.push(self.observe(simulator, &image, values, &lines));
            if !is_busy || is_single {
                break;
            }
        }
        simulator.end_scan();
        self.facts.assumptions.all.iter().all(|it| simulator.holds(it.condition)).then_some(rounds)
    }

    /// What happened since the steps were `image`. Without the `values` of that time, nothing cleared.
    fn observe(&self, simulator: &Simulator, image: &[bool], values: Option<&[i32]>, lines: &[bool]) -> Seen<'f> {
        let (chart, links, next) = (self.facts.chart, &self.facts.links, &simulator.situation().raw);
        let any_active = |steps: &[StepId]| steps.iter().any(|&step| image[step]).into();
        let leaf = |leaf: &Expr| match *leaf {
            Expr::Var(id) => values.map(|values| values[id]),
            Expr::Step(id) => Some(image[id].into()),
            Expr::Grafcet(id) => Some(any_active(&chart.grafcets[id].steps)),
            Expr::Macro(id) => Some(any_active(&chart.macros[id].steps)),
            _ => Some(simulator.evaluate(leaf)),
        };
        let held = |expr: &Expr| values.is_some() && evaluate(expr, &leaf) == Some(1);
        let gives = |giver: Giver, situation: &[bool]| match giver {
            Giver::Step(step) => situation[step],
            Giver::Line(line) => lines[line],
        };
        let (mut cleared, mut orders, mut writers) = (Vec::new(), Vec::new(), Vec::new());
        for (grafcet, given) in chart.grafcets.iter().zip(&links.orders) {
            if grafcet.enclosed_by.is_none_or(|step| next[step]) {
                orders.extend(given.iter().filter(|(giver, _)| gives(*giver, next)));
            }
            if grafcet.enclosed_by.is_none_or(|step| image[step] && next[step])
                && !given.iter().any(|(giver, _)| gives(*giver, image) || gives(*giver, next))
            {
                cleared.extend(grafcet.transitions.iter().filter(|&&id| {
                    chart.transitions[id].from.iter().all(|&step| image[step])
                        && held(&chart.transitions[id].receptivity)
                }));
            }
        }
        cleared
            .iter()
            .for_each(|&id| writers.extend(Writer::all(Moment::Clearing(id), &chart.transitions[id].actions)));
        for (id, step) in chart.steps.iter().enumerate().filter(|(id, _)| image[*id] || next[*id]) {
            let events = step.on_event.iter().filter(|(event, _)| image[id] && held(event));
            writers.extend(events.map(|(_, store)| Writer { moment: Moment::Event(id), store }));
            match (image[id], next[id]) {
                (true, false) => writers.extend(Writer::all(Moment::Exit(id), &step.on_exit)),
                (false, true) => writers.extend(Writer::all(Moment::Entry(id), &step.on_entry)),
                _ => {}
            }
        }
        writers.sort_by_key(|writer| writer.moment);
        let writes = writers.into_iter().map(|writer| (writer, simulator.evaluate(&writer.store.value))).collect();
        Seen { cleared, writes, orders }
    }
}
