//! The search for a stable situation: rounds repeat until one is quiet, up to the chart's limit.

use super::Simulator;
use crate::front::chart::Evolution;
use std::ops::ControlFlow;

/// Asking whether the time is over may read a clock, so it is not done after every round.
const ROUNDS_BETWEEN_INTERRUPTS: u32 = 256;

/// A round that has just run.
#[derive(Clone, Copy)]
pub(crate) struct Round {
    /// From 1 in each scan.
    pub number: u32,
    /// It changed a step or a value, or saw a true edge.
    pub is_busy: bool,
}

/// Where [`Simulator::run_rounds`] left a scan.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    /// The last round was quiet, or the chart asks for one round in each scan.
    Stable,
    /// It gave up, at the limit or on an interrupt.
    Unstable,
    /// The caller stopped it between two rounds. Another call goes on from there.
    Paused,
}

impl Simulator<'_> {
    /// Runs the rounds between `begin_scan` and `end_scan`, one at least.
    /// `after_each` sees every round, the last included, and may pause a search that would go on.
    pub(crate) fn run_rounds(&mut self, mut after_each: impl FnMut(&Self, Round) -> ControlFlow<()>) -> Search {
        let limit = self.chart.round_limit();
        loop {
            self.rounds += 1;
            let round = Round { number: self.rounds, is_busy: self.round() };
            let wish = after_each(self, round);
            if !round.is_busy || self.chart.evolution == Evolution::Scan {
                return Search::Stable;
            }
            if round.number >= limit || (round.number.is_multiple_of(ROUNDS_BETWEEN_INTERRUPTS) && (self.interrupt)()) {
                return Search::Unstable;
            }
            if wish.is_break() {
                return Search::Paused;
            }
        }
    }

    /// Runs all the rounds of a scan. Returns how many, and whether the situation is stable.
    pub(crate) fn search(&mut self) -> (u32, bool) {
        let search = self.run_rounds(|_, _| ControlFlow::Continue(()));
        (self.rounds, search == Search::Stable)
    }
}
