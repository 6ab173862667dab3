//! Checks properties and tests.

use super::Checker;
use super::expression::Place;
use super::scope::Value;
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;
use crate::base::text::without_bar;
use crate::front::chart::{self, Property, Role, Test, Type, VarId, Zone};
use crate::front::syntax::{Command, Setting, StatementKind};

impl Checker<'_> {
    pub(super) fn observers(&mut self) {
        let place = Place::condition(Zone::Observers);
        for statement in &self.tree.statements {
            let span = statement.span;
            match &statement.kind {
                StatementKind::Property { kind, condition, comment } => {
                    if let Some(condition) = self.expression(condition, place) {
                        self.chart.properties.push(Property {
                            kind: *kind,
                            condition,
                            comment: self.comment(*comment),
                            span,
                        });
                    }
                }
                StatementKind::Test(name) => {
                    self.chart.tests.push(Test { name: self.comment(*name), commands: Vec::new(), span })
                }
                StatementKind::Command(command) => {
                    let command = match command {
                        Command::Set(settings) => Some(chart::Command::Set(
                            settings.iter().filter_map(|setting| self.setting(setting)).collect(),
                        )),
                        Command::Wait(time) => self.duration(time).map(chart::Command::Wait),
                        Command::Expect(condition) => self.expression(condition, place).map(chart::Command::Expect),
                    };
                    if let (Some(command), Some(test)) = (command, self.chart.tests.last_mut()) {
                        test.commands.push((command, span));
                    }
                }
                _ => {}
            }
        }
    }

    fn setting(&mut self, setting: &Setting) -> Option<(VarId, i32)> {
        let (written, span) = (self.tree.text(setting.name), setting.name.0);
        let name = if setting.barred { without_bar(&written).into() } else { written };
        match self.scope.value(&name) {
            Some(Value::Variable(id)) if self.chart.variables[id].role == Role::Input => {
                match (&setting.value, self.chart.variables[id].ty) {
                    (Some(value), ty) => return Some((id, self.value_for(&name, ty, value)?)),
                    (None, Type::Bool) => return Some((id, (setting.negated == setting.barred).into())),
                    (None, Type::Int) => self.findings.add(Rule::TypeMismatch, span, msg!("set-integer", name = name)),
                }
            }
            Some(Value::Faulty) => {}
            None if self.scope.activity(&name).is_none() => self.unknown_operand(&name, span),
            _ => self.findings.add(Rule::UnknownName, span, msg!("set-non-input", name = name)),
        }
        None
    }
}
