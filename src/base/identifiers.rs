//! Turns a user's names into identifiers that another language accepts, one for each.

use std::collections::{HashMap, HashSet};

/// What a language asks of an identifier, beyond ASCII letters and digits with single `_` between them.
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
