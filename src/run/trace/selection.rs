//! The signals that `--show` names.

use crate::base::messages::{Message, msg};
use crate::base::text::{name_key, nearest};
use crate::front::chart::{Role, StepId, VarId};
use crate::run::sim::Machine;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shown {
    /// The whole situation.
    Steps,
    Step(StepId),
    Variable(VarId),
}

impl Shown {
    /// Each once, in the order given. A name may hold commas, which otherwise separate.
    pub fn named(lists: &[String], machine: &dyn Machine) -> Result<Vec<Shown>, Message> {
        if lists.is_empty() {
            return Ok(Vec::new());
        }
        let variables = machine.variables().keys().map(Shown::Variable);
        let steps = machine.situation().keys().map(Shown::Step);
        let known: Vec<(String, Shown)> =
            variables.chain([Shown::Steps]).chain(steps).map(|it| (it.name(machine), it)).collect();
        let find = |name: &str| known.iter().find(|(other, _)| name_key(other) == name_key(name)).map(|(_, it)| *it);
        let mut shown = Vec::new();
        for list in lists {
            for name in if find(list).is_some() { vec![list.as_str()] } else { list.split(',').collect() } {
                let name = name.trim();
                let Some(found) = find(name).or_else(|| find(name.trim_matches('"'))) else {
                    return Err(match nearest(name, known.iter().map(|(other, _)| other.as_str())) {
                        Some(near) => msg!("show-near-name", name = name, near = near),
                        None => msg!("show-unknown-name", name = name),
                    });
                };
                shown.extend((!shown.contains(&found)).then_some(found));
            }
        }
        Ok(shown)
    }

    /// Role by role, in order of declaration.
    pub(super) fn with_roles(machine: &dyn Machine, roles: &[Role]) -> Vec<Shown> {
        let variables = machine.variables();
        let ids = roles.iter().flat_map(|role| variables.keys().filter(move |&id| variables[id].role == *role));
        ids.map(Shown::Variable).collect()
    }

    pub(super) fn name(self, machine: &dyn Machine) -> String {
        match self {
            Shown::Steps => "steps".to_owned(),
            Shown::Step(step) => format!("X{}", machine.label(step)),
            Shown::Variable(id) => machine.variables()[id].name.clone(),
        }
    }

    pub(super) fn role(self, machine: &dyn Machine) -> Option<Role> {
        if let Shown::Variable(id) = self { Some(machine.variables()[id].role) } else { None }
    }

    pub(super) fn is_integer(self, machine: &dyn Machine) -> bool {
        matches!(self, Shown::Variable(id) if machine.variables()[id].is_integer())
    }
}

/// What a row showed, to tell whether the next would differ.
#[derive(Default)]
pub(super) struct LastRow {
    is_taken: bool,
    steps: Vec<StepId>,
    values: Vec<i32>,
}

impl LastRow {
    /// Takes the machine's present row, and returns whether it differs.
    pub fn replace(&mut self, machine: &dyn Machine, shown: &[Shown]) -> bool {
        let (situation, values) = (machine.situation(), machine.values());
        let mut differs = !std::mem::replace(&mut self.is_taken, true);
        self.values.resize(shown.len(), 0);
        for (it, last) in shown.iter().zip(&mut self.values) {
            let value = match *it {
                Shown::Steps if self.steps == machine.active() => continue,
                Shown::Steps => {
                    machine.active().clone_into(&mut self.steps);
                    differs = true;
                    continue;
                }
                Shown::Step(step) => situation[step].into(),
                Shown::Variable(id) => values[id],
            };
            differs |= std::mem::replace(last, value) != value;
        }
        differs
    }

    /// One for each column; that of [`Shown::Steps`] means nothing.
    pub fn values(&self) -> &[i32] {
        &self.values
    }
}
