//! Shows a run as a table or as CSV, row by row.

use crate::base::messages::{Lang, Message, msg};
use crate::base::text::table::{self, Align, Column};
use crate::base::text::{clip, csv};
use crate::front::chart::{Role, StepId, VarId};
use crate::run::sim::Machine;
use std::io::{self, Write};

pub(crate) trait Writer {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()>;
    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()>;
    /// `time` is that of the last scan. `cut_short` says why, if the run stops before its end.
    fn finish(&mut self, time: u64, cut_short: Option<&Message>) -> io::Result<()>;
    /// Whether a change of the inputs alone, or a transient evolution, is worth a row.
    fn shows_inputs(&self) -> bool;
}

pub(super) fn by_role(machine: &dyn Machine, roles: &[Role]) -> Vec<VarId> {
    let variables = machine.variables();
    roles.iter().flat_map(|role| variables.keys().filter(move |&id| variables[id].role == *role)).collect()
}

pub(super) fn active_labels(machine: &dyn Machine) -> impl Iterator<Item = &str> {
    machine.active().iter().map(|&step| machine.label(step))
}

/// A trace of inputs, as [`super::Reader`] reads it.
pub(crate) fn inputs_csv<'r>(names: &[String], rows: impl Iterator<Item = (u64, &'r [i32])>) -> Vec<u8> {
    let mut text = csv::row(["time"].into_iter().chain(names.iter().map(String::as_str)));
    for (time, values) in rows {
        text += &values.iter().fold(time.to_string(), |row, value| row + "," + itoa::Buffer::new().format(*value));
        text.push('\n');
    }
    text.into_bytes()
}

pub(crate) struct Csv<W> {
    out: W,
    columns: Vec<VarId>,
    /// The steps and the values of the last row.
    shown: Option<(Vec<StepId>, Vec<i32>)>,
    /// That row from its first comma on. Most rows differ from the one before by their time alone.
    after_time: Vec<u8>,
}

impl<W: Write> Csv<W> {
    pub fn new(out: W) -> Self {
        Csv { out, columns: Vec::new(), shown: None, after_time: Vec::new() }
    }

    fn spell(&mut self, machine: &dyn Machine) {
        let (steps, values) = self.shown.get_or_insert_default();
        machine.active().clone_into(steps);
        values.clear();
        values.extend(self.columns.iter().map(|&id| machine.values()[id]));
        let text = &mut self.after_time;
        text.clear();
        text.push(b',');
        text.extend(csv::cell(&active_labels(machine).collect::<Vec<_>>().join(" ")).bytes());
        for &value in values.iter() {
            text.push(b',');
            text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        }
        text.push(b'\n');
    }
}

impl<W: Write> Writer for Csv<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        self.columns = by_role(machine, &[Role::Output, Role::Internal]);
        let names = self.columns.iter().map(|&id| machine.variables()[id].name.as_str());
        self.out.write_all(csv::row(["time", "steps"].into_iter().chain(names)).as_bytes())
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        let now = machine.values();
        let is_same = self.shown.as_ref().is_some_and(|(steps, values)| {
            steps.iter().eq(machine.active()) && self.columns.iter().zip(values).all(|(&id, &value)| now[id] == value)
        });
        if !is_same {
            self.spell(machine);
        }
        self.out.write_all(itoa::Buffer::new().format(time).as_bytes())?;
        self.out.write_all(&self.after_time)
    }

    fn finish(&mut self, _: u64, _: Option<&Message>) -> io::Result<()> {
        self.out.flush()
    }

    fn shows_inputs(&self) -> bool {
        false
    }
}

pub(crate) struct Table<W> {
    out: W,
    lang: Lang,
    variables: Vec<VarId>,
    /// The time, each of the variables, then the steps.
    columns: Vec<Column>,
    marked_transient: bool,
}

impl<W: Write> Table<W> {
    /// Rows are written as they come, so room is kept for such values as these.
    const LONG_TIME: &str = "1000000000";
    const LONG_INTEGER: &str = "-32768";

    pub fn new(out: W, lang: Lang) -> Self {
        Table { out, lang, variables: Vec::new(), columns: Vec::new(), marked_transient: false }
    }

    fn line(&mut self, time: String, cell: impl Fn(VarId) -> String, steps: String) -> io::Result<()> {
        let cells = [time].into_iter().chain(self.variables.iter().map(|&id| cell(id))).chain([steps]);
        self.out.write_all(table::line(&self.columns, cells).as_bytes())
    }
}

impl<W: Write> Writer for Table<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        const RULE: &str = " │ ";
        let variables = machine.variables();
        let heading = |id: VarId| clip(&variables[id].name, 24);
        let [time, steps] = [msg!("heading-time"), msg!("heading-steps")].map(|it| it.text(self.lang));
        self.variables = by_role(machine, &[Role::Input, Role::Output, Role::Internal]);
        self.columns.push(Column::fitting("", Align::Right, [&time, Self::LONG_TIME]));
        let mut last_role = None;
        for &id in &self.variables {
            let gap = if last_role.replace(variables[id].role) == Some(variables[id].role) { " " } else { RULE };
            let value = if variables[id].is_integer() { Self::LONG_INTEGER } else { "1" };
            self.columns.push(Column::fitting(gap, Align::Right, [&heading(id), value]));
        }
        self.columns.push(Column::fitting(RULE, Align::Left, [&steps]));
        self.line(time, heading, steps)
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        let mut passed: Vec<StepId> = Vec::new();
        machine.passed().iter().for_each(|step| passed.extend((!passed.contains(step)).then_some(*step)));
        self.marked_transient |= !passed.is_empty();
        let steps: Vec<String> = passed
            .iter()
            .map(|&step| format!("({})", machine.label(step)))
            .chain(active_labels(machine).map(str::to_owned))
            .collect();
        let cell = |id: VarId| match machine.values()[id] {
            0 if !machine.variables()[id].is_integer() => "·".to_owned(),
            value => value.to_string(),
        };
        self.line(time.to_string(), cell, if steps.is_empty() { "-".into() } else { steps.join(" ") })
    }

    fn finish(&mut self, _: u64, _: Option<&Message>) -> io::Result<()> {
        if self.marked_transient {
            writeln!(self.out, "\n{}", msg!("transient-legend").text(self.lang))?;
        }
        self.out.flush()
    }

    fn shows_inputs(&self) -> bool {
        true
    }
}
