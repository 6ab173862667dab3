//! What the debugger does to a run, and reads of it, beyond what a controller's user could.

use super::Simulator;
use crate::base::id::TiSlice;
use crate::front::chart::{MemoryId, PartLine, StepId};

impl Simulator<'_> {
    /// A blocked step is activated and acts, but no transition leaves it. Forcing and enclosure still do.
    pub(crate) fn block(&mut self, step: Option<StepId>) {
        self.blocked = step;
    }

    /// Exit and entry actions run at once; continuous actions, orders and enclosures follow in the next scan.
    pub(crate) fn preset(&mut self, situation: &TiSlice<StepId, bool>) {
        situation.iter_enumerated().for_each(|(step, &is_active)| self.next.set(step, is_active));
        self.take_new_situation();
        self.events.clear();
        self.cleared.clear();
        self.entered.fill(false);
        self.run_stored_actions();
    }

    pub(crate) fn is_in_the_state_of(&self, other: &Simulator) -> bool {
        self.state == other.state
    }

    /// When a running delay will end, if nothing changes.
    pub(crate) fn deadline(&self, id: MemoryId) -> Option<u64> {
        self.state.deadline(self.chart, id)
    }

    /// The lines of `pre` whose condition was true in this scan.
    pub(crate) fn lines_that_hold(&self) -> impl Iterator<Item = &PartLine> {
        self.chart.pre.iter().zip(&self.pre_holds).filter(|(_, holds)| **holds).map(|(line, _)| line)
    }
}
