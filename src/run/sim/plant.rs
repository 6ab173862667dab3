//! The plant as a simulation runs it: each device has one speed, and an exact position.
//!
//! A travel takes the middle of its range, or 1 s if it has none, and leaves its sensor after a tenth of that.

use super::{Machine, Simulator};
use crate::base::id::TiVec;
use crate::front::chart::VarId;
use crate::front::chart::plant::{Device, DeviceId, DeviceKind, Direction};

const DEFAULT_TRAVEL_MS: u64 = 1000;

/// The parts of the plant that run. A new simulator has none.
#[derive(Clone, Default)]
pub(super) struct RunningPlant {
    /// `None` for a device that is off.
    pub motions: TiVec<DeviceId, Option<Motion>>,
    /// Where each device was when it was last turned off.
    parked: TiVec<DeviceId, Motion>,
    /// Indexes into the plant's equations.
    pub equations: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Motion {
    pub place: usize,
    /// Which way it is driven, as the last scan left its orders.
    pub direction: Option<Direction>,
    /// The way of its present travel, and how much of that it has done.
    heading: Direction,
    covered_ms: u64,
}

fn travel_ms(device: &Device) -> u64 {
    device.travel.map_or(DEFAULT_TRAVEL_MS, |it| (u64::from(it.least_ms) + u64::from(it.most_ms)).div_ceil(2))
}

impl Motion {
    /// At rest, on a sensor or half-way between two.
    fn at(place: usize, device: &Device) -> Motion {
        let covered_ms = if device.is_between_sensors(place) { travel_ms(device) / 2 } else { 0 };
        Motion { place, direction: None, heading: Direction::Forward, covered_ms }
    }

    /// How much of the travel is done when the device gets to its next place.
    fn next_mark_ms(&self, device: &Device) -> u64 {
        let is_leaving = device.kind != DeviceKind::Tank && !device.is_between_sensors(self.place);
        if is_leaving { travel_ms(device) / 10 } else { travel_ms(device) }
    }

    fn take_orders(&mut self, device: &Device, direction: Option<Direction>) {
        self.direction = direction;
        let Some(direction) = direction.filter(|&direction| direction != self.heading) else { return };
        if device.is_between_sensors(self.place) {
            (self.heading, self.covered_ms) = (direction, travel_ms(device) - self.covered_ms);
        } else if device.next_place(self.place, direction).is_some() {
            (self.heading, self.covered_ms) = (direction, 0);
        }
    }

    /// Moves one place at most, so that the chart sees every change.
    fn advance(&mut self, device: &Device, elapsed_ms: u64) {
        let Some(direction) = self.direction else { return };
        let Some(next) = device.next_place(self.place, direction) else {
            // It goes back to the end of its stroke, if it had started from there.
            self.covered_ms = self.covered_ms.saturating_sub(elapsed_ms);
            return;
        };
        self.covered_ms = self.covered_ms.saturating_add(elapsed_ms).min(travel_ms(device));
        if self.covered_ms >= self.next_mark_ms(device) {
            self.place = next;
            if !device.is_between_sensors(next) {
                self.covered_ms = 0;
            }
        }
    }

    /// The time until it gets to its next place, if its orders stay as they are.
    fn time_to_next_place(&self, device: &Device) -> Option<u64> {
        device.next_place(self.place, self.direction?)?;
        Some(self.next_mark_ms(device).saturating_sub(self.covered_ms))
    }

    /// From 0 at its first sensor, or when empty, in travels.
    pub fn position(&self, device: &Device) -> f64 {
        let done = self.covered_ms as f64 / travel_ms(device) as f64;
        let (sign, behind) =
            if self.heading == Direction::Forward { (1.0, self.place / 2) } else { (-1.0, self.place.div_ceil(2)) };
        let origin = if device.kind == DeviceKind::Tank { self.place } else { behind };
        let position = origin as f64 + sign * done;
        if device.kind == DeviceKind::Wheel { position.rem_euclid(device.sensors.len() as f64) } else { position }
    }
}

impl Simulator<'_> {
    /// From now on the sensors move by themselves. Whatever writes one of the `given` inputs is off.
    pub(crate) fn start_plant(&mut self, given: &[VarId]) {
        let devices = &self.chart.plant.devices;
        self.plant.parked = devices.iter().map(|device| Motion::at(device.start, device)).collect();
        let is_on = |device: &Device| !device.inputs().any(|input| given.contains(&input));
        self.plant.motions =
            devices.iter().zip(&self.plant.parked).map(|(it, &start)| is_on(it).then_some(start)).collect();
        self.start_equations(given);
    }

    /// Changes which inputs are given, between two scans of a running plant. A device that comes on again
    /// goes on from the nearest place that its sensors show, or else from where it was.
    pub(crate) fn change_given(&mut self, given: &[VarId]) {
        if !self.started {
            return self.start_plant(given);
        }
        for (id, device) in self.chart.plant.devices.iter_enumerated() {
            let (is_off, parked) = (device.inputs().any(|input| given.contains(&input)), self.plant.parked[id]);
            match self.plant.motions[id] {
                Some(motion) if is_off => (self.plant.parked[id], self.plant.motions[id]) = (motion, None),
                None if !is_off => {
                    let is_shown =
                        |&place: &usize| device.readings(place).all(|(it, on)| (self.values()[it] != 0) == on);
                    let nearest =
                        (0..device.places()).filter(is_shown).min_by_key(|place| place.abs_diff(parked.place));
                    let moved = nearest.filter(|&place| place != parked.place).map(|place| Motion::at(place, device));
                    self.plant.motions[id] = Some(Motion { direction: parked.direction, ..moved.unwrap_or(parked) });
                }
                _ => {}
            }
        }
        self.start_equations(given);
        self.give_orders();
    }

    /// What the parts that run write.
    pub(crate) fn written_by_plant(&self) -> Vec<VarId> {
        let plant = &self.chart.plant;
        let devices = plant.devices.iter().zip(&self.plant.motions).filter(|(_, motion)| motion.is_some());
        let targets = self.plant.equations.iter().filter_map(|&index| plant.equations[index].target());
        devices.flat_map(|(device, _)| device.inputs()).chain(targets).collect()
    }

    /// The equations alone, for a caller that moves the devices itself.
    pub(crate) fn start_equations(&mut self, given: &[VarId]) {
        let equations = self.chart.plant.equations.iter().enumerate();
        let is_given = |target: Option<VarId>| target.is_some_and(|target| given.contains(&target));
        self.plant.equations = equations.filter(|(_, line)| !is_given(line.target())).map(|(index, _)| index).collect();
    }

    /// `None` if the device is off.
    pub(crate) fn motion(&self, device: DeviceId) -> Option<&Motion> {
        self.plant.motions.get(device)?.as_ref()
    }

    /// Before the chart's part of a scan.
    pub(super) fn run_plant(&mut self, elapsed_ms: u64) {
        let plant = &self.chart.plant;
        for (device, motion) in plant.devices.iter().zip(&mut self.plant.motions) {
            let Some(motion) = motion else { continue };
            motion.advance(device, elapsed_ms);
            device.readings(motion.place).for_each(|(input, value)| self.state.values[input] = value.into());
        }
        for index in 0..self.plant.equations.len() {
            self.run_line(&plant.equations[self.plant.equations[index]]);
        }
    }

    /// After a scan, since an input may be set before the next one.
    pub(super) fn give_orders(&mut self) {
        for (device, motion) in self.chart.plant.devices.iter().zip(&mut self.plant.motions) {
            let Some(motion) = motion else { continue };
            motion.take_orders(device, device.direction(motion.direction, |order| self.state.holds(self.chart, order)));
        }
    }

    /// When a device will next get to another place, if nothing changes.
    pub(super) fn next_move(&self) -> Option<u64> {
        let motions = self.chart.plant.devices.iter().zip(&self.plant.motions);
        let waits = motions.filter_map(|(device, motion)| motion.as_ref()?.time_to_next_place(device));
        waits.min().map(|wait| self.now.saturating_add(wait))
    }
}
