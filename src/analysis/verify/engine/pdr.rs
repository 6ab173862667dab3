//! Property-directed reachability (PDR, Bradley's IC3): builds an inductive invariant from small lemmas.
//!
//! Level n over-approximates the states that n frames can reach. (The papers call it a frame; here that
//! is a tick of the circuit.) A state of the top level that meets the goal is a proof obligation. Either
//! its predecessors lead back to the start, which gives a witness, or it is blocked and generalized into
//! a lemma. When two levels become equal, they are an invariant.
//!
//! In a ring of three steps with one token, blocking `X1 . X2` needs `X0 . X1` blocked, and that needs
//! `X2 . X0`: the three lemmas then prove each other. Lemmas say nothing of a goal, so all goals share them.

use super::{Decision, GoalId, Latch, OutOfBudget, System, Witness, is_possible};
use crate::analysis::logic::{Bit, Budget, Circuit, Node, Solver};
use crate::base::id::{TiVec, ti_vec};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A set of states: some latches with their values, sorted. A lemma is a cube that is not reached.
type Cube = Vec<Bit>;

/// A solver slows down as the clauses of past questions pile up.
const QUESTIONS_FOR_ONE_SOLVER: usize = 400;
const MOST_OBLIGATIONS: usize = 50_000;
/// How many counterexamples to generalization (CTGs) are themselves blocked, and how many literals may resist dropping.
const MOST_CTGS: usize = 2;
const MOST_FAILED_DROPS: usize = 5;

/// States that lead to the goal.
struct Obligation {
    cube: Cube,
    inputs: Vec<bool>,
    leads_to: Option<usize>,
}

struct Level {
    /// Those that are known to hold up to this level and no further.
    lemmas: Vec<Cube>,
    /// The activation literal of these lemmas, which implies that of the level above.
    switch: Bit,
}

pub(crate) struct Pdr<'b> {
    budget: Budget<'b>,
    system: System,
    solver: Solver<'b>,
    questions: usize,
    /// Level 0 is the initial state.
    levels: Vec<Level>,
    invariant: Vec<Cube>,
    lowest_changed: usize,
    /// For each goal, the levels that exclude it.
    pub safe_depth: TiVec<GoalId, usize>,
    /// For each node, its next value if it is a latch.
    nexts: Vec<Option<Bit>>,
    /// How often `lift` has run, and for each node the last of those runs that met it.
    lifts: u32,
    last_lift: Vec<u32>,
    /// For each node, in how many lemmas it has stood.
    activity: Vec<u32>,
}

fn has_initial_state(cube: &[Bit]) -> bool {
    cube.iter().all(|bit| bit.is_negated())
}

fn subsumes(wider: &[Bit], cube: &[Bit]) -> bool {
    wider.len() <= cube.len() && wider.iter().all(|bit| cube.binary_search(bit).is_ok())
}

fn forbid(solver: &mut Solver, circuit: &Circuit, cube: &[Bit], switch: Bit) {
    solver.require_any(circuit, &cube.iter().chain([&switch]).map(|&bit| !bit).collect::<Vec<_>>());
}

impl<'b> Pdr<'b> {
    pub fn new(system: &System, budget: &Budget<'b>) -> Self {
        let (mut system, nodes) = (system.clone(), system.circuit.nodes().len());
        let mut nexts = vec![None; nodes];
        system.latches.iter().for_each(|&Latch { bit, next }| nexts[bit.node()] = Some(next));
        let start = Level {
            lemmas: system.latches.iter().map(|latch| vec![latch.bit]).collect(),
            switch: system.circuit.free(),
        };
        Pdr {
            budget: budget.clone(),
            solver: Solver::new(budget),
            questions: QUESTIONS_FOR_ONE_SOLVER,
            levels: vec![start],
            invariant: Vec::new(),
            lowest_changed: 1,
            safe_depth: ti_vec![0; system.goals.len()],
            nexts,
            lifts: 0,
            last_lift: vec![0; nodes],
            activity: vec![0; nodes],
            system,
        }
    }

    /// Takes cubes that are known to be never reached.
    pub fn exclude(&mut self, cubes: Vec<Cube>) {
        self.invariant.extend(cubes);
        (self.questions, self.lowest_changed) = (QUESTIONS_FOR_ONE_SOLVER, 1);
    }

    /// Goes on from where the last call stopped.
    pub fn decide(&mut self, goal: GoalId) -> Result<Decision, OutOfBudget> {
        let reached = self.system.goals[goal];
        loop {
            let level = self.safe_depth[goal] + 1;
            while self.levels.len() <= level + 1 {
                let (below, switch) = (self.levels[self.levels.len() - 1].switch, self.system.circuit.free());
                self.solver.require_any(&self.system.circuit, &[!below, switch]);
                self.levels.push(Level { lemmas: Vec::new(), switch });
            }
            while self.ask(level, &[], &[reached])? {
                let first = self.lift(&[reached], None);
                if let Some(witness) = self.block(first, level)? {
                    return Ok(Decision::Reached(witness));
                }
            }
            if self.propagate(level)? {
                return Ok(Decision::Unreachable);
            }
            self.safe_depth[goal] = level;
        }
    }

    fn renew_solver(&mut self) {
        (self.solver, self.questions) = (Solver::for_easy_questions(&self.budget), 0);
        let circuit = &self.system.circuit;
        self.invariant.iter().for_each(|cube| forbid(&mut self.solver, circuit, cube, Bit::TRUE));
        for (index, level) in self.levels.iter().enumerate() {
            level.lemmas.iter().for_each(|cube| forbid(&mut self.solver, circuit, cube, level.switch));
            if let Some(above) = self.levels.get(index + 1) {
                self.solver.require_any(circuit, &[!level.switch, above.switch]);
            }
        }
    }

    /// Whether a state of this level, outside a cube unless that is empty, can make all of `bits` true.
    fn ask(&mut self, level: usize, outside: &[Bit], bits: &[Bit]) -> Result<bool, OutOfBudget> {
        if self.questions >= QUESTIONS_FOR_ONE_SOLVER {
            self.renew_solver();
        }
        self.questions += usize::from(!outside.is_empty());
        let all: Vec<Bit> = [self.levels[level].switch].into_iter().chain(bits.iter().copied()).collect();
        is_possible(self.solver.solve_outside(&self.system.circuit, outside, &all))
    }

    fn next(&self, bit: Bit) -> Bit {
        self.nexts[bit.node()].expect("a latch").negated_if(bit.is_negated())
    }

    /// What a state must make true for its successor to be in the cube.
    fn entry(&self, cube: &[Bit]) -> Vec<Bit> {
        [self.system.constraint].into_iter().chain(cube.iter().map(|&bit| self.next(bit))).collect()
    }

    /// Relative induction. If the level below cannot enter the cube,
    /// returns a cube as wide or wider that it cannot enter either.
    fn blocked_core(&mut self, cube: &[Bit], level: usize) -> Result<Option<Cube>, OutOfBudget> {
        // The unsatisfiable core tends to use the first literals that it is given.
        let mut favoured = cube.to_vec();
        favoured.sort_by_key(|bit| Reverse(self.activity[bit.node()]));
        if self.ask(level - 1, cube, &self.entry(&favoured))? {
            return Ok(None);
        }
        let mut core: Cube = cube.iter().copied().filter(|&bit| self.solver.is_in_core(self.next(bit))).collect();
        if has_initial_state(&core) {
            core.extend(cube.iter().find(|bit| !bit.is_negated()));
            core.sort_unstable();
        }
        Ok(Some(core))
    }

    /// Keeps, of the solver's answer, only the latches that make `bits` true under its inputs.
    fn lift(&mut self, bits: &[Bit], leads_to: Option<usize>) -> Obligation {
        let (visits, now) = (&mut self.last_lift, self.lifts + 1);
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
        self.lifts = now;
        cube.sort_unstable();
        Obligation {
            cube,
            inputs: self.system.inputs.iter().map(|&input| self.solver.value(input)).collect(),
            leads_to,
        }
    }

    /// Blocks an obligation at level `top`, and its predecessors below, unless they lead back to the start.
    fn block(&mut self, first: Obligation, top: usize) -> Result<Option<Witness>, OutOfBudget> {
        let (mut all, mut queue) = (vec![first], BinaryHeap::from([(Reverse(top), 0)]));
        while let Some((Reverse(level), index)) = queue.pop() {
            let cube = all[index].cube.clone();
            if has_initial_state(&cube) {
                let chain = std::iter::successors(Some(index), |&index| all[index].leads_to);
                return Ok(Some(chain.map(|index| all[index].inputs.clone()).collect()));
            }
            if all.len() > MOST_OBLIGATIONS {
                return Err(OutOfBudget);
            }
            let known = (level..self.levels.len())
                .rev()
                .find(|&at| self.levels[at].lemmas.iter().any(|it| subsumes(it, &cube)));
            let blocked_up_to = match known {
                Some(at) => at,
                None => match self.blocked_core(&cube, level)? {
                    Some(core) => self.generalize(core, level, true)?,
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

    /// Generalizes a cube that is blocked at `level`, and records it as high as it holds. Returns that level.
    fn generalize(&mut self, mut cube: Cube, mut level: usize, blocks_ctgs: bool) -> Result<usize, OutOfBudget> {
        let (mut order, mut failed_drops) = (cube.clone(), 0);
        order.sort_by_key(|bit| self.activity[bit.node()]);
        // A lemma of the level below is likely to hold here too, so its literals are kept.
        if level > 1
            && let Some(parent) = self.levels[level - 1].lemmas.iter().find(|it| subsumes(it, &cube))
        {
            order.retain(|bit| !parent.contains(bit));
        }
        for bit in order {
            let wider: Cube = cube.iter().copied().filter(|&other| other != bit).collect();
            if wider.len() < cube.len() && failed_drops < MOST_FAILED_DROPS {
                match self.try_to_block(&wider, level, blocks_ctgs)? {
                    Some(core) => cube = core,
                    None => failed_drops += 1,
                }
            }
        }
        while level + 1 < self.levels.len() {
            let Some(core) = self.blocked_core(&cube, level + 1)? else { break };
            (cube, level) = (core, level + 1);
        }
        cube.iter().for_each(|bit| self.activity[bit.node()] += 1);
        self.record(cube, level);
        self.lowest_changed = self.lowest_changed.min(level);
        Ok(level)
    }

    fn try_to_block(&mut self, cube: &[Bit], level: usize, blocks_ctgs: bool) -> Result<Option<Cube>, OutOfBudget> {
        for ctgs in (0..=MOST_CTGS).take_while(|_| !has_initial_state(cube)) {
            let core = self.blocked_core(cube, level)?;
            if core.is_some() || !blocks_ctgs || level == 1 || ctgs == MOST_CTGS {
                return Ok(core);
            }
            let ctg = self.lift(&self.entry(cube), None).cube;
            let core = if has_initial_state(&ctg) { None } else { self.blocked_core(&ctg, level - 1)? };
            let Some(core) = core else { break };
            self.generalize(core, level - 1, false)?;
        }
        Ok(None)
    }

    fn record(&mut self, cube: Cube, level: usize) {
        for Level { lemmas: cubes, .. } in &mut self.levels[1..=level] {
            self.budget.spend(cubes.len() / 8);
            cubes.retain(|other| !subsumes(&cube, other));
        }
        forbid(&mut self.solver, &self.system.circuit, &cube, self.levels[level].switch);
        self.levels[level].lemmas.push(cube);
    }

    /// Pushes lemmas up. Returns whether two levels up to `top` have become equal, and so hold every reachable state.
    fn propagate(&mut self, top: usize) -> Result<bool, OutOfBudget> {
        for level in 1..=top {
            if level >= self.lowest_changed.min(top) {
                for cube in self.levels[level].lemmas.clone() {
                    if self.levels[level].lemmas.contains(&cube) && !self.ask(level, &[], &self.entry(&cube))? {
                        self.record(cube, level + 1);
                    }
                }
            }
            if self.levels[level].lemmas.is_empty() {
                self.invariant.extend(self.levels[level..].iter_mut().flat_map(|it| std::mem::take(&mut it.lemmas)));
                self.questions = QUESTIONS_FOR_ONE_SOLVER;
                return Ok(true);
            }
        }
        self.lowest_changed = top + 1;
        Ok(false)
    }
}
