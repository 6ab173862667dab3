//! One encoding of a problem, simplified, with the engines that work on it.

use super::encode::{Encoding, Numbers, Ranges, Shape, encode};
use super::engine::{Bounded, Induction, Spent, System, Witness, excluded_pairs, merge_equal_latches};
use super::problem::Problem;
use crate::analysis::logic::Budget;

/// Merging only speeds up a proof about one chart, but is most of the proof that two are equal.
const WORK_TO_MERGE: [i64; 2] = [1_500_000, 30_000_000];
const WORK_FOR_PAIRS: i64 = 1_000_000;

pub(super) struct Attempt<'b> {
    pub encoding: Encoding,
    simplified: System,
    bounded: Bounded<'b>,
    induction: Induction<'b>,
    /// That it has had.
    turns: u32,
    /// Of the induction, and of the bounded search.
    budgets: [Budget<'b>; 2],
}

/// An engine of an attempt, which may work beside the other.
pub(super) struct Engine<'a, 'b> {
    system: &'a System,
    budget: &'a Budget<'b>,
    kind: Kind<'a, 'b>,
}

enum Kind<'a, 'b> {
    /// With whether it is time to look for pairs.
    Induction(&'a mut Induction<'b>, bool),
    Bounded(&'a mut Bounded<'b>),
}

impl<'b> Attempt<'b> {
    /// None if the circuit is too large.
    pub fn new(problem: &Problem, shape: Shape, ranges: &Ranges, budget: &Budget<'b>) -> Option<Self> {
        let encoding = encode(problem, shape, ranges).ok()?;
        budget.spend(encoding.system.circuit.nodes().len());
        let (system, is_pair) = (&encoding.system, problem.charts.len() > 1);
        // Two charts share a product only once their latches are merged, so it is loosened after that.
        let loose = match shape.numbers {
            Numbers::Ignored => system.loosened(&encoding.comparisons),
            Numbers::Sums if !is_pair => system.loosened(&system.opaque),
            _ => system.trimmed(),
        };
        let merged = merge_equal_latches(loose, budget, WORK_TO_MERGE[usize::from(is_pair)]);
        let simplified = if shape.numbers == Numbers::Exact { merged } else { merged.loosened(&merged.opaque) };
        let budgets = [budget.sibling(), budget.sibling()];
        Some(Attempt {
            bounded: Bounded::new(&simplified, &budgets[1]),
            induction: Induction::new(&simplified, &budgets[0]),
            turns: 0,
            budgets,
            encoding,
            simplified,
        })
    }

    pub fn gates(&self) -> usize {
        self.simplified.circuit.nodes().len()
    }

    /// The frames in which the goal is known not to be reached.
    pub fn depth(&self, goal: usize) -> usize {
        self.bounded.cleared[goal].max(self.induction.cleared[goal])
    }

    /// For a shape that had its first turn before it was dropped and built again.
    pub fn skip_first_turn(&mut self) {
        self.turns = 1;
    }

    /// Starts a turn. Most goals need only the induction, so the bounded search and the pairs wait for the second.
    pub fn engines(&mut self) -> (Engine<'_, 'b>, Option<Engine<'_, 'b>>) {
        self.turns += 1;
        let (system, [first, second]) = (&self.simplified, &self.budgets);
        let induction = Engine { system, budget: first, kind: Kind::Induction(&mut self.induction, self.turns == 2) };
        let bounded = Engine { system, budget: second, kind: Kind::Bounded(&mut self.bounded) };
        (induction, (self.turns > 1).then_some(bounded))
    }
}

impl Engine<'_, '_> {
    pub fn spent(&self) -> i64 {
        self.budget.spent()
    }

    /// Returns a run that reaches the goal, or none if there is none.
    pub fn work_on(&mut self, goal: usize, work: i64) -> Result<Option<Witness>, Spent> {
        let Engine { system, budget, .. } = *self;
        if budget.is_cancelled() {
            return Err(Spent);
        }
        match &mut self.kind {
            Kind::Induction(induction, wants_pairs) => {
                if std::mem::take(wants_pairs) {
                    budget.refill(WORK_FOR_PAIRS);
                    induction.exclude(excluded_pairs(system, budget));
                }
                budget.refill(work);
                induction.decide(goal)
            }
            Kind::Bounded(bounded) => {
                budget.refill(work / 2);
                bounded.search(system, goal).map(Some)
            }
        }
    }
}
