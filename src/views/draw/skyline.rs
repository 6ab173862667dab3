//! A value for each slot of a sheet, from top to bottom, kept as runs so that a long line costs no more than a short one.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Each run's value, by its first slot.
pub(super) struct Skyline<T>(BTreeMap<usize, T>);

impl<T: Copy> Skyline<T> {
    pub fn new(value: T) -> Self {
        Skyline(BTreeMap::from([(0, value)]))
    }

    pub fn at(&self, slot: usize) -> T {
        *self.0.range(..=slot).next_back().expect("a run starts at 0").1
    }

    pub fn fill(&mut self, slots: RangeInclusive<usize>, value: T) {
        let (first, after) = (*slots.start(), slots.end() + 1);
        self.0.insert(after, self.at(after));
        while let Some((&slot, _)) = self.0.range(first..after).next() {
            self.0.remove(&slot);
        }
        self.0.insert(first, value);
    }

    pub fn set(&mut self, slot: usize, value: T) {
        self.fill(slot..=slot, value);
    }

    /// The runs within `slots`. Reading them is paid for by filling the same slots afterwards.
    pub fn runs(&self, slots: RangeInclusive<usize>) -> Vec<(RangeInclusive<usize>, T)> {
        let (mut start, last) = slots.into_inner();
        let (mut value, mut runs) = (self.at(start), Vec::new());
        for (&next, &next_value) in self.0.range(start + 1..last + 1) {
            runs.push((start..=next - 1, value));
            (start, value) = (next, next_value);
        }
        runs.push((start..=last, value));
        runs
    }

    pub fn highest(&self, slots: RangeInclusive<usize>) -> T
    where
        T: Ord,
    {
        self.runs(slots).into_iter().map(|(_, value)| value).max().expect("one run at least")
    }
}
