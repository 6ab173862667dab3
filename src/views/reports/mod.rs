//! Words the results of `check`, `test`, `verify` and `grade`, for people and for programs.
//!
//! Invariant: nothing is decided here. Each command has a module, with one function for each of its formats.

pub(crate) mod check;
mod github;
pub(crate) mod grade;
pub(crate) mod junit;
mod located;
mod sarif;
pub(crate) mod story;
pub(crate) mod test;
pub(crate) mod verify;

use crate::analysis::review::Side;
use crate::front::source::Source;

/// The one or two files of a command.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'s> {
    pub chart: &'s Source,
    pub reference: Option<&'s Source>,
}

impl<'s> Sources<'s> {
    pub fn on(self, side: Side) -> &'s Source {
        match side {
            Side::Chart => self.chart,
            Side::Reference => self.reference.unwrap_or(self.chart),
        }
    }
}

pub(crate) fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("plain data") + "\n"
}
