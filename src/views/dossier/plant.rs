//! The section on the plant: its devices, its equations and its own variables.

use super::html::{self, Html, Row, code, text};
use super::{Dossier, Section, comment};
use crate::base::duration;
use crate::base::messages::msg;
use crate::front::chart::Role;
use crate::front::chart::plant::{Device, DeviceKind, Sensor, Timing};
use crate::front::syntax::{DeviceLine, StatementKind};

impl Dossier<'_> {
    pub(super) fn plant(&self) -> Section {
        let (chart, mut body) = (self.chart, Html::default());
        if !chart.plant.is_empty() {
            body = self.note(msg!("dossier-plant-note"));
        }
        if !chart.plant.is_empty() || chart.timing == Timing::Prompt {
            let is_prompt = chart.timing == Timing::Prompt;
            body = body + self.note(if is_prompt { msg!("dossier-timing-prompt") } else { msg!("dossier-timing-any") });
        }
        let equations = chart.plant.equations.iter().map(|line| [self.quote(line.span), self.line_of(line.span)]);
        let equations = equations.map(|cells| Row { id: None, cells });
        let variables = chart.with_role(Role::Plant).map(|id| &chart.variables[id]).map(|it| {
            let ty = code(if it.is_integer() { "int" } else { "bool" });
            Row { id: None, cells: [code(&it.name), ty, code(&it.initial.to_string()), comment(&it.comment)] }
        });
        let headings = [msg!("column-name"), msg!("column-type"), msg!("column-initial"), msg!("column-comment")];
        body = body
            + self.titled(msg!("title-devices"), self.devices())
            + self.titled(
                msg!("title-equations"),
                self.table([msg!("column-statement"), msg!("column-line")], equations),
            )
            + self.titled(msg!("title-variables"), self.table(headings, variables));
        Section::new("plant", msg!("title-plant"), body)
    }

    fn devices(&self) -> Html {
        let lines = self.chart.statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Device(line) => Some(line),
            _ => None,
        });
        let headings = [
            msg!("column-name"),
            msg!("column-type"),
            msg!("column-sensors"),
            msg!("column-forward"),
            msg!("column-back"),
            msg!("column-travel"),
            msg!("column-starts-at"),
            msg!("column-comment"),
            msg!("column-line"),
        ];
        self.table(headings, self.chart.plant.devices.iter().zip(lines).map(|(device, line)| self.device(device, line)))
    }

    fn device(&self, device: &Device, line: &DeviceLine) -> Row<9> {
        let kind = match device.kind {
            DeviceKind::Axis => msg!("device-axis"),
            DeviceKind::Cylinder => msg!("device-cylinder"),
            DeviceKind::Wheel => msg!("device-wheel"),
            DeviceKind::Tank => msg!("device-tank"),
        };
        let sensor = |sensor: &Option<Sensor>| match *sensor {
            Some(Sensor { input, is_inverted }) => {
                code(&format!("{}{}", if is_inverted { "/" } else { "" }, self.chart.variables[input].name))
            }
            None => code("_"),
        };
        let back = match &line.back {
            Some(order) => self.quote(order.span),
            None if device.kind == DeviceKind::Cylinder => self.say(msg!("device-spring")),
            None => Html::default(),
        };
        let travel = match device.travel.map(|it| [it.least_ms, it.most_ms].map(|ms| duration::spell(ms.into()))) {
            Some([least, most]) if least == most => code(&most),
            Some([least, most]) => code(&format!("{least}..{most}")),
            None => self.say(msg!("device-any-time")),
        };
        let start = match (device.kind, device.start) {
            (DeviceKind::Tank, 0) => self.say(msg!("device-empty")),
            (DeviceKind::Tank, covered) => sensor(&device.sensors[covered - 1]),
            (_, place) => sensor(&device.sensors[place / 2]),
        };
        let cells = [
            code(&device.name),
            self.say(kind),
            html::joined(device.sensors.iter().map(sensor), ", "),
            self.quote(line.forward.span),
            back,
            travel,
            start,
            comment(&device.comment),
            text(&device.place.line().to_string()),
        ];
        Row { id: None, cells }
    }
}
