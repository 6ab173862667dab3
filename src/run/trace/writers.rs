//! Shows a run as a table or as CSV, row by row.

use super::selection::{LastRow, Shown};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::table::{self, Align, Column};
use crate::base::text::{clip, csv};
use crate::front::chart::{Role, StepId};
use crate::run::sim::Machine;
use std::io::{self, Write};

pub(crate) trait Writer {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()>;
    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()>;
    /// `time` is that of the last scan. `cut_short` says why, if the run stops before its end.
    fn finish(&mut self, time: u64, cut_short: Option<&Message>) -> io::Result<()>;
    /// A change of one of these is worth a row. They are known after `begin`.
    fn shown(&self) -> &[Shown];
    /// Whether a transient evolution is too.
    fn shows_transients(&self) -> bool;
    /// Before `begin`: these, in place of all that the format usually shows, unless there are none.
    fn select(&mut self, shown: Vec<Shown>);
}

pub(super) const EVERY_ROLE: [Role; 4] = [Role::Input, Role::Output, Role::Internal, Role::Plant];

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
    shown: Vec<Shown>,
    last_row: LastRow,
    /// That row from its first comma on. Most rows differ from the one before by their time alone.
    after_time: Vec<u8>,
}

impl<W: Write> Csv<W> {
    pub fn new(out: W) -> Self {
        Csv { out, shown: Vec::new(), last_row: LastRow::default(), after_time: Vec::new() }
    }

    fn spell(&mut self, machine: &dyn Machine) {
        let text = &mut self.after_time;
        text.clear();
        for (&shown, &value) in self.shown.iter().zip(self.last_row.values()) {
            text.push(b',');
            if shown == Shown::Steps {
                text.extend(csv::cell(&active_labels(machine).collect::<Vec<_>>().join(" ")).bytes());
            } else {
                text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
            }
        }
        text.push(b'\n');
    }
}

impl<W: Write> Writer for Csv<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        if self.shown.is_empty() {
            self.shown = [vec![Shown::Steps], Shown::with_roles(machine, &[Role::Output, Role::Internal])].concat();
        }
        let names: Vec<String> = self.shown.iter().map(|it| it.name(machine)).collect();
        self.out.write_all(csv::row(["time"].into_iter().chain(names.iter().map(String::as_str))).as_bytes())
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        if self.last_row.replace(machine, &self.shown) {
            self.spell(machine);
        }
        self.out.write_all(itoa::Buffer::new().format(time).as_bytes())?;
        self.out.write_all(&self.after_time)
    }

    fn finish(&mut self, _: u64, _: Option<&Message>) -> io::Result<()> {
        self.out.flush()
    }

    fn shown(&self) -> &[Shown] {
        &self.shown
    }

    fn shows_transients(&self) -> bool {
        false
    }

    fn select(&mut self, shown: Vec<Shown>) {
        self.shown = shown;
    }
}

pub(crate) struct Table<W> {
    out: W,
    lang: Lang,
    /// The steps come last, since their width varies.
    shown: Vec<Shown>,
    /// The time, then one for each of those.
    columns: Vec<Column>,
    marked_transient: bool,
}

impl<W: Write> Table<W> {
    /// Rows are written as they come, so room is kept for such values as these.
    const LONG_TIME: &str = "1000000000";
    const LONG_INTEGER: &str = "-32768";

    pub fn new(out: W, lang: Lang) -> Self {
        Table { out, lang, shown: Vec::new(), columns: Vec::new(), marked_transient: false }
    }

    fn line(&mut self, time: String, cells: Vec<String>) -> io::Result<()> {
        self.out.write_all(table::line(&self.columns, [time].into_iter().chain(cells)).as_bytes())
    }
}

impl<W: Write> Writer for Table<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        const RULE: &str = " │ ";
        if self.shown.is_empty() {
            self.shown = [Shown::with_roles(machine, &EVERY_ROLE), vec![Shown::Steps]].concat();
        }
        self.shown.sort_by_key(|&it| it == Shown::Steps);
        let [time, steps] = [msg!("heading-time"), msg!("heading-steps")].map(|it| it.text(self.lang));
        self.columns.push(Column::fitting("", Align::Right, [&time, Self::LONG_TIME]));
        let (mut headings, mut last_role) = (Vec::new(), None);
        for &it in &self.shown {
            let heading = if it == Shown::Steps { steps.clone() } else { clip(&it.name(machine), 24) };
            let gap = if last_role.replace(it.role(machine)) == Some(it.role(machine)) { " " } else { RULE };
            let value = if it.is_integer(machine) { Self::LONG_INTEGER } else { "1" };
            self.columns.push(match it {
                Shown::Steps => Column::fitting(RULE, Align::Left, [&heading]),
                _ => Column::fitting(gap, Align::Right, [&heading, value]),
            });
            headings.push(heading);
        }
        self.line(time, headings)
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        let mut passed: Vec<StepId> = Vec::new();
        machine.passed().iter().for_each(|step| passed.extend((!passed.contains(step)).then_some(*step)));
        let bit = |is_true: bool| if is_true { "1" } else { "·" }.to_owned();
        let cell = |&shown: &Shown| match shown {
            Shown::Steps => {
                self.marked_transient |= !passed.is_empty();
                let passed = passed.iter().map(|&step| format!("({})", machine.label(step)));
                let steps: Vec<String> = passed.chain(active_labels(machine).map(str::to_owned)).collect();
                if steps.is_empty() { "-".into() } else { steps.join(" ") }
            }
            Shown::Step(step) => bit(machine.situation()[step]),
            Shown::Variable(id) if shown.is_integer(machine) => machine.values()[id].to_string(),
            Shown::Variable(id) => bit(machine.values()[id] != 0),
        };
        let cells = self.shown.iter().map(cell).collect();
        self.line(time.to_string(), cells)
    }

    fn finish(&mut self, _: u64, _: Option<&Message>) -> io::Result<()> {
        if self.marked_transient {
            writeln!(self.out, "\n{}", msg!("transient-legend").text(self.lang))?;
        }
        self.out.flush()
    }

    fn shown(&self) -> &[Shown] {
        &self.shown
    }

    fn shows_transients(&self) -> bool {
        self.shown.contains(&Shown::Steps)
    }

    fn select(&mut self, shown: Vec<Shown>) {
        self.shown = shown;
    }
}
