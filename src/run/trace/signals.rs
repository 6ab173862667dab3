//! A run as waveforms: one signal for each variable and each step, and their changes.

use super::selection::Shown;
use super::writers::EVERY_ROLE;
use crate::base::id::{TiSlice, TiVec, ti_vec};
use crate::front::chart::{Role, StepId, VarId};
use crate::run::sim::Machine;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    Inputs,
    Steps,
    Outputs,
    Variables,
    Plant,
}

pub(super) struct Signal {
    /// `X10` for step 10.
    pub name: String,
    pub group: Group,
    pub is_integer: bool,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Variable(VarId),
    Step(StepId),
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub signal: usize,
    pub value: i32,
    /// It activates a step that the same scan leaves.
    pub is_transient: bool,
}

#[derive(Default)]
pub(super) struct Signals {
    /// Everything, if none is chosen before `begin`.
    pub shown: Vec<Shown>,
    /// In the order of the groups.
    pub all: Vec<Signal>,
    /// Empty before the first scan.
    values: Vec<i32>,
    /// Whether each step is still to pulse in this scan.
    passed: TiVec<StepId, bool>,
    changes: Vec<Change>,
}

impl Signals {
    pub fn begin(&mut self, machine: &dyn Machine) {
        if self.shown.is_empty() {
            self.shown = [Shown::with_roles(machine, &EVERY_ROLE), vec![Shown::Steps]].concat();
        }
        let signal = |shown: Shown, source: Source| {
            let group = match shown.role(machine) {
                Some(Role::Input) => Group::Inputs,
                None => Group::Steps,
                Some(Role::Output) => Group::Outputs,
                Some(Role::Internal) => Group::Variables,
                Some(Role::Plant) => Group::Plant,
            };
            Signal { name: shown.name(machine), group, is_integer: shown.is_integer(machine), source }
        };
        let step = |step: StepId| signal(Shown::Step(step), Source::Step(step));
        let has_every_step = self.shown.contains(&Shown::Steps);
        for &shown in &self.shown {
            match shown {
                Shown::Steps => self.all.extend(machine.situation().keys().map(step)),
                Shown::Step(id) => self.all.extend((!has_every_step).then(|| step(id))),
                Shown::Variable(id) => self.all.push(signal(shown, Source::Variable(id))),
            }
        }
        self.all.sort_by_key(|signal| signal.group);
        self.passed = ti_vec![false; machine.situation().len()];
    }

    /// Takes the values that the signals start from, after the first scan. [`Signals::changes`] then gives its pulses.
    pub fn start(&mut self, machine: &dyn Machine) -> &[i32] {
        let (situation, values) = (machine.situation(), machine.values());
        self.values = self.all.iter().map(|signal| signal.read(situation, values)).collect();
        &self.values
    }

    /// What the last scan changed. A transient step rises and falls once, however often it was passed.
    pub fn changes(&mut self, machine: &dyn Machine) -> &[Change] {
        let (situation, values) = (machine.situation(), machine.values());
        machine.passed().iter().for_each(|&step| self.passed[step] = true);
        self.changes.clear();
        for (index, (signal, last)) in self.all.iter().zip(&mut self.values).enumerate() {
            let mut set = |value: i32, is_transient: bool| {
                if std::mem::replace(last, value) != value {
                    self.changes.push(Change { signal: index, value, is_transient });
                }
            };
            if let Source::Step(step) = signal.source
                && std::mem::take(&mut self.passed[step])
            {
                set(0, false);
                set(1, true);
                set(0, false);
            }
            set(signal.read(situation, values), false);
        }
        &self.changes
    }
}

impl Signal {
    fn read(&self, situation: &TiSlice<StepId, bool>, values: &TiSlice<VarId, i32>) -> i32 {
        match self.source {
            Source::Variable(id) => values[id],
            Source::Step(step) => situation[step].into(),
        }
    }
}
