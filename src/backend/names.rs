//! Turns the chart's names into identifiers that a target accepts, one for each.

use crate::front::chart::Comparison;
use crate::ir::ladder::Operand;
use crate::ir::scan::{Arithmetic, Scan, SlotId, SlotRole};
use std::collections::{HashMap, HashSet};

/// What a target asks of an identifier, beyond ASCII letters and digits with single `_` between them.
#[derive(Clone, Copy)]
pub(crate) struct NameRules {
    pub ignores_case: bool,
    pub longest: usize,
    pub is_reserved: fn(&str) -> bool,
}

pub(crate) struct Namer {
    rules: NameRules,
    taken: HashSet<String>,
    /// The last number given to each stem, so that many equal names stay cheap.
    numbers: HashMap<String, usize>,
}

/// `Départ cycle` gives `Depart_cycle`, `MP+` gives `MP_plus`, `1V1-14` gives `v1V1_14`.
fn legal_form(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let body = ascii.trim_end_matches('-');
    let spelled = body.replace('+', "_plus_") + &"_minus".repeat(ascii.len() - body.len());
    let words: Vec<&str> =
        spelled.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) { joined } else { format!("v{joined}") }
}

impl Namer {
    pub fn new(rules: NameRules) -> Namer {
        Namer { rules, taken: HashSet::new(), numbers: HashMap::new() }
    }

    fn key(&self, name: &str) -> String {
        if self.rules.ignores_case { name.to_ascii_uppercase() } else { name.to_owned() }
    }

    fn take(&mut self, name: &str) -> bool {
        name.len() <= self.rules.longest && !(self.rules.is_reserved)(name) && self.taken.insert(self.key(name))
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let legal = legal_form(wanted);
        let cut = |length: usize| legal[..legal.len().min(length)].trim_end_matches('_');
        let whole = cut(self.rules.longest);
        if self.take(whole) {
            return whole.to_owned();
        }
        let stem = cut(self.rules.longest - 8);
        loop {
            let number = self.numbers.entry(self.key(stem)).or_insert(1);
            *number += 1;
            // A suffix does not free a name that is reserved for a part of it.
            let candidate = [format!("{stem}_{number}"), format!("v{}_{number}", stem.replace('_', ""))]
                .into_iter()
                .find(|candidate| !(self.rules.is_reserved)(candidate));
            if let Some(candidate) = candidate.filter(|candidate| self.take(candidate)) {
                return candidate;
            }
        }
    }

    /// Names that are already legal are served first, so that they stay as they are.
    pub fn claim_all<'n>(&mut self, wanted: impl Iterator<Item = &'n str> + Clone) -> Vec<String> {
        let kept: Vec<bool> = wanted.clone().map(|name| legal_form(name) == name && self.take(name)).collect();
        wanted.zip(kept).map(|(name, kept)| if kept { name.to_owned() } else { self.claim(name) }).collect()
    }
}

/// The identifier of each slot and timer of a scan.
pub(crate) struct Names {
    pub slots: Vec<String>,
    pub timers: Vec<String>,
}

impl Names {
    /// `unstable` is promised under that name; then the user's names come before the compiler's own.
    pub fn of(scan: &Scan, namer: &mut Namer) -> Names {
        let unstable = namer.claim("unstable");
        let variables = scan.slots.iter().take_while(|slot| matches!(slot.role, SlotRole::Variable(_))).count();
        let mut slots = namer.claim_all(scan.slots[..variables].iter().map(|slot| slot.name.as_str()));
        slots.extend(
            (variables..scan.slots.len())
                .map(|id| if id == scan.unstable { unstable.clone() } else { namer.claim(&scan.slots[id].name) }),
        );
        Names { slots, timers: scan.timers.iter().map(|timer| namer.claim(&timer.name)).collect() }
    }

    fn operand(&self, operand: Operand) -> String {
        operand.spell(|slot| self.slots[slot].clone())
    }

    /// The text of a compare block.
    pub fn comparison(&self, comparison: Comparison, left: Operand, right: Operand) -> String {
        format!("{} {} {}", self.operand(left), comparison.sign(), self.operand(right))
    }

    /// The text of an operate block.
    pub fn operation(
        &self,
        target: SlotId,
        first: Operand,
        rest: Option<(Arithmetic, Operand)>,
        remainder: &str,
    ) -> String {
        let rest = rest.map_or(String::new(), |(operator, second)| {
            format!(" {} {}", operator.sign(remainder), self.operand(second))
        });
        format!("{} := {}{rest}", self.slots[target], self.operand(first))
    }

    /// `chart name -> identifier` for each variable and step that could not keep its name.
    pub fn renamings(&self, scan: &Scan) -> Vec<String> {
        use SlotRole::{Step, Variable};
        let pairs = scan
            .slots
            .iter()
            .zip(&self.slots)
            .filter(|(slot, name)| matches!(slot.role, Variable(_) | Step(_)) && slot.name != **name);
        // A variable may be called `X1` too.
        let kind = |slot: &crate::ir::scan::Slot| if matches!(slot.role, Step(_)) { "step bit " } else { "" };
        pairs.map(|(slot, name)| format!("{}{} -> {name}", kind(slot), slot.name)).collect()
    }
}
