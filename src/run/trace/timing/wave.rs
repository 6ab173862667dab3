//! The changes of one signal, kept no finer than the picture can show them.

use super::{PLOT_WIDTH, RESOLUTION};
use crate::run::trace::signals::Change;

/// How many changes can be told apart across the plot.
const COLUMNS: u64 = (PLOT_WIDTH / RESOLUTION) as u64;

/// One change, or several that each follow the last too closely to be told from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Burst {
    pub start: u64,
    pub end: u64,
    pub changes: u8,
    /// The value that it leaves.
    pub value: i32,
    pub has_transient: bool,
}

pub(super) struct Wave {
    pub first: i32,
    pub bursts: Vec<Burst>,
}

impl Burst {
    /// Takes `next` in if it is too close, in a run that lasts `length`.
    fn absorbs(&mut self, next: &Burst, length: u64) -> bool {
        let is_close = (next.start - self.end).saturating_mul(COLUMNS) < length.max(1);
        if is_close {
            self.changes = self.changes.saturating_add(next.changes);
            self.has_transient |= next.has_transient;
            (self.end, self.value) = (next.end, next.value);
        }
        is_close
    }
}

impl Wave {
    pub fn starting_at(first: i32) -> Wave {
        Wave { first, bursts: Vec::new() }
    }

    /// `length` is that of the run so far. It only grows, so what is merged now would be merged at the end.
    pub fn push(&mut self, time: u64, change: &Change, length: u64) {
        let burst =
            Burst { start: time, end: time, changes: 1, value: change.value, has_transient: change.is_transient };
        if !self.bursts.last_mut().is_some_and(|last| last.absorbs(&burst, length)) {
            self.bursts.push(burst);
        }
        if self.bursts.len() as u64 >= 2 * COLUMNS {
            self.merge(length);
        }
    }

    /// Leaves `COLUMNS + 1` bursts at most.
    pub fn merge(&mut self, length: u64) {
        self.bursts.dedup_by(|next, last| last.absorbs(next, length));
    }

    pub fn last(&self) -> i32 {
        self.bursts.last().map_or(self.first, |burst| burst.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merging_on_the_way_bounds_the_memory_and_loses_nothing_more() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut streamed, mut whole, mut time) = (Wave::starting_at(0), Wave::starting_at(0), 0);
        for value in 1..100_000 {
            // Gaps that grow with the run are the worst case: none merges when it is pushed.
            time += if value < 10_000 { 1 + time / 400 } else { random.u64(0..3) };
            streamed.push(time, &Change { signal: 0, value, is_transient: false }, time);
            whole.bursts.push(Burst { start: time, end: time, changes: 1, value, has_transient: false });
            assert!((streamed.bursts.len() as u64) < 2 * COLUMNS);
        }
        streamed.merge(time);
        whole.merge(time);
        assert_eq!(streamed.bursts, whole.bursts);
    }
}
