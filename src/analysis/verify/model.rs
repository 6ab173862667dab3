//! The abstract model of a problem: one encoding, simplified, with the two engines that check it.
//!
//! Simplifying is three steps: cut the circuit where the abstraction forgets arithmetic, keep the
//! goals' cone of influence, and merge the latches that are always equal. A chart that is compared
//! with a copy of itself, for example, is left with one latch for each step, not two.

use super::encode::{Abstraction, Encoding, Integers, Ranges, encode};
use super::engine::{Bmc, Decision, GoalId, OutOfBudget, Pdr, System, binary_invariants, merge_equal_latches};
use super::problem::Problem;
use crate::analysis::logic::Budget;

/// Merging only speeds up a proof about one chart, but is most of the proof that two are equal.
const WORK_TO_MERGE_ONE_CHART: i64 = 1_500_000;
const WORK_TO_MERGE_A_PAIR: i64 = 30_000_000;
const WORK_FOR_INVARIANTS: i64 = 1_000_000;

pub(super) struct Model<'b> {
    pub abstraction: Abstraction,
    pub encoding: Encoding,
    simplified: System,
    bmc: Bmc<'b>,
    pdr: Pdr<'b>,
    /// How many slices of work it has had.
    slices: u32,
    pdr_budget: Budget<'b>,
    bmc_budget: Budget<'b>,
}

/// The engines that get a slice of work. They share nothing, and may run at the same time.
pub(super) struct Engines<'a, 'b> {
    pub pdr: Engine<'a, 'b>,
    pub bmc: Option<Engine<'a, 'b>>,
}

/// Either engine, with its own budget.
pub(super) struct Engine<'a, 'b> {
    system: &'a System,
    budget: &'a Budget<'b>,
    kind: Kind<'a, 'b>,
}

enum Kind<'a, 'b> {
    Pdr { pdr: &'a mut Pdr<'b>, wants_invariants: bool },
    Bmc(&'a mut Bmc<'b>),
}

impl<'b> Model<'b> {
    /// None if the circuit is too large.
    pub fn new(problem: &Problem, abstraction: Abstraction, ranges: &Ranges, budget: &Budget<'b>) -> Option<Self> {
        Some(Model::of_encoding(encode(problem, abstraction, ranges).ok()?, abstraction, problem.is_pair(), budget))
    }

    pub fn of_encoding(encoding: Encoding, abstraction: Abstraction, is_pair: bool, budget: &Budget<'b>) -> Self {
        budget.spend(encoding.system.circuit.nodes().len());
        let system = &encoding.system;
        // Two charts share a product only once their latches are merged, so it is cut after that.
        let abstracted = match abstraction.integers {
            Integers::FreeComparisons => system.with_cut_points(&encoding.comparisons),
            Integers::FreeProducts if !is_pair => system.with_cut_points(&system.nonlinear),
            _ => system.cone_of_influence(),
        };
        let merged = merge_equal_latches(
            abstracted,
            budget,
            if is_pair { WORK_TO_MERGE_A_PAIR } else { WORK_TO_MERGE_ONE_CHART },
        );
        let simplified =
            if abstraction.integers == Integers::Exact { merged } else { merged.with_cut_points(&merged.nonlinear) };
        let (pdr_budget, bmc_budget) = (budget.sibling(), budget.sibling());
        Model {
            abstraction,
            bmc: Bmc::new(&simplified, &bmc_budget),
            pdr: Pdr::new(&simplified, &pdr_budget),
            slices: 0,
            pdr_budget,
            bmc_budget,
            encoding,
            simplified,
        }
    }

    pub fn gates(&self) -> usize {
        self.simplified.circuit.nodes().len()
    }

    /// The frames in which the goal is known not to be reached.
    pub fn depth(&self, goal: GoalId) -> usize {
        self.bmc.safe_depth[goal].max(self.pdr.safe_depth[goal])
    }

    /// For a model that had its first slice before it was dropped and built again.
    pub fn skip_first_slice(&mut self) {
        self.slices = 1;
    }

    /// Starts a slice. Most goals need only PDR, so BMC and the binary invariants wait for the second.
    pub fn engines(&mut self) -> Engines<'_, 'b> {
        self.slices += 1;
        let (system, wants_invariants) = (&self.simplified, self.slices == 2);
        let pdr = Engine { system, budget: &self.pdr_budget, kind: Kind::Pdr { pdr: &mut self.pdr, wants_invariants } };
        let bmc = Engine { system, budget: &self.bmc_budget, kind: Kind::Bmc(&mut self.bmc) };
        Engines { pdr, bmc: (self.slices > 1).then_some(bmc) }
    }
}

impl Engine<'_, '_> {
    pub fn spent(&self) -> i64 {
        self.budget.spent()
    }

    pub fn work_on(&mut self, goal: GoalId, work: i64) -> Result<Decision, OutOfBudget> {
        let Engine { system, budget, .. } = *self;
        if budget.is_cancelled() {
            return Err(OutOfBudget);
        }
        match &mut self.kind {
            Kind::Pdr { pdr, wants_invariants } => {
                if std::mem::take(wants_invariants) {
                    budget.refill(WORK_FOR_INVARIANTS);
                    pdr.exclude(binary_invariants(system, budget));
                }
                budget.refill(work);
                pdr.decide(goal)
            }
            Kind::Bmc(bmc) => {
                budget.refill(work / 2);
                bmc.search(system, goal).map(Decision::Reached)
            }
        }
    }
}
