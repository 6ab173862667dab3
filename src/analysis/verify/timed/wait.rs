//! The things that take time in a state, and the times at which each lets a scan come.

use super::zone::Window;
use crate::analysis::verify::problem::Problem;
use crate::analysis::verify::run::Run;
use crate::front::chart::MemoryId;
use crate::front::chart::plant::{DeviceId, Timing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    Delay {
        side: usize,
        memory: MemoryId,
    },
    /// A device is on its way.
    Travel(DeviceId),
    /// A device goes back to the end of its stroke, which it had not quite left.
    Settling(DeviceId),
    /// The `within` of an `eventually` line. It ends once the time has passed.
    Deadline,
}

/// Its times count from when it started.
#[derive(Clone, Copy)]
pub(super) struct Wait {
    pub cause: Cause,
    /// It cannot end sooner. All but a travel end at the first scan from then on.
    pub least_ms: i64,
    /// The same for its next end: a travel may leave its sensor long before it may arrive.
    next_ms: i64,
    /// No scan can come later while it lasts.
    most_ms: Option<i64>,
}

impl Wait {
    pub fn all(problem: &Problem, run: &Run, is_owed: bool) -> Vec<Wait> {
        let timer = |cause: Cause, ms: i64, is_urgent: bool| Wait {
            cause,
            least_ms: ms,
            next_ms: ms,
            most_ms: is_urgent.then_some(ms),
        };
        let is_prompt = problem.timing == Timing::Prompt;
        let delays = run.world().running_delays(&run.simulators);
        let mut waits: Vec<Wait> =
            delays.map(|(side, memory, ms)| timer(Cause::Delay { side, memory }, ms.into(), is_prompt)).collect();
        for (id, device, state) in run.world().each_device() {
            waits.extend(state.next_place(device).map(|_| Wait {
                cause: Cause::Travel(id),
                least_ms: state.least_travel_ms(device).into(),
                next_ms: state.least_move_ms(device).into(),
                most_ms: device.travel.map(|travel| travel.most_ms.into()),
            }));
            waits.extend(state.settling_ms(device).map(|ms| timer(Cause::Settling(id), ms.into(), false)));
        }
        let within = problem.response.and_then(|claim| claim.within_ms).filter(|_| is_owed);
        waits.extend(within.map(|ms| timer(Cause::Deadline, i64::from(ms) + 1, false)));
        waits
    }

    /// Those of `waits` that a set of bits holds.
    pub fn among(waits: &[Wait], set: u32) -> impl Iterator<Item = &Wait> {
        waits.iter().enumerate().filter(move |(at, _)| set >> at & 1 == 1).map(|(_, wait)| wait)
    }

    pub fn is_travel(&self) -> bool {
        matches!(self.cause, Cause::Travel(_))
    }

    /// The values of its clock at a scan that sees it end, or at one that does not.
    pub fn window(&self, ends: bool) -> Window {
        match (ends, self.is_travel()) {
            (true, _) => Window { least: self.next_ms, most: self.most_ms },
            (false, true) => self.invariant(),
            (false, false) => Window { least: 0, most: Some(self.least_ms - 1) },
        }
    }

    /// The values of its clock at any scan.
    pub fn invariant(&self) -> Window {
        Window { least: 0, most: self.most_ms }
    }

    /// The largest lower bound and the largest upper bound that its clock will be compared with.
    pub fn constants(&self) -> Window {
        Window { least: self.least_ms, most: self.most_ms.or(self.window(false).most) }
    }
}
