//! The scans that a test runs while it lets time pass.

use super::{Machine, PERIOD_MS, Simulator, Unstable};
use crate::front::chart::plant::Timing;

/// A scan every period, less those that would change nothing. Under prompt timing there is also one
/// when a delay ends and when a device moves, so that no rounding to the period adds up.
pub(crate) struct Waiting {
    start: u64,
    end: u64,
    is_prompt: bool,
    idle_until: u64,
}

impl Waiting {
    /// From the simulator's last scan.
    pub fn until(end: u64, simulator: &Simulator) -> Waiting {
        let chart = simulator.chart;
        // An `eventually` line is always judged under prompt timing.
        let is_prompt = chart.timing == Timing::Prompt || chart.properties.iter().any(|it| it.within_ms.is_some());
        Waiting { start: simulator.now, end, is_prompt, idle_until: 0 }
    }

    /// The time of the next scan that comes before the end.
    pub fn next_time(&self, simulator: &Simulator) -> Option<u64> {
        let soonest = simulator.now.saturating_add(1);
        let periods = (self.idle_until.max(soonest) - self.start).div_ceil(PERIOD_MS);
        let tick = self.start.saturating_add(periods.saturating_mul(PERIOD_MS));
        let event = self.is_prompt.then(|| simulator.next_event()).flatten();
        Some(event.map_or(tick, |event| event.clamp(soonest, tick))).filter(|&time| time < self.end)
    }

    pub fn scan(&mut self, simulator: &mut Simulator, time: u64) -> Result<(), Unstable> {
        self.idle_until = simulator.scan_and_forecast(time)?;
        Ok(())
    }
}
