//! A chart that is scanned at the simulator's period, without the scans that would change nothing.

use crate::front::chart::{Chart, VarId};
use crate::run::sim::{Interrupt, Machine, PERIOD_MS, Simulator};

/// What a chart does within this time of a cause is its answer to that cause.
pub(super) const ANSWER_MS: u64 = 5 * PERIOD_MS;

/// The simulator asks its interrupt every few hundred rounds of a scan. After this many times, such scans give up.
const LONG_SEARCHES: usize = 1000;

/// An interrupt that counts, and reads no clock.
pub(super) fn patience() -> impl Fn() -> bool + Sync {
    let asked = std::sync::atomic::AtomicUsize::new(0);
    move || asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) >= LONG_SEARCHES
}

/// An output that changes, by its id in the reference.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Change {
    pub output: VarId,
    pub rises: bool,
    pub value: i32,
}

#[derive(Clone)]
pub(super) struct Scans<'c> {
    pub simulator: Simulator<'c>,
    pub now: u64,
    /// The next scan that may change something, if the inputs are left alone.
    pub next: Option<u64>,
    /// Each output's id in the reference, its id here, and its last value.
    outputs: Vec<(VarId, VarId, i32)>,
}

impl<'c> Scans<'c> {
    /// `outputs` gives their ids in the reference, then in `chart`.
    pub fn new(chart: &'c Chart, outputs: impl Iterator<Item = (VarId, VarId)>, interrupt: Interrupt<'c>) -> Self {
        let outputs = outputs.map(|(theirs, own)| (theirs, own, 0)).collect();
        Scans { simulator: Simulator::new(chart).interrupted_by(interrupt), now: 0, next: None, outputs }
    }

    /// Adds to `changes` what the outputs do. Returns whether the scan is stable.
    pub fn scan(&mut self, time_ms: u64, changes: &mut Vec<Change>) -> bool {
        let idle_until = self.simulator.scan_and_forecast(time_ms).ok();
        self.now = time_ms;
        self.next = idle_until.and_then(|time| time.max(time_ms + 1).checked_next_multiple_of(PERIOD_MS));
        for (output, own, last) in &mut self.outputs {
            let value = self.simulator.values()[*own];
            if value != *last {
                changes.push(Change { output: *output, rises: value > *last, value });
                *last = value;
            }
        }
        idle_until.is_some()
    }
}
