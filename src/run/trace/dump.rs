//! Writes a run as a Value Change Dump (VCD), for waveform viewers.

use super::selection::Shown;
use super::signals::{Group, Signals};
use super::writers::Writer;
use crate::base::identifiers::{NameRules, Namer};
use crate::base::messages::{Lang, Message};
use crate::run::sim::Machine;
use std::io::{self, Write};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, VarType};

pub(crate) struct Dump<W: Write> {
    out: vcd::Writer<W>,
    name: String,
    lang: Lang,
    signals: Signals,
    /// Each signal's code, and whether it is an integer.
    codes: Vec<(IdCode, bool)>,
    /// The last time written.
    time: Option<u64>,
}

/// Simple Verilog identifiers, spelt as generated code spells them.
const NAMES: NameRules = NameRules { ignores_case: false, longest: 200, is_reserved: |_| false };

fn write_value<W: Write>(out: &mut vcd::Writer<W>, (code, is_integer): (IdCode, bool), value: i32) -> io::Result<()> {
    if is_integer {
        // All 32 bits, so that no reader takes the first 1 of a positive value for a sign.
        writeln!(out.writer(), "b{value:032b} {code}")
    } else {
        out.change_scalar(code, value != 0)
    }
}

/// Times only increase: the changes of scans that share one follow each other under it.
fn move_to<W: Write>(out: &mut vcd::Writer<W>, written: &mut Option<u64>, time: u64) -> io::Result<()> {
    if written.replace(time) == Some(time) { Ok(()) } else { out.timestamp(time) }
}

impl<W: Write> Dump<W> {
    /// `name` is that of the top scope.
    pub fn new(out: W, name: &str, lang: Lang) -> Self {
        let (out, name) = (vcd::Writer::new(out), Namer::new(NAMES).claim(name));
        Dump { out, name, lang, signals: Signals::default(), codes: Vec::new(), time: None }
    }

    fn all_unknown(&mut self) -> io::Result<()> {
        self.out.begin(SimulationCommand::Dumpvars)?;
        for &(code, is_integer) in &self.codes {
            if is_integer { self.out.change_vector(code, [Value::X]) } else { self.out.change_scalar(code, Value::X) }?;
        }
        self.out.end()
    }
}

impl<W: Write> Writer for Dump<W> {
    fn begin(&mut self, machine: &dyn Machine) -> io::Result<()> {
        self.signals.begin(machine);
        self.out.timescale(1, TimescaleUnit::MS)?;
        self.out.add_module(&self.name)?;
        for scope in self.signals.all.chunk_by(|one, next| one.group == next.group) {
            self.out.add_module(match scope[0].group {
                Group::Inputs => "inputs",
                Group::Steps => "steps",
                Group::Outputs => "outputs",
                Group::Variables => "variables",
                Group::Plant => "plant",
            })?;
            let names = Namer::new(NAMES).claim_all(scope.iter().map(|signal| signal.name.as_str()));
            for (signal, name) in scope.iter().zip(names) {
                let (ty, width) = if signal.is_integer { (VarType::Integer, 32) } else { (VarType::Wire, 1) };
                self.codes.push((self.out.add_var(ty, width, &name, None)?, signal.is_integer));
            }
            self.out.upscope()?;
        }
        self.out.upscope()?;
        self.out.enddefinitions()
    }

    fn row(&mut self, machine: &dyn Machine, time: u64) -> io::Result<()> {
        if self.time.is_none() {
            move_to(&mut self.out, &mut self.time, time)?;
            self.out.begin(SimulationCommand::Dumpvars)?;
            for (&code, &value) in self.codes.iter().zip(self.signals.start(machine)) {
                write_value(&mut self.out, code, value)?;
            }
            self.out.end()?;
        }
        for change in self.signals.changes(machine) {
            move_to(&mut self.out, &mut self.time, time)?;
            write_value(&mut self.out, self.codes[change.signal], change.value)?;
        }
        Ok(())
    }

    fn finish(&mut self, time: u64, cut_short: Option<&Message>) -> io::Result<()> {
        let has_values = self.time.is_some();
        move_to(&mut self.out, &mut self.time, time)?;
        if !has_values {
            self.all_unknown()?;
        }
        if let Some(reason) = cut_short {
            self.out.comment(&deunicode::deunicode(&reason.text(self.lang)))?;
        }
        self.out.flush()
    }

    fn shown(&self) -> &[Shown] {
        &self.signals.shown
    }

    fn shows_transients(&self) -> bool {
        true
    }

    fn select(&mut self, shown: Vec<Shown>) {
        self.signals.shown = shown;
    }
}
