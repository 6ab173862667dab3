//! Property-directed reachability (Bradley's IC3): builds an invariant from small lemmas.
//!
//! Level n holds every state that n frames can reach. Lemmas say nothing of a goal, so all goals share them.

use super::{Spent, System, Witness, is_possible};
use crate::analysis::logic::{Bit, Budget, Circuit, Node, Solver};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A set of states: some latches with their values, sorted. A lemma is a cube that is not reached.
type Cube = Vec<Bit>;

/// A solver slows down as the clauses of past questions pile up.
const QUESTIONS_FOR_ONE_SOLVER: usize = 400;
const MOST_OBLIGATIONS: usize = 50_000;
/// How many states in the way of a wider lemma are themselves blocked, and how many literals may resist.
const MOST_OBSTACLES: usize = 2;
const MOST_REFUSALS: usize = 5;

/// States that lead to the goal.
struct Obligation {
    cube: Cube,
    inputs: Vec<bool>,
    leads_to: Option<usize>,
}

pub(crate) struct Induction<'b> {
    budget: Budget<'b>,
    system: System,
    solver: Solver<'b>,
    questions: usize,
    /// The lemmas that hold up to each level, and the bit that switches them on. Level 0 is the start.
    levels: Vec<(Vec<Cube>, Bit)>,
    invariant: Vec<Cube>,
    lowest_changed: usize,
    /// For each goal, the levels that exclude it.
    pub cleared: Vec<usize>,
    /// For each node: the next value if it is a latch, when `lift` last met it, and in how many lemmas it stood.
    nexts: Vec<Option<Bit>>,
    visits: (Vec<u32>, u32),
    activity: Vec<u32>,
}

fn holds_the_start(cube: &[Bit]) -> bool {
    cube.iter().all(|bit| bit.is_negated())
}

fn contains(wider: &[Bit], cube: &[Bit]) -> bool {
    wider.len() <= cube.len() && wider.iter().all(|bit| cube.binary_search(bit).is_ok())
}

fn forbid(solver: &mut Solver, circuit: &Circuit, cube: &[Bit], switch: Bit) {
    solver.require_any(circuit, &cube.iter().chain([&switch]).map(|&bit| !bit).collect::<Vec<_>>());
}

impl<'b> Induction<'b> {
    pub fn new(system: &System, budget: &Budget<'b>) -> Self {
        let (mut system, nodes) = (system.clone(), system.circuit.nodes().len());
        let mut nexts = vec![None; nodes];
        system.latches.iter().for_each(|&(latch, next)| nexts[latch.node()] = Some(next));
        let start = (system.latches.iter().map(|&(latch, _)| vec![latch]).collect(), system.circuit.free());
        Induction {
            budget: budget.clone(),
            solver: Solver::new(budget),
            questions: QUESTIONS_FOR_ONE_SOLVER,
            levels: vec![start],
            invariant: Vec::new(),
            lowest_changed: 1,
            cleared: vec![0; system.goals.len()],
            nexts,
            visits: (vec![0; nodes], 0),
            activity: vec![0; nodes],
            system,
        }
    }

    /// Takes cubes that are known to be never reached.
    pub fn exclude(&mut self, cubes: Vec<Cube>) {
        self.invariant.extend(cubes);
        (self.questions, self.lowest_changed) = (QUESTIONS_FOR_ONE_SOLVER, 1);
    }

    /// Returns a run that reaches the goal, or none if there is none.
    pub fn decide(&mut self, goal: usize) -> Result<Option<Witness>, Spent> {
        let reached = self.system.goals[goal];
        loop {
            let level = self.cleared[goal] + 1;
            while self.levels.len() <= level + 1 {
                let (below, switch) = (self.levels[self.levels.len() - 1].1, self.system.circuit.free());
                self.solver.require_any(&self.system.circuit, &[!below, switch]);
                self.levels.push((Vec::new(), switch));
            }
            while self.ask(level, &[], &[reached])? {
                let first = self.lift(&[reached], None);
                if let Some(witness) = self.block(first, level)? {
                    return Ok(Some(witness));
                }
            }
            if self.propagate(level)? {
                return Ok(None);
            }
            self.cleared[goal] = level;
        }
    }

    fn renew_solver(&mut self) {
        (self.solver, self.questions) = (Solver::for_easy_questions(&self.budget), 0);
        let circuit = &self.system.circuit;
        self.invariant.iter().for_each(|cube| forbid(&mut self.solver, circuit, cube, Bit::TRUE));
        for (level, (cubes, switch)) in self.levels.iter().enumerate() {
            cubes.iter().for_each(|cube| forbid(&mut self.solver, circuit, cube, *switch));
            self.levels
                .get(level + 1)
                .into_iter()
                .for_each(|(_, above)| self.solver.require_any(circuit, &[!*switch, *above]));
        }
    }

    /// Whether a state of this level, outside a cube unless that is empty, can make all of `bits` true.
    fn ask(&mut self, level: usize, outside: &[Bit], bits: &[Bit]) -> Result<bool, Spent> {
        if self.questions >= QUESTIONS_FOR_ONE_SOLVER {
            self.renew_solver();
        }
        self.questions += usize::from(!outside.is_empty());
        let all: Vec<Bit> = [self.levels[level].1].into_iter().chain(bits.iter().copied()).collect();
        is_possible(self.solver.solve_outside(&self.system.circuit, outside, &all))
    }

    fn next(&self, bit: Bit) -> Bit {
        self.nexts[bit.node()].expect("a latch").negated_if(bit.is_negated())
    }

    fn entry(&self, cube: &[Bit]) -> Vec<Bit> {
        [self.system.constraint].into_iter().chain(cube.iter().map(|&bit| self.next(bit))).collect()
    }

    /// If the level below cannot enter the cube, returns a cube as wide or wider that it cannot enter either.
    fn unreached(&mut self, cube: &[Bit], level: usize) -> Result<Option<Cube>, Spent> {
        // The solver's reason tends to use the first literals that it is given.
        let mut favoured = cube.to_vec();
        favoured.sort_by_key(|bit| Reverse(self.activity[bit.node()]));
        if self.ask(level - 1, cube, &self.entry(&favoured))? {
            return Ok(None);
        }
        let mut core: Cube = cube.iter().copied().filter(|&bit| self.solver.was_needed(self.next(bit))).collect();
        if holds_the_start(&core) {
            core.extend(cube.iter().find(|bit| !bit.is_negated()));
            core.sort_unstable();
        }
        Ok(Some(core))
    }

    /// Keeps, of the solver's answer, only the latches that make `bits` true under its inputs.
    fn lift(&mut self, bits: &[Bit], leads_to: Option<usize>) -> Obligation {
        let (visits, now) = (&mut self.visits.0, self.visits.1 + 1);
        let (nodes, mut cube, mut pending) = (self.system.circuit.nodes(), Vec::new(), bits.to_vec());
        while let Some(bit) = pending.pop() {
            if std::mem::replace(&mut visits[bit.node()], now) == now {
                continue;
            }
            self.budget.spend(1);
            match nodes[bit.node()] {
                Node::And(a, b) if !bit.is_negated() => pending.extend([a, b]),
                Node::And(a, b) => {
                    let is_free = |it: Bit| {
                        visits[it.node()] == now
                            || (matches!(nodes[it.node()], Node::Free) && self.nexts[it.node()].is_none())
                    };
                    let is_true = |it: Bit| self.solver.gate_value(&self.system.circuit, it);
                    pending.push(if is_true(a) || (is_free(b) && !is_true(b)) { !b } else { !a });
                }
                _ => cube.extend(self.nexts[bit.node()].map(|_| bit)),
            }
        }
        self.visits.1 = now;
        cube.sort_unstable();
        Obligation {
            cube,
            inputs: self.system.inputs.iter().map(|&input| self.solver.value(input)).collect(),
            leads_to,
        }
    }

    fn block(&mut self, first: Obligation, top: usize) -> Result<Option<Witness>, Spent> {
        let (mut all, mut queue) = (vec![first], BinaryHeap::from([(Reverse(top), 0)]));
        while let Some((Reverse(level), index)) = queue.pop() {
            let cube = all[index].cube.clone();
            if holds_the_start(&cube) {
                let chain = std::iter::successors(Some(index), |&index| all[index].leads_to);
                return Ok(Some(chain.map(|index| all[index].inputs.clone()).collect()));
            }
            if all.len() > MOST_OBLIGATIONS {
                return Err(Spent);
            }
            let known =
                (level..self.levels.len()).rev().find(|&at| self.levels[at].0.iter().any(|it| contains(it, &cube)));
            let blocked_up_to = match known {
                Some(at) => at,
                None => match self.unreached(&cube, level)? {
                    Some(core) => self.learn(core, level, true)?,
                    None => {
                        all.push(self.lift(&self.entry(&cube), Some(index)));
                        queue.extend([(Reverse(level), index), (Reverse(level - 1), all.len() - 1)]);
                        continue;
                    }
                },
            };
            queue.extend((blocked_up_to < top).then_some((Reverse(blocked_up_to + 1), index)));
        }
        Ok(None)
    }

    /// Widens a cube that is unreached at `level`, and records it as high as it holds. Returns that level.
    fn learn(&mut self, mut cube: Cube, mut level: usize, blocks_obstacles: bool) -> Result<usize, Spent> {
        let (mut order, mut refusals) = (cube.clone(), 0);
        order.sort_by_key(|bit| self.activity[bit.node()]);
        // A lemma of the level below is likely to hold here too, so its literals are kept.
        if level > 1
            && let Some(parent) = self.levels[level - 1].0.iter().find(|it| contains(it, &cube))
        {
            order.retain(|bit| !parent.contains(bit));
        }
        for bit in order {
            let wider: Cube = cube.iter().copied().filter(|&other| other != bit).collect();
            if wider.len() < cube.len() && refusals < MOST_REFUSALS {
                match self.try_wider(&wider, level, blocks_obstacles)? {
                    Some(core) => cube = core,
                    None => refusals += 1,
                }
            }
        }
        while level + 1 < self.levels.len() {
            let Some(core) = self.unreached(&cube, level + 1)? else { break };
            (cube, level) = (core, level + 1);
        }
        cube.iter().for_each(|bit| self.activity[bit.node()] += 1);
        self.record(cube, level);
        self.lowest_changed = self.lowest_changed.min(level);
        Ok(level)
    }

    fn try_wider(&mut self, cube: &[Bit], level: usize, blocks_obstacles: bool) -> Result<Option<Cube>, Spent> {
        for obstacles in (0..=MOST_OBSTACLES).take_while(|_| !holds_the_start(cube)) {
            let core = self.unreached(cube, level)?;
            if core.is_some() || !blocks_obstacles || level == 1 || obstacles == MOST_OBSTACLES {
                return Ok(core);
            }
            let obstacle = self.lift(&self.entry(cube), None).cube;
            let core = if holds_the_start(&obstacle) { None } else { self.unreached(&obstacle, level - 1)? };
            let Some(core) = core else { break };
            self.learn(core, level - 1, false)?;
        }
        Ok(None)
    }

    fn record(&mut self, cube: Cube, level: usize) {
        for (cubes, _) in &mut self.levels[1..=level] {
            self.budget.spend(cubes.len() / 8);
            cubes.retain(|other| !contains(&cube, other));
        }
        forbid(&mut self.solver, &self.system.circuit, &cube, self.levels[level].1);
        self.levels[level].0.push(cube);
    }

    /// Lifts lemmas. Returns whether two levels up to `top` have become equal, and so hold every reachable state.
    fn propagate(&mut self, top: usize) -> Result<bool, Spent> {
        for level in 1..=top {
            if level >= self.lowest_changed.min(top) {
                for cube in self.levels[level].0.clone() {
                    if self.levels[level].0.contains(&cube) && !self.ask(level, &[], &self.entry(&cube))? {
                        self.record(cube, level + 1);
                    }
                }
            }
            if self.levels[level].0.is_empty() {
                self.invariant.extend(self.levels[level..].iter_mut().flat_map(|(cubes, _)| std::mem::take(cubes)));
                self.questions = QUESTIONS_FOR_ONE_SOLVER;
                return Ok(true);
            }
        }
        self.lowest_changed = top + 1;
        Ok(false)
    }
}
