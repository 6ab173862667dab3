//! A run as waveforms: one signal for each variable and each step, and their changes.

use super::writers::by_role;
use crate::base::id::{TiSlice, TiVec, ti_vec};
use crate::front::chart::{Role, StepId, VarId};
use crate::run::sim::Machine;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    Inputs,
    Steps,
    Outputs,
    Variables,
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
    /// In the order of the groups.
    pub all: Vec<Signal>,
    /// Empty before the first scan.
    values: Vec<i32>,
    /// Whether each step is still to pulse in this scan.
    passed: TiVec<StepId, bool>,
    changes: Vec<Change>,
}

impl Signals {
    pub fn of(machine: &dyn Machine) -> Signals {
        let variables = |role: Role, group: Group| {
            by_role(machine, &[role]).into_iter().map(move |id| {
                let variable = &machine.variables()[id];
                Signal {
                    name: variable.name.clone(),
                    group,
                    is_integer: variable.is_integer(),
                    source: Source::Variable(id),
                }
            })
        };
        let step_count = machine.situation().len();
        let steps = machine.situation().keys().map(|step| Signal {
            name: format!("X{}", machine.label(step)),
            group: Group::Steps,
            is_integer: false,
            source: Source::Step(step),
        });
        let all = variables(Role::Input, Group::Inputs)
            .chain(steps)
            .chain(variables(Role::Output, Group::Outputs))
            .chain(variables(Role::Internal, Group::Variables));
        Signals { all: all.collect(), passed: ti_vec![false; step_count], ..Signals::default() }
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
