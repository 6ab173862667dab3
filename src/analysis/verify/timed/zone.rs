//! Zones: convex sets of clock values, as difference bound matrices.
//!
//! Entry `(i, j)` is the most that `clock i - clock j` can be, and clock 0 is always 0. So "`x` is
//! at most 2000, and `y` started at least 500 ms after it" is two entries. Times are whole
//! milliseconds, so every bound is "at most", and "less than 2000" is "at most 1999".

const UNBOUNDED: i64 = i64::MAX / 4;

/// Always in canonical form: no entry can be tightened through a third clock.
#[derive(Clone, PartialEq)]
pub(super) struct Zone {
    size: usize,
    bounds: Box<[i64]>,
}

/// The least and the most that a clock may be.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    pub least: i64,
    pub most: Option<i64>,
}

impl Zone {
    /// Every one of `clocks` is 0. They are numbered from 1.
    pub fn zero(clocks: usize) -> Zone {
        Zone { size: clocks + 1, bounds: vec![0; (clocks + 1).pow(2)].into() }
    }

    fn at(&self, i: usize, j: usize) -> i64 {
        self.bounds[i * self.size + j]
    }

    /// Returns whether anything is left.
    pub fn restrict(&mut self, clock: usize, window: Window) -> bool {
        self.tighten(0, clock, -window.least) && window.most.is_none_or(|most| self.tighten(clock, 0, most))
    }

    fn tighten(&mut self, i: usize, j: usize, bound: i64) -> bool {
        if bound + self.at(j, i) < 0 {
            return false;
        }
        if bound < self.at(i, j) {
            for (from, to) in self.pairs() {
                self.lower(from, to, self.at(from, i) + bound + self.at(j, to));
            }
        }
        true
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.size;
        (0..size).flat_map(move |from| (0..size).map(move |to| (from, to)))
    }

    fn lower(&mut self, i: usize, j: usize, bound: i64) {
        if bound < UNBOUNDED / 2 && bound < self.at(i, j) {
            self.bounds[i * self.size + j] = bound;
        }
    }

    /// The zone whose clock `n` is this one's clock `sources[n]`. One whose source is 0 starts afresh.
    pub fn carried(&self, sources: &[usize]) -> Zone {
        let bounds = sources.iter().flat_map(|&i| sources.iter().map(move |&j| self.at(i, j))).collect();
        Zone { size: sources.len(), bounds }
    }

    /// Lets any time pass.
    pub fn delay(&mut self) {
        (1..self.size).for_each(|clock| self.bounds[clock * self.size] = UNBOUNDED);
    }

    /// Forgets what no guard can tell, so that there are finitely many zones. This is the `Extra+LU`
    /// of Behrmann, Bouyer, Larsen and Pelánek. `constants[n - 1]` has the largest lower and upper bound that clock `n` meets.
    pub fn extrapolate(&mut self, constants: &[Window]) {
        // A clock that meets no bound of a kind is always above it.
        let lower = |clock: usize| Some(constants[clock - 1].least).filter(|&least| least > 0).unwrap_or(-1);
        let upper = |clock: usize| constants[clock - 1].most.unwrap_or(-1);
        let before = self.clone();
        for (i, j) in self.pairs().filter(|(i, j)| i != j) {
            let is_past_upper = j > 0 && -before.at(0, j) > upper(j);
            if i == 0 && is_past_upper {
                self.bounds[j] = -upper(j) - 1;
            } else if i > 0 && (is_past_upper || before.at(i, j) > lower(i) || -before.at(0, i) > lower(i)) {
                self.bounds[i * self.size + j] = UNBOUNDED;
            }
        }
        if *self != before {
            for through in 0..self.size {
                self.pairs().for_each(|(i, j)| self.lower(i, j, self.at(i, through) + self.at(through, j)));
            }
        }
    }

    pub fn includes(&self, other: &Zone) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, other)| own >= other)
    }

    pub fn entries(&self) -> usize {
        self.bounds.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(least: i64, most: i64) -> Window {
        Window { least, most: Some(most) }
    }

    #[test]
    fn a_clock_that_starts_later_stays_behind_by_that_much() {
        let mut zone = Zone::zero(1);
        zone.delay();
        assert!(zone.restrict(1, between(2000, 2000)));
        let mut zone = zone.carried(&[0, 1, 0]);
        zone.delay();
        assert!(zone.restrict(2, between(3000, 3000)));
        assert!(zone.clone().restrict(1, between(5000, 5000)));
        assert!(!zone.clone().restrict(1, between(0, 4999)) && !zone.clone().restrict(1, between(5001, 9000)));
    }

    #[test]
    fn values_above_every_guard_are_one_zone() {
        let after = |ms: i64| {
            let mut zone = Zone::zero(1);
            zone.delay();
            zone.restrict(1, between(ms, ms));
            zone.extrapolate(&[between(100, 100)]);
            zone
        };
        assert!(after(101) == after(7000) && after(100) != after(101) && !after(99).includes(&after(100)));
    }
}
