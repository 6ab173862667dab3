//! What a proof knows of a device: its place, and how long its present travel may take.
//!
//! The replay of a run and the search of zones both follow these rules. Each keeps the device's clock
//! in its own way, and restarts it when [`DeviceState::take_orders`] says so.

use crate::front::chart::plant::{Device, Direction};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::analysis::verify) struct DeviceState {
    pub place: usize,
    pub direction: Option<Direction>,
    progress: Progress,
}

/// It matters only to a travel that has a least time.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    AtRest,
    /// It has been driven one way since it left its last sensor, or started to.
    Steady,
    /// It was stopped or turned round on the way, and may be anywhere.
    Disturbed,
}

impl DeviceState {
    pub const BYTES: usize = 5;

    pub fn at_start(device: &Device) -> DeviceState {
        DeviceState { place: device.start, direction: None, progress: Progress::AtRest }
    }

    /// `None` unless it is driven, and not at the end of its stroke.
    pub fn next_place(&self, device: &Device) -> Option<usize> {
        device.next_place(self.place, self.direction?)
    }

    /// The least time from the start of its clock to the end of its travel.
    pub fn least_travel_ms(&self, device: &Device) -> u32 {
        device.travel.filter(|_| self.progress == Progress::Steady).map_or(0, |travel| travel.least_ms)
    }

    /// The same, to its next move: it may leave a sensor at once.
    pub fn least_move_ms(&self, device: &Device) -> u32 {
        let arrives = self.next_place(device).is_some_and(|next| !device.is_between_sensors(next));
        if arrives { self.least_travel_ms(device) } else { 0 }
    }

    /// If it had started from the end of its stroke and is now pushed back: the time after which it is surely there.
    pub fn settling_ms(&self, device: &Device) -> Option<u32> {
        let is_pushed_back = self.direction.is_some() && self.next_place(device).is_none();
        device.travel.filter(|_| is_pushed_back && self.progress != Progress::AtRest).map(|travel| travel.most_ms)
    }

    pub fn settle(&mut self) {
        self.progress = Progress::AtRest;
    }

    /// Goes to its next place. Returns whether that ends a travel.
    pub fn advance(&mut self, device: &Device) -> bool {
        let Some(next) = self.next_place(device) else { return false };
        self.place = next;
        let has_arrived = !device.is_between_sensors(next);
        if has_arrived {
            self.progress = Progress::AtRest;
        }
        has_arrived
    }

    /// At the end of a scan. Returns whether its direction changes. That restarts its clock, as an arrival does.
    pub fn take_orders(&mut self, device: &Device, direction: Option<Direction>) -> bool {
        let is_new = std::mem::replace(&mut self.direction, direction) != direction;
        let has_least_time = device.travel.is_some_and(|travel| travel.least_ms > 0);
        self.progress = match self.progress {
            Progress::AtRest if has_least_time && self.next_place(device).is_some() => Progress::Steady,
            Progress::Steady if is_new => Progress::Disturbed,
            progress => progress,
        };
        is_new
    }

    pub fn pack(&self) -> [u8; Self::BYTES] {
        let [a, b, c, d] = (self.place as u32).to_le_bytes();
        [a, b, c, d, self.direction.map_or(0, |direction| 1 + direction as u8) << 2 | self.progress as u8]
    }

    pub fn unpack(&[a, b, c, d, flags]: &[u8; Self::BYTES]) -> DeviceState {
        DeviceState {
            place: u32::from_le_bytes([a, b, c, d]) as usize,
            direction: [None, Some(Direction::Forward), Some(Direction::Back)][usize::from(flags >> 2)],
            progress: [Progress::AtRest, Progress::Steady, Progress::Disturbed][usize::from(flags & 3)],
        }
    }
}
