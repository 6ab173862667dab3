//! Satisfiability of one small circuit, within a work budget that a whole file shares.
//!
//! Most questions, such as "can `a` and `b` both be true?", have many models, so 64 random assignments
//! are simulated first. Only if none fits is the solver started, with budgets that grow.

use crate::analysis::logic::{Answer, Bit, Budget, Circuit, Node, Solver};
use std::cell::Cell;

/// The work that each checker has to itself, so that a hard question elsewhere costs an easy one nothing.
const OWN_WORK: usize = 6_000;
/// The work that all the checkers of a file share, and the most of it that one may take.
const SHARED_WORK: usize = 8_000_000;
const LARGEST_SHARE: usize = 2_500_000;
/// The solver gets each of these budgets in turn.
const ATTEMPTS: [usize; 4] = [600, 6_000, 60_000, 600_000];
/// Past this many gates, each conflict costs far more than the solver counts, so it gets one attempt.
const LARGE_CIRCUIT: usize = 30_000;

/// One file's budget, in units of roughly one gate.
pub(super) struct SharedBudget {
    left: Cell<usize>,
    solver: Budget<'static>,
}

impl Default for SharedBudget {
    fn default() -> Self {
        SharedBudget { left: Cell::new(SHARED_WORK), solver: Budget::new(0, &|| false) }
    }
}

impl SharedBudget {
    /// Takes this much of the shared work, if it is there.
    pub fn afford(&self, work: usize) -> bool {
        self.left.get().checked_sub(work).map(|left| self.left.set(left)).is_some()
    }
}

pub(super) struct Checker<'e> {
    pub circuit: Circuit,
    budget: &'e SharedBudget,
    /// True in every answer.
    known: Bit,
    spent: usize,
    is_exhausted: bool,
    solver: Option<Solver<'e>>,
    /// The size that the circuit had at the solver's last question.
    loaded: usize,
    /// Each node's value under 64 assignments: random ones, or the solver's.
    samples: Vec<u64>,
    /// The assignment that gave the last answer.
    lane: Option<u32>,
    rng: fastrand::Rng,
}

impl<'e> Checker<'e> {
    pub fn new(budget: &'e SharedBudget) -> Self {
        Checker {
            circuit: Circuit::default(),
            budget,
            known: Bit::TRUE,
            spent: 0,
            is_exhausted: false,
            solver: None,
            loaded: 0,
            samples: Vec::new(),
            lane: None,
            rng: fastrand::Rng::with_seed(1),
        }
    }

    /// Once this has said no, the circuit may be wrong, and every answer is unknown.
    pub fn afford(&mut self, work: usize) -> bool {
        self.is_exhausted = self.is_exhausted || !self.pay(work);
        !self.is_exhausted
    }

    fn pay(&mut self, work: usize) -> bool {
        let total = self.spent + work;
        let paid = total <= OWN_WORK || (total <= LARGEST_SHARE && self.budget.afford(work));
        if paid {
            self.spent = total;
        }
        paid
    }

    pub fn require(&mut self, bit: Bit) {
        self.known = self.circuit.and(self.known, bit);
    }

    /// Whether all of `bits` can be true together.
    pub fn ask(&mut self, bits: &[Bit]) -> Answer {
        let goal = bits.iter().fold(self.known, |goal, &bit| self.circuit.and(goal, bit));
        let size = self.circuit.nodes().len();
        if !self.afford(bits.len() + size / 8) {
            return Answer::Unknown;
        }
        if goal == Bit::FALSE {
            return Answer::Impossible;
        }
        // Most questions have many answers, and guessing one is far cheaper than starting a solver.
        self.lane = self.guess(goal);
        if self.lane.is_some() {
            return Answer::Possible;
        }
        for attempt in ATTEMPTS.into_iter().take(if size > LARGE_CIRCUIT { 1 } else { ATTEMPTS.len() }) {
            let work = attempt + 8 * (size - self.loaded) + size / 2;
            if !self.pay(work) {
                break;
            }
            let budget = &self.budget.solver;
            budget.refill(work as i64);
            let solver = self.solver.get_or_insert_with(|| Solver::new(budget));
            self.loaded = size;
            // Loading may cost more than was paid for it, and must leave the attempt its work.
            solver.load(&self.circuit, goal);
            budget.refill(budget.left().max((attempt + size / 2) as i64));
            match solver.solve(&self.circuit, &[goal]) {
                Answer::Unknown => {}
                Answer::Impossible => return Answer::Impossible,
                Answer::Possible => {
                    let free: Vec<bool> = self.circuit.outputs().map(|bit| solver.value(bit)).collect();
                    self.compute_samples(|_, index| u64::from(free[index]));
                    self.lane = Some(0);
                    return Answer::Possible;
                }
            }
        }
        Answer::Unknown
    }

    fn guess(&mut self, goal: Bit) -> Option<u32> {
        let nodes = self.circuit.nodes();
        // A variable that is a factor of the goal has only one value worth trying.
        let mut needed = vec![None; nodes.len()];
        needed[goal.node()] = Some(!goal.is_negated());
        for index in (0..nodes.len()).rev() {
            if let (Node::And(a, b), Some(true)) = (nodes[index], needed[index]) {
                needed[a.node()] = Some(!a.is_negated());
                needed[b.node()] = Some(!b.is_negated());
            }
        }
        self.compute_samples(|rng, index| match needed[index] {
            Some(false) => 0,
            Some(true) => u64::MAX,
            // The first assignment is all zeros, and the next ones mostly so.
            None => rng.u64(..) & (rng.u64(..) | u64::MAX << 32) & !1,
        });
        Some(self.sample(goal).trailing_zeros()).filter(|&lane| lane < u64::BITS)
    }

    /// `free` gives the values of the free variable at an index.
    fn compute_samples(&mut self, free: impl Fn(&mut fastrand::Rng, usize) -> u64) {
        self.samples.clear();
        for (index, node) in self.circuit.nodes().iter().enumerate() {
            let sample = match *node {
                Node::False => 0,
                Node::Free => free(&mut self.rng, index),
                Node::And(a, b) => self.sample(a) & self.sample(b),
            };
            self.samples.push(sample);
        }
    }

    fn sample(&self, bit: Bit) -> u64 {
        self.samples[bit.node()] ^ if bit.is_negated() { u64::MAX } else { 0 }
    }

    /// After [`Answer::Possible`], for a bit that was made before the question.
    pub fn value(&self, bit: Bit) -> bool {
        self.lane.is_some_and(|lane| self.sample(bit) >> lane & 1 == 1)
    }
}
