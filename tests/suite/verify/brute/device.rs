//! How a device moves, in whole milliseconds.

use super::memory::{Choices, Expr, Slot};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Axis,
    Cylinder,
    Wheel,
    Tank,
}

pub struct Sensor {
    pub input: Slot,
    pub is_reversed: bool,
}

#[derive(Clone, Copy)]
pub struct Travel {
    pub least_ms: u8,
    pub most_ms: u8,
}

pub struct Device {
    pub kind: Kind,
    /// `None` for `_`.
    pub sensors: Vec<Option<Sensor>>,
    pub forward: Expr,
    pub back: Option<Expr>,
    pub travel: Option<Travel>,
    /// The rank of the sensor after `from`.
    pub from: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Motion {
    /// A tank's level. Otherwise twice the rank of the sensor, and an odd number between two sensors.
    pub place: u8,
    /// 1 forward, -1 back, 0 if it is not driven.
    pub direction: i8,
    /// Since the scan that gave the order, or that saw it pass a sensor. Kept at 0 while it does not matter.
    pub elapsed_ms: u8,
    /// The travel was stopped or turned round, so that it has no lower bound.
    pub is_interrupted: bool,
}

impl Device {
    pub fn at_start(&self) -> Motion {
        let place = self.from.map_or(0, |rank| if self.kind == Kind::Tank { rank + 1 } else { 2 * rank });
        Motion { place: place as u8, direction: 0, elapsed_ms: 0, is_interrupted: false }
    }

    pub fn write_sensors(&self, motion: Motion, memory: &mut [i32]) {
        let place = usize::from(motion.place);
        for (rank, sensor) in self.sensors.iter().enumerate() {
            if let Some(sensor) = sensor {
                let is_on = if self.kind == Kind::Tank { rank < place } else { 2 * rank == place };
                memory[sensor.input] = (is_on != sensor.is_reversed) as i32;
            }
        }
    }

    /// The place that it is driven to, unless it is stopped or at the end of its stroke.
    pub fn next_place(&self, motion: Motion) -> Option<u8> {
        let (next, sensors) = (motion.place as i8 + motion.direction, self.sensors.len() as i8);
        let last = match self.kind {
            _ if motion.direction == 0 => return None,
            Kind::Wheel => return Some(next.rem_euclid(2 * sensors) as u8),
            Kind::Tank => sensors,
            Kind::Axis | Kind::Cylinder => 2 * sensors - 2,
        };
        (0 <= next && next <= last).then_some(next as u8)
    }

    fn ends_a_travel(&self, place: u8) -> bool {
        self.kind == Kind::Tank || place.is_multiple_of(2)
    }

    /// One place further, if it may go there before a scan at this instant.
    pub fn moved(&self, motion: Motion) -> Option<Motion> {
        let place = self.next_place(motion)?;
        if !self.ends_a_travel(place) {
            return Some(Motion { place, ..motion });
        }
        let is_early = self.travel.is_some_and(|it| motion.elapsed_ms < it.least_ms) && !motion.is_interrupted;
        (!is_early).then_some(Motion { place, elapsed_ms: 0, is_interrupted: false, ..motion })
    }

    /// One millisecond later, unless a scan must first see it arrive.
    pub fn aged(&self, motion: Motion) -> Option<Motion> {
        let Some(Travel { most_ms, .. }) = self.travel else { return Some(motion) };
        let later = Motion { elapsed_ms: motion.elapsed_ms + 1, ..motion };
        if self.next_place(motion).is_some() {
            (later.elapsed_ms <= most_ms).then_some(later)
        } else if motion.direction == 0 || !motion.is_interrupted {
            Some(motion)
        } else if later.elapsed_ms < most_ms {
            Some(later)
        } else {
            // It has been pushed against the end of its stroke for long enough to be at rest.
            Some(Motion { elapsed_ms: 0, is_interrupted: false, ..motion })
        }
    }

    /// The direction that the orders give at the end of a scan, or `None` to keep the last.
    pub fn order(&self, memory: &[i32], inputs: &mut Choices) -> Option<i8> {
        let forward = inputs.value(&self.forward, memory) as i8;
        let back = self.back.as_ref().map(|back| inputs.value(back, memory) as i8);
        match (self.kind, back) {
            (Kind::Cylinder, None) => Some(2 * forward - 1),
            (Kind::Cylinder, Some(back)) if back == forward => None,
            _ => Some(forward - back.unwrap_or(0)),
        }
    }

    /// The motion at the end of a scan. It was `before` at the end of the previous one, and this one saw `seen`.
    pub fn ordered(&self, before: Motion, seen: Motion, order: Option<i8>) -> Motion {
        let Some(direction) = order.filter(|&direction| direction != seen.direction) else { return seen };
        let has_arrived = seen.place != before.place && self.ends_a_travel(seen.place);
        let was_under_way = self.next_place(before).is_some() && !has_arrived;
        let is_interrupted = self.travel.is_some() && (seen.is_interrupted || was_under_way);
        Motion { place: seen.place, direction, elapsed_ms: 0, is_interrupted }
    }
}
