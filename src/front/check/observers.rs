//! Checks properties and tests.

use super::Checker;
use super::expression::Place;
use super::scope::Value;
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;
use crate::base::text::{LineIndex, Span, without_bar};
use crate::front::chart::{self, Chart, FileSpan, Property, Role, Test, Type, VarId, Zone};
use crate::front::syntax::{Command, Setting, StatementKind};
use std::cell::LazyCell;
use std::sync::Arc;

/// Empties the spans of what `tested` has beyond `chart`, since they are in the file of tests.
pub(super) fn forget_borrowed_spans(tested: &mut Chart, chart: &Chart) {
    tested.variables.iter_mut().skip(chart.variables.len()).for_each(|it| *it = it.without_spans());
    tested.constants.iter_mut().skip(chart.constants.len()).for_each(|it| it.span = Span::default());
    tested.memories.iter_mut().skip(chart.memories.len()).for_each(|it| it.span = Span::default());
}

impl Checker<'_> {
    pub(super) fn observers(&mut self) {
        let place = Place::condition(Zone::Observers);
        let (own, read) = (Arc::clone(&self.chart.source), self.tree.source);
        // Most charts have no test and no property, and then pay for neither of these.
        let text = LazyCell::new(|| if *own == *read { own } else { read.into() });
        let lines = LazyCell::new(|| LineIndex::new(read));
        for statement in &self.tree.statements {
            let here = || FileSpan::new(&text, &lines, statement.span);
            match &statement.kind {
                StatementKind::Property { kind, condition, comment } => {
                    if let Some(condition) = self.expression(condition, place) {
                        self.chart.properties.push(Property {
                            kind: *kind,
                            condition,
                            comment: self.comment(*comment),
                            place: here(),
                        });
                    }
                }
                StatementKind::Test(name) => {
                    self.chart.tests.push(Test { name: self.comment(*name), commands: Vec::new(), place: here() })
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
                        test.commands.push((command, here()));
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
