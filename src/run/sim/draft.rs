//! The new situation, while a round works it out.

use crate::base::id::{TiSlice, TiVec, ti_vec};
use crate::front::chart::{Grafcet, Order, StepId};

/// Between two rounds, it is the present situation.
#[derive(Clone)]
pub(super) struct Draft {
    active: TiVec<StepId, bool>,
    /// Every step that may differ from the image.
    touched: Vec<StepId>,
}

impl Draft {
    pub fn new(steps: usize) -> Draft {
        Draft { active: ti_vec![false; steps], touched: Vec::new() }
    }

    pub fn start_from(&mut self, situation: &TiSlice<StepId, bool>) {
        self.active.copy_from_slice(situation);
    }

    pub fn has(&self, step: StepId) -> bool {
        self.active[step]
    }

    pub fn set(&mut self, step: StepId, is_active: bool) {
        if self.active[step] != is_active {
            self.active[step] = is_active;
            self.touched.push(step);
        }
    }

    pub fn obey(&mut self, grafcet: &Grafcet, order: &Order) {
        if let Some(steps) = &order.situation {
            grafcet.steps.iter().for_each(|&step| self.set(step, false));
            steps.iter().for_each(|&step| self.set(step, true));
        }
    }

    /// Puts in `changed` the steps that differ from the image, in step order.
    pub fn finish(&mut self, image: &TiSlice<StepId, bool>, changed: &mut Vec<StepId>) {
        changed.clear();
        if !self.touched.is_empty() {
            changed.extend(self.touched.drain(..).filter(|&step| self.active[step] != image[step]));
            changed.sort_unstable();
            changed.dedup();
        }
    }
}
