//! The time axis: where a time falls, and round times to mark.

use super::{CHARACTER, PLOT_WIDTH};

const SECOND: u64 = 1000;
const MINUTE: u64 = 60 * SECOND;
const HOUR: u64 = 60 * MINUTE;
/// In pixels.
const LEAST_TICK_GAP: f64 = 48.0;

pub(super) struct Axis {
    start: u64,
    end: u64,
    step: u64,
    unit_ms: u64,
    pub unit: &'static str,
}

/// Round steps in increasing order, each with its unit.
fn steps() -> impl Iterator<Item = (u64, u64, &'static str)> {
    let listed: [(&[u64], u64, &str); 3] = [
        (&[1, 2, 5, 10, 20, 50, 100, 200, 500], 1, "ms"),
        (&[1, 2, 5, 10, 20, 30], SECOND, "s"),
        (&[1, 2, 5, 10, 20, 30], MINUTE, "min"),
    ];
    let short =
        listed.into_iter().flat_map(|(counts, ms, unit)| counts.iter().map(move |count| (count * ms, ms, unit)));
    let hours = (0..13).flat_map(|power| [1, 2, 5].map(|count| (count * 10u64.pow(power) * HOUR, HOUR, "h")));
    short.chain(hours)
}

impl Axis {
    /// With the finest step whose labels stay apart.
    pub fn new(start: u64, end: u64) -> Axis {
        let mut axes = steps().map(|(step, unit_ms, unit)| Axis { start, end, step, unit_ms, unit });
        axes.find(Axis::has_room).unwrap_or(Axis { start, end, step: 1, unit_ms: 1, unit: "ms" })
    }

    fn has_room(&self) -> bool {
        let widest = (self.end / self.unit_ms).to_string().len() as f64 * CHARACTER;
        self.pixels(self.step) >= LEAST_TICK_GAP.max(widest + 2.0 * CHARACTER)
    }

    fn pixels(&self, duration: u64) -> f64 {
        duration as f64 / (self.end - self.start).max(1) as f64 * PLOT_WIDTH
    }

    /// From the left of the plot.
    pub fn place(&self, time: u64) -> f64 {
        self.pixels(time - self.start)
    }

    /// Each one's place and label.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let times = (self.start.div_ceil(self.step)..=self.end / self.step).map(|count| count * self.step);
        times.map(|time| (self.place(time), (time / self.unit_ms).to_string()))
    }
}
