//! Counts the frames of one scan, so that a chart gives up at exactly its limit of rounds.
//!
//! The first frames are counted in unary, with a latch each. "No scan takes more than three frames" is
//! then a single literal, which PDR finds far more easily than a bound on a binary counter.

use crate::analysis::logic::{Bit, Circuit};
use crate::analysis::verify::engine::System;

pub(super) struct Rounds {
    pub in_a_frame: u32,
    /// Each says that more frames than its index have passed.
    passed: Vec<Bit>,
    /// Counts the frames after those.
    counter: Vec<Bit>,
}

impl Rounds {
    const MOST_SINGLE_FRAMES: u32 = 256;

    pub fn new(system: &mut System, in_a_frame: u32, expected_rounds: u32, limit: u32) -> Rounds {
        let single = expected_rounds.min(limit).div_ceil(in_a_frame).clamp(1, Self::MOST_SINGLE_FRAMES);
        Rounds {
            in_a_frame,
            passed: (0..single).map(|_| system.latch()).collect(),
            counter: (0..=(limit / in_a_frame).max(1).ilog2()).map(|_| system.latch()).collect(),
        }
    }

    /// This frame goes on with a scan.
    pub fn busy(&self) -> Bit {
        self.passed[0]
    }

    /// This scan has had more rounds than were expected.
    pub fn is_late(&self) -> Bit {
        self.passed[self.passed.len() - 1]
    }

    /// Whether round `index` of this frame is round `number`, from 1, of a scan that has not passed it.
    pub fn is_number(&self, circuit: &mut Circuit, index: u32, number: u32) -> Bit {
        let frame = ((number - 1) / self.in_a_frame) as usize;
        match frame.checked_sub(self.passed.len()) {
            _ if (number - 1) % self.in_a_frame != index => Bit::FALSE,
            None => frame.checked_sub(1).map_or(Bit::TRUE, |last| self.passed[last]),
            Some(count) => {
                let set = self.counter.iter().enumerate().filter(|(bit, _)| count >> bit & 1 == 1);
                circuit.all(set.map(|(_, &latch)| latch).chain([self.is_late()]))
            }
        }
    }

    pub fn close(&self, system: &mut System, ends: Bit) {
        for (&latch, &before) in self.passed.iter().zip([Bit::TRUE].iter().chain(&self.passed)) {
            system.set_next_unless(latch, before, ends);
        }
        let mut carry = self.is_late();
        for &latch in &self.counter {
            let sum = system.circuit.xor(latch, carry);
            carry = system.circuit.and(latch, carry);
            system.set_next_unless(latch, sum, ends);
        }
    }
}
