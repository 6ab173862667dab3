//! The heuristics of refinement: which abstractions deserve work, and which follows a spurious witness.
//!
//! A goal starts at the coarsest abstraction, and each spurious witness refines one thing. If the
//! witness misses its goal once the circuit computes every integer, the integers are to blame;
//! otherwise it is a long scan that was taken for an unstable one, or else the clock.
//!
//! Invariant: every abstraction is sound, so no choice here can make a verdict wrong.

use super::encode::{Abstraction, Clock, Integers};
use super::engine::{GoalId, Witness};
use super::model::Model;
use super::problem::{Goal, Problem};
use super::run::Spurious;
use std::collections::BTreeMap;

pub(super) const FIRST_SLICE: i64 = 120_000;
const MOST_ROUNDS_IN_A_FRAME: u32 = 6;

struct Thresholds {
    /// Simplifying a circuit of n gates is reckoned to cost n² over this.
    squared_gates_for_one_work: i64,
    /// After this much work, more precise abstractions are tried with no spurious witness to call for them.
    work_before_eager_refinement: i64,
}

const FOR_ONE_CHART: Thresholds =
    Thresholds { squared_gates_for_one_work: 25, work_before_eager_refinement: 16_000_000 };
const FOR_A_PAIR: Thresholds = Thresholds { squared_gates_for_one_work: 100, work_before_eager_refinement: 4_000_000 };

/// The gates of each model that has been built; none where the circuit is too large.
pub(super) type Sizes = BTreeMap<Abstraction, Option<usize>>;

/// An abstraction, and how many quarters of a slice it gets.
pub(super) struct Share {
    pub abstraction: Abstraction,
    pub quarters: i64,
}

/// Whether its model has been built, or has yet to be tried.
pub(super) fn may_fit(sizes: &Sizes, abstraction: Abstraction) -> bool {
    sizes.get(&abstraction).is_none_or(Option::is_some)
}

/// Where every goal starts. `rounds` is the most that a stable scan has been seen to take.
pub(super) fn coarsest(problem: &Problem, rounds: u32) -> Abstraction {
    let computes = problem.charts.iter().flat_map(|chart| &chart.variables).any(|it| it.is_integer());
    let integers = match (computes, problem.is_pair()) {
        (false, _) => Integers::Exact,
        (true, false) => Integers::FreeComparisons,
        (true, true) => Integers::GuessedRanges,
    };
    Abstraction {
        rounds_in_a_frame: rounds.min(MOST_ROUNDS_IN_A_FRAME),
        expected_rounds: 2 * rounds + 2,
        clock: Clock::OrderedPerPreset,
        integers,
    }
}

/// The abstractions to check in the next slice, for a goal that has been refined as far as `current`.
///
/// `work_so_far` is the sum of the slices before it.
pub(super) fn portfolio(problem: &Problem, current: Abstraction, work_so_far: i64, sizes: &Sizes) -> Vec<Share> {
    let share = |abstraction, quarters| Share { abstraction, quarters };
    let (whole_scans, one_round) = (current, Abstraction { rounds_in_a_frame: 1, ..current });
    let thresholds = if problem.is_pair() { FOR_A_PAIR } else { FOR_ONE_CHART };
    // Charts that are built alike merge into one, whatever their integers do.
    if problem.is_pair() && current.integers == Integers::GuessedRanges && work_so_far == 0 {
        return vec![share(Abstraction { integers: Integers::FreeProducts, ..one_round }, 4)];
    }
    let Some(&Some(gates_in_a_round)) = sizes.get(&one_round) else { return vec![share(one_round, 4)] };
    // Whole scans in a frame suit most charts, but cost far more to simplify. They wait until as much has been spent.
    let gates = (gates_in_a_round as i64).saturating_mul(current.rounds_in_a_frame.into());
    let is_affordable =
        work_so_far + FIRST_SLICE >= gates.saturating_mul(gates) / thresholds.squared_gates_for_one_work;
    let first = if is_affordable && may_fit(sizes, whole_scans) { whole_scans } else { one_round };
    let mut shares = if first == one_round || work_so_far < 3 * FIRST_SLICE {
        vec![share(first, 4)]
    } else if problem.is_pair() {
        vec![share(whole_scans, 4), share(one_round, 4)]
    } else {
        vec![share(one_round, 4), share(whole_scans, 1)]
    };
    // The spurious witness that would call for more precision may lie too deep to be found.
    if work_so_far > thresholds.work_before_eager_refinement {
        let timed = (problem.delays() > 1).then_some(Abstraction { clock: current.clock.max(Clock::Ticks), ..first });
        let precise = timed.into_iter().chain([Abstraction { integers: Integers::Exact, ..first }]);
        shares.extend(precise.filter(|&it| it != first).map(|it| share(it, 2)));
    }
    shares
}

/// The next abstraction after that of `model`, whose witness was spurious. None if there is no finer one.
pub(super) fn refine(
    problem: &Problem,
    goal: GoalId,
    model: &Model,
    witness: &Witness,
    spurious: &Spurious,
) -> Option<Abstraction> {
    let mut refined = model.abstraction;
    let blames_integers = !model.encoding.survives_arithmetic(witness, goal);
    let blames_long_scan =
        matches!(problem.goals[goal], Goal::Unstable | Goal::Differs) && spurious.rounds > refined.expected_rounds;
    match (refined.integers, refined.clock) {
        (Integers::FreeComparisons | Integers::GuessedRanges, _) if blames_integers => {
            refined.integers = Integers::FreeProducts
        }
        (Integers::FreeProducts, _) if blames_integers => refined.integers = Integers::Exact,
        _ if blames_long_scan => refined.expected_rounds = spurious.rounds.saturating_mul(2),
        (_, Clock::OrderedPerPreset) => refined.clock = Clock::Ordered,
        (_, Clock::Ordered) => refined.clock = Clock::Ticks,
        (_, Clock::Ticks) => refined.clock = Clock::Exact,
        (_, Clock::Exact) => return None,
    }
    Some(refined)
}
