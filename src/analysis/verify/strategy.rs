//! Which encodings of a problem deserve work, and how much. No choice here can make a verdict wrong.

use super::encode::{Clock, Encoding, Numbers, Shape};
use super::engine::Witness;
use super::problem::{Goal, Problem};
use std::collections::BTreeMap;

pub(super) const FIRST_TURN: i64 = 120_000;
const MOST_ROUNDS_IN_A_FRAME: u32 = 6;
/// For one chart, and for two.
const SQUARED_GATES_FOR_ONE_WORK: [i64; 2] = [25, 100];
const EFFORT_BEFORE_PRECISION: [i64; 2] = [16_000_000, 4_000_000];

/// The size of each shape that has been built; none where the circuit is too large.
pub(super) type Gates = BTreeMap<Shape, Option<usize>>;

/// Where every goal starts. `rounds` is the most that a stable scan has been seen to take.
pub(super) fn first_shape(problem: &Problem, rounds: u32) -> Shape {
    let computes = problem.charts.iter().flat_map(|chart| &chart.variables).any(|it| it.is_integer());
    let numbers = match problem.charts.len() {
        _ if !computes => Numbers::Exact,
        1 => Numbers::Ignored,
        _ => Numbers::Narrow,
    };
    Shape {
        rounds_in_a_frame: rounds.min(MOST_ROUNDS_IN_A_FRAME),
        patience: 2 * rounds + 2,
        clock: Clock::Loose,
        numbers,
    }
}

/// The shapes to try for a goal that has come to `wide`, each with its share of the work in quarters.
///
/// `effort` is the work that each shape could have had so far.
pub(super) fn shapes_to_try(problem: &Problem, wide: Shape, effort: i64, sizes: &Gates) -> Vec<(Shape, i64)> {
    let narrow = Shape { rounds_in_a_frame: 1, ..wide };
    let is_pair = problem.charts.len() > 1;
    // Charts that are built alike merge into one, whatever their integers do.
    if is_pair && wide.numbers == Numbers::Narrow && effort == 0 {
        return vec![(Shape { numbers: Numbers::Sums, ..narrow }, 4)];
    }
    let Some(gates) =
        sizes.get(&narrow).copied().flatten().map(|it| (it as i64).saturating_mul(wide.rounds_in_a_frame.into()))
    else {
        return vec![(narrow, 4)];
    };
    // Whole scans in a frame suit most charts. Simplifying them costs far more, and has to be earned.
    let is_earned =
        effort + FIRST_TURN >= gates.saturating_mul(gates) / SQUARED_GATES_FOR_ONE_WORK[usize::from(is_pair)];
    let first = if is_earned && sizes.get(&wide) != Some(&None) { wide } else { narrow };
    let mut shapes = match first {
        _ if first == narrow || effort < 3 * FIRST_TURN => vec![(first, 4)],
        _ if is_pair => vec![(wide, 4), (narrow, 4)],
        _ => vec![(narrow, 4), (wide, 1)],
    };
    // The false trail that would call for more precision may lie too deep to be found.
    if effort > EFFORT_BEFORE_PRECISION[usize::from(is_pair)] {
        let timed = (problem.delays() > 1).then_some(Shape { clock: wide.clock.max(Clock::Ticks), ..first });
        let precise = timed.into_iter().chain([Shape { numbers: Numbers::Exact, ..first }]);
        shapes.extend(precise.filter(|&shape| shape != first).map(|shape| (shape, 2)));
    }
    shapes
}

/// A shape that does not have this false trail, if there is one. The trail's last scan took `rounds` on the simulator.
pub(super) fn refined(
    (problem, goal): (&Problem, usize),
    (shape, encoding): (Shape, &Encoding),
    trail: &Witness,
    rounds: u32,
) -> Option<Shape> {
    let suspects_loops = matches!(problem.goals[goal], Goal::Unstable | Goal::Differs);
    let blames_numbers = !encoding.survives_arithmetic(trail, goal);
    Some(match (shape.numbers, shape.clock) {
        (Numbers::Ignored | Numbers::Narrow, _) if blames_numbers => Shape { numbers: Numbers::Sums, ..shape },
        (Numbers::Sums, _) if blames_numbers => Shape { numbers: Numbers::Exact, ..shape },
        _ if suspects_loops && rounds > shape.patience => Shape { patience: rounds.saturating_mul(2), ..shape },
        (_, Clock::Loose) => Shape { clock: Clock::Ordered, ..shape },
        (_, Clock::Ordered) => Shape { clock: Clock::Ticks, ..shape },
        (_, Clock::Ticks) => Shape { clock: Clock::Exact, ..shape },
        (_, Clock::Exact) => return None,
    })
}
