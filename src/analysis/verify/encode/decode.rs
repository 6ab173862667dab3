//! Concretization: from a witness to rows, with the inputs of each scan and a time for it.
//!
//! The circuit chooses which timers elapse, not when. Each choice is a difference constraint: a 5 s
//! timer that starts in scan 1 and has elapsed in scan 3 needs `t3 - t1 >= 5000`. If no times meet
//! them all, the witness is probably spurious.

use super::Encoding;
use crate::analysis::logic::Bit;
use crate::analysis::verify::engine::{GoalId, Witness};
use crate::analysis::verify::problem::Row;
use crate::run::sim::PERIOD_MS;

/// Scan `later` comes at least `ms` after scan `earlier`. An upper bound has a negative `ms`.
struct Bound {
    earlier: usize,
    later: usize,
    ms: i64,
}

impl Encoding {
    /// Whether the goal is still reached once every integer is computed.
    pub fn survives_arithmetic(&self, witness: &Witness, goal: GoalId) -> bool {
        let (mut is_alive, mut is_reached) = (true, false);
        self.system.play(witness, |is_true: &dyn Fn(Bit) -> bool| {
            is_alive &= !is_true(self.overflows);
            is_reached |= is_alive && is_true(self.system.goals[goal]);
            is_alive &= is_true(self.system.constraint);
        });
        is_reached
    }

    /// The likeliest first. The last keeps only the waits, in case the rest did not matter.
    pub fn candidates(&self, witness: &Witness) -> Vec<Vec<Row>> {
        let (mut scans, mut bounds) = (Vec::new(), Vec::new());
        let mut started = vec![0; self.timers.len()];
        self.system.play(witness, |is_true: &dyn Fn(Bit) -> bool| {
            if !is_true(self.busy) {
                scans.push(self.inputs.iter().map(|word| word.value(is_true)).collect::<Vec<i32>>());
            }
            let next = scans.len();
            for (timer, started) in self.timers.iter().zip(&mut started).filter(|_| is_true(self.ends)) {
                *started = if is_true(timer.fresh) { next - 1 } else { *started };
                let ms = i64::from(timer.preset_ms);
                match is_true(timer.will_elapse) {
                    _ if !is_true(timer.running) || is_true(timer.elapsed) => {}
                    true => bounds.push(Bound { earlier: *started, later: next, ms }),
                    false => bounds.push(Bound { earlier: next, later: *started, ms: 1 - ms }),
                }
            }
        });
        bounds.retain(|bound| bound.earlier.max(bound.later) < scans.len());
        let period = PERIOD_MS as i64;
        let rows = |gap: i64, keeps_upper_bounds: bool| {
            let kept: Vec<&Bound> =
                bounds.iter().filter(|bound| keeps_upper_bounds || bound.later > bound.earlier).collect();
            let times = earliest_times(scans.len(), gap, &kept)?;
            let row = |(index, inputs): (usize, &Vec<i32>)| Row {
                gap_ms: (times[index] - times[index.saturating_sub(1)]) as u64,
                inputs: inputs.clone(),
            };
            Some(scans.iter().enumerate().map(row).collect())
        };
        [rows(period, true), rows(1, true), rows(0, true), rows(period, false)].into_iter().flatten().collect()
    }
}

/// Bellman and Ford's relaxation: if it has not settled after a pass for each scan, the bounds contradict.
fn earliest_times(scans: usize, gap: i64, bounds: &[&Bound]) -> Option<Vec<i64>> {
    let mut times = vec![0; scans];
    for _ in 0..=scans {
        let before = times.clone();
        (1..scans).for_each(|scan| times[scan] = times[scan].max(times[scan - 1] + gap));
        bounds.iter().for_each(|bound| times[bound.later] = times[bound.later].max(times[bound.earlier] + bound.ms));
        if times == before {
            return Some(times);
        }
    }
    None
}
