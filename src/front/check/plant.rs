//! Checks the `plant` part and the `timing` line.

use super::Checker;
use super::expression::{Place, Restriction};
use super::scope::Value;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::limits;
use crate::base::messages::{Message, msg};
use crate::base::text::{LineIndex, Span, name_key, without_bar};
use crate::front::chart::plant::{Device, DeviceKind, Sensor, Timing, Travel};
use crate::front::chart::{self, FileSpan, LineEffect, PartLine, Role, Store, VarId, Zone};
use crate::front::syntax::{Action, DeviceLine, Effect, Head, Name, Part, SensorName, StatementKind, Tree};
use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// What writes an input, and where.
#[derive(Clone, Copy)]
enum Writer {
    Device(Span),
    Equation(Span),
}

/// The names that the plant's equations write.
pub(super) fn names_written(tree: &Tree) -> HashSet<String> {
    let equations = tree.statements.iter().filter(|it| matches!(it.kind, StatementKind::Equations(_)));
    equations.flat_map(|it| it.actions()).map(|action| name_key(&tree.text(action.target)).into_owned()).collect()
}

impl Checker<'_> {
    pub(super) fn plant(&mut self) {
        let (tree, own) = (self.tree, Arc::clone(&self.chart.source));
        let source = LazyCell::new(|| if *own == *tree.source { own } else { tree.source.into() });
        let lines = LazyCell::new(|| LineIndex::new(tree.source));
        let (mut writers, mut names) = (HashMap::new(), HashMap::new());
        let mut in_plant = false;
        for statement in &tree.statements {
            match &statement.kind {
                StatementKind::Device(line) => {
                    if !std::mem::replace(&mut in_plant, true) {
                        self.findings.add(Rule::Syntax, statement.span, msg!("device-outside-plant"));
                    }
                    self.non_empty(line.name);
                    let name = tree.text(line.name);
                    let first = *names.entry(name_key(&name).into_owned()).or_insert(line.name.0);
                    if first != line.name.0 {
                        self.duplicate(line.name.0, first, msg!("duplicate-device", name = name));
                    }
                    if names.len() > limits::DEVICES {
                        return self.findings.add(
                            Rule::TooLarge,
                            statement.span,
                            msg!("too-many-devices", limit = limits::DEVICES),
                        );
                    }
                    let device = self.device(line, FileSpan::new(&source, &lines, statement.span), &mut writers);
                    self.chart.plant.devices.extend(device);
                }
                StatementKind::Equations(actions) => {
                    actions.iter().for_each(|it| _ = self.plant_equation(it, &mut writers))
                }
                StatementKind::Part(part) => in_plant = *part == Part::Plant,
                StatementKind::Broken { head: Head::Part | Head::Stray, .. } => in_plant = true,
                other if matches!(other.head(), Head::Step | Head::Grafcet | Head::Expansion | Head::Test) => {
                    in_plant = false
                }
                _ => {}
            }
        }
        self.timing();
    }

    fn timing(&mut self) {
        self.chart.timing = if self.chart.plant.is_empty() { Timing::Any } else { Timing::Prompt };
        let mut first = None;
        for statement in &self.tree.statements {
            let StatementKind::Timing { is_prompt } = statement.kind else { continue };
            if let Some(first) = first.replace(statement.span) {
                self.duplicate(statement.span, first, msg!("duplicate-timing"));
            }
            self.chart.timing = if is_prompt { Timing::Prompt } else { Timing::Any };
        }
    }

    fn bad_plant<T>(&mut self, span: Span, message: Message) -> Option<T> {
        self.findings.add(Rule::BadPlant, span, message);
        None
    }

    fn device(&mut self, line: &DeviceLine, place: FileSpan, writers: &mut HashMap<VarId, Writer>) -> Option<Device> {
        if let Some(extra) = line.sensors.get(limits::SENSORS) {
            self.findings.add(Rule::TooLarge, extra.name.0, msg!("too-many-sensors", limit = limits::SENSORS));
            return None;
        }
        // Orders in the place of the sensors are one mistake.
        let is_output = |sensor: &&SensorName| {
            let id = self.scope.variable(&self.tree.text(sensor.name));
            id.is_some_and(|id| self.chart.variables[id].role == Role::Output)
        };
        if let Some(sensor) = line.sensors.iter().find(is_output) {
            return self.bad_plant(sensor.name.0, msg!("sensor-is-no-input", name = self.tree.text(sensor.name)));
        }
        let sensors: Vec<_> = line.sensors.iter().map(|sensor| self.sensor(sensor, writers)).collect();
        let order = Place::condition(Zone::Plant).restricted(Restriction::Order);
        let forward = self.expression(&line.forward, order);
        let back = line.back.as_ref().map(|back| self.expression(back, order));
        let (travel, start) = (self.travel(line), self.start(line));
        if matches!(line.kind, DeviceKind::Axis | DeviceKind::Cylinder) && sensors.len() < 2 {
            return self.bad_plant(
                line.sensors[0].name.0,
                msg!("device-needs-two-places", name = self.tree.slice(line.sensors[0].name.0)),
            );
        }
        let back = back.map_or(Some(None), |back| back.map(Some))?;
        if let Some(written) = line.back.as_ref().filter(|_| back == forward) {
            return self.bad_plant(written.span, msg!("device-same-orders"));
        }
        Some(Device {
            name: self.tree.text(line.name).into_owned(),
            kind: line.kind,
            sensors: sensors.into_iter().collect::<Option<_>>()?,
            forward: forward?,
            back,
            travel: travel?,
            start: start?,
            comment: self.comment(line.comment),
            place,
        })
    }

    /// The inner `None` is a `_`.
    fn sensor(&mut self, written: &SensorName, writers: &mut HashMap<VarId, Writer>) -> Option<Option<Sensor>> {
        let (name, span) = (self.tree.text(written.name), written.name.0);
        if self.tree.slice(span) == "_" {
            return Some(None);
        }
        let is_barred = self.is_barred(written.name);
        let name = if is_barred { without_bar(&name).into() } else { name };
        match self.scope.value(&name) {
            Some(Value::Variable(input)) if self.chart.variables[input].role == Role::Input => {
                if self.chart.variables[input].is_integer() {
                    return self.bad_plant(span, msg!("sensor-is-integer", name = name));
                }
                self.claim_input(input, Writer::Device(span), writers)?;
                Some(Some(Sensor { input, is_inverted: written.is_inverted != is_barred }))
            }
            Some(Value::Faulty) => None,
            None if self.scope.activity(&name).is_none() => {
                self.unknown_value(&name, span);
                None
            }
            _ => self.bad_plant(span, msg!("sensor-is-no-input", name = name)),
        }
    }

    /// An input has one writer. The equations are one, since several with an `if` may share it.
    fn claim_input(&mut self, input: VarId, writer: Writer, writers: &mut HashMap<VarId, Writer>) -> Option<()> {
        match (writers.insert(input, writer), writer) {
            (None, _) | (Some(Writer::Equation(_)), Writer::Equation(_)) => Some(()),
            (Some(Writer::Device(first) | Writer::Equation(first)), Writer::Device(span) | Writer::Equation(span)) => {
                let message = msg!("input-has-two-writers", name = &self.chart.variables[input].name);
                self.findings
                    .push(Diagnostic::new(Rule::BadPlant, span, message).with_related(first, msg!("first-given")));
                None
            }
        }
    }

    /// The inner `None` is a line with no `in`.
    fn travel(&mut self, line: &DeviceLine) -> Option<Option<Travel>> {
        let Some(least) = &line.least else { return Some(None) };
        let most = line.most.as_ref().unwrap_or(least);
        let least_ms = self.duration(least)?;
        let (most_ms, span) = (self.duration(most)?, least.span.to(most.span));
        if least_ms > most_ms {
            let (least, most) = (self.tree.slice(least.span), self.tree.slice(most.span));
            return self.bad_plant(span, msg!("travel-reversed", least = least, most = most));
        }
        if most_ms == 0 {
            return self.bad_plant(span, msg!("travel-takes-no-time"));
        }
        Some(Some(Travel { least_ms, most_ms }))
    }

    fn start(&mut self, line: &DeviceLine) -> Option<usize> {
        let Some(start) = line.start else { return Some(0) };
        let (tree, name) = (self.tree, self.tree.text(start));
        let is_named = |&(_, sensor): &(usize, &SensorName)| name_key(&tree.text(sensor.name)) == name_key(&name);
        match line.sensors.iter().enumerate().filter(is_named).collect::<Vec<_>>()[..] {
            [(index, _)] if line.kind == DeviceKind::Tank => Some(index + 1),
            [(index, _)] => Some(2 * index),
            // A sensor that stands twice has been reported.
            [_, _, ..] if name != "_" => None,
            _ => self.bad_plant(start.0, msg!("start-is-no-sensor", name = name, device = tree.text(line.name))),
        }
    }

    fn plant_equation(&mut self, action: &Action, writers: &mut HashMap<VarId, Writer>) -> Option<()> {
        let Effect::Store { value, moment: None } = &action.effect else {
            self.findings.add(Rule::Syntax, action.span, msg!("bad-plant-line"));
            return None;
        };
        let (place, first_memory) = (Place::condition(Zone::Plant), self.chart.memories.next_key());
        let target = self.plant_target(action.target, writers)?;
        let value = self.expression(value, place.wanting(self.chart.variables[target].ty));
        let condition = self.condition(action, place);
        let store = Store { target, value: value?, comment: self.comment(action.comment), span: action.span };
        let (memories, effect) = (first_memory..self.chart.memories.next_key(), LineEffect::Equation(store));
        self.chart.plant.equations.push(PartLine { memories, condition: condition?, effect, span: action.span });
        Some(())
    }

    fn plant_target(&mut self, target: Name, writers: &mut HashMap<VarId, Writer>) -> Option<VarId> {
        let name = self.tree.text(target);
        match self.scope.value(&name) {
            Some(Value::Variable(id)) if matches!(self.chart.variables[id].role, Role::Input | Role::Plant) => {
                self.claim_input(id, Writer::Equation(target.0), writers).map(|()| id)
            }
            Some(Value::Faulty) => None,
            None if self.scope.activity(&name).is_none() => {
                self.unknown_value(&name, target.0);
                None
            }
            _ => self.bad_plant(target.0, msg!("plant-writes-chart", name = name)),
        }
    }

    /// The plant and the chart see each other through inputs and outputs alone, so that the plant fits any solution.
    pub(super) fn within_sight(&mut self, operand: chart::Expr, span: Span, zone: Zone) -> Option<chart::Expr> {
        let read = if let chart::Expr::Memory(id) = operand { &self.chart.memories[id].operand } else { &operand };
        let role = if let chart::Expr::Var(id) = *read { Some(self.chart.variables[id].role) } else { None };
        let is_step = matches!(read, chart::Expr::Step(_) | chart::Expr::Grafcet(_) | chart::Expr::Macro(_));
        let name = || self.chart.name_of(read).unwrap_or_default();
        match (zone, role) {
            (Zone::Plant, _) if is_step => self.bad_plant(span, msg!("plant-reads-step", name = name())),
            (Zone::Plant, Some(Role::Internal)) => self.bad_plant(span, msg!("plant-reads-variable", name = name())),
            (Zone::Charts | Zone::Part, Some(Role::Plant)) => {
                self.bad_plant(span, msg!("chart-uses-plant", name = name()))
            }
            _ => Some(operand),
        }
    }
}
