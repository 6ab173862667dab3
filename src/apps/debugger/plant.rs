//! The plant in a run: which of its inputs the user has taken over, and where its devices are.

use super::session::Session;
use crate::base::text::clip;
use crate::front::chart::plant::{Device, DeviceKind, Direction, Sensor};
use crate::front::chart::{Chart, PartLine, Role, VarId};
use crate::run::sim::Machine;
use serde::Serialize;
use std::collections::BTreeSet;

/// A device, or an input that equations write.
#[derive(Serialize)]
pub(super) struct Mover {
    name: String,
    comment: Option<String>,
    /// The inputs that it writes.
    inputs: Vec<VarId>,
    /// Where each sensor stands on its track, from 0 to 1. An equation has no track.
    marks: Vec<(f64, Option<VarId>)>,
    is_tank: bool,
}

#[derive(Serialize)]
pub(super) struct Movement {
    by_hand: bool,
    /// On its track.
    position: Option<f64>,
    /// 1 while it moves forward, and -1 back.
    direction: i8,
}

/// In travels.
fn track_length(device: &Device) -> f64 {
    let has_end_sensor = matches!(device.kind, DeviceKind::Axis | DeviceKind::Cylinder);
    (device.sensors.len() - usize::from(has_end_sensor)) as f64
}

fn inputs_of_equations(chart: &Chart) -> BTreeSet<VarId> {
    let targets = chart.plant.equations.iter().filter_map(PartLine::target);
    targets.filter(|&id| chart.variables[id].role == Role::Input).collect()
}

pub(super) fn movers(chart: &Chart) -> Vec<Mover> {
    let devices = chart.plant.devices.iter().map(|device| {
        let is_tank = device.kind == DeviceKind::Tank;
        let mark = |(index, sensor): (usize, &Option<Sensor>)| {
            ((index + usize::from(is_tank)) as f64 / track_length(device), sensor.map(|it| it.input))
        };
        Mover {
            name: clip(&device.name, 80),
            comment: device.comment.as_ref().map(|text| clip(text, 200)),
            inputs: device.inputs().collect(),
            marks: device.sensors.iter().enumerate().map(mark).collect(),
            is_tank,
        }
    });
    let equations = inputs_of_equations(chart).into_iter().map(|input| Mover {
        name: clip(&chart.variables[input].name, 80),
        comment: None,
        inputs: vec![input],
        marks: Vec::new(),
        is_tank: false,
    });
    devices.chain(equations).collect()
}

impl Session<'_> {
    /// Stops what writes an input, with all the sensors of its device, or lets it run again.
    pub(super) fn hand(&mut self, input: VarId, is_taken: bool) {
        let (inputs, now) = (self.chart.plant.written_with(input), &mut self.now);
        now.by_hand.retain(|held| !inputs.contains(held));
        if is_taken {
            now.by_hand.extend(inputs);
            now.by_hand.sort_unstable();
        } else {
            inputs.into_iter().for_each(|id| now.inputs[id] = now.simulator.values()[id]);
        }
    }

    /// One for each of [`movers`].
    pub(super) fn movements(&self) -> Vec<Movement> {
        let is_held = |input: VarId| self.now.by_hand.contains(&input);
        let devices = self.chart.plant.devices.iter_enumerated().map(|(id, device)| {
            let by_hand = device.inputs().any(is_held);
            let motion = self.now.simulator.motion(id).filter(|_| !by_hand);
            let way = motion.and_then(|it| it.direction.filter(|&way| device.next_place(it.place, way).is_some()));
            Movement {
                by_hand,
                position: motion.map(|it| it.position(device) / track_length(device)),
                direction: way.map_or(0, |way| if way == Direction::Forward { 1 } else { -1 }),
            }
        });
        let equations = inputs_of_equations(self.chart).into_iter();
        devices
            .chain(equations.map(|input| Movement { by_hand: is_held(input), position: None, direction: 0 }))
            .collect()
    }
}
