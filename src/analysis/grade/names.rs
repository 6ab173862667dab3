//! Pairs the inputs and outputs of a solution with those of a reference: by name, or else up to case and accents.

use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::{Message, msg};
use crate::base::text::{clip, folded, name_key};
use crate::front::chart::{Chart, Expr, Role, VarId};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

const SHARED_ROLES: [Role; 2] = [Role::Input, Role::Output];
/// How many names a message lists.
const SHOWN: usize = 12;

fn key(chart: &Chart, id: VarId) -> String {
    name_key(&chart.variables[id].name).into_owned()
}

fn keys(chart: &Chart, role: Role) -> HashSet<String> {
    chart.with_role(role).map(|id| key(chart, id)).collect()
}

fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(SHOWN).collect();
    shown.join(", ") + if items.next().is_some() { ", …" } else { "" }
}

fn quoted(name: &str) -> String {
    format!("`{}`", clip(name, 60))
}

/// Gives the references' spelling to each name that differs from one of theirs by case and accents alone, if neither
/// could stand for another. Returns a remark if there is any.
pub(super) fn respell(chart: &mut Chart, references: &[&Chart]) -> Option<Message> {
    let mut pairs = Vec::new();
    for role in SHARED_ROLES {
        let (own, theirs) = (keys(chart, role), references.iter().flat_map(|it| keys(it, role)));
        let theirs: HashSet<String> = theirs.collect();
        let mut alike = BTreeMap::<String, (Vec<VarId>, BTreeSet<&str>)>::new();
        for id in chart.with_role(role).filter(|&id| !theirs.contains(&key(chart, id))) {
            alike.entry(folded(&key(chart, id))).or_default().0.push(id);
        }
        for name in theirs.iter().filter(|&name| !own.contains(name)) {
            alike.entry(folded(name)).or_default().1.insert(name);
        }
        for (ids, names) in alike.into_values().filter(|(ids, names)| ids.len() == 1 && names.len() == 1) {
            pairs.extend(ids.into_iter().zip(names.into_iter().map(str::to_owned)));
        }
    }
    pairs.sort();
    let shown =
        listed(pairs.iter().map(|(id, name)| format!("{} → {}", quoted(&chart.variables[*id].name), quoted(name))));
    let remark = (!pairs.is_empty()).then(|| msg!("names-respelled", pairs = shown));
    pairs.into_iter().for_each(|(id, name)| chart.variables[id].name = name);
    remark
}

/// The outputs of `reference` that `chart` lacks.
pub(super) fn outputs_lacking(chart: &Chart, reference: &Chart) -> Option<String> {
    let own = keys(chart, Role::Output);
    let lacking = reference.outputs().filter(|it| !own.contains(&*name_key(&it.name)));
    Some(listed(lacking.map(|it| quoted(&it.name)))).filter(|names| !names.is_empty())
}

/// The inputs and outputs of a solution and of a reference, once the solution is respelled.
pub(super) struct Pairing {
    /// For each variable of the reference, the solution's.
    partners: TiVec<VarId, Option<VarId>>,
    /// Those of the solution that have no partner, and those of the reference.
    strays: Vec<VarId>,
    missing: Vec<VarId>,
}

impl Pairing {
    pub fn new(solution: &Chart, reference: &Chart) -> Pairing {
        let mut pairing =
            Pairing { partners: ti_vec![None; reference.variables.len()], strays: Vec::new(), missing: Vec::new() };
        // A sensor that only the plant knows is not missed.
        let mut is_read: TiVec<VarId, bool> = ti_vec![false; reference.variables.len()];
        for expr in reference.behaviour_expressions() {
            expr.each_leaf(&mut |leaf| {
                if let Expr::Var(id) = *leaf {
                    is_read[id] = true;
                }
            });
        }
        for role in SHARED_ROLES {
            let mut own: HashMap<String, VarId> = solution.with_role(role).map(|id| (key(solution, id), id)).collect();
            for id in reference.with_role(role) {
                pairing.partners[id] = own.remove(&key(reference, id));
                if pairing.partners[id].is_none() && (role == Role::Output || is_read[id]) {
                    pairing.missing.push(id);
                }
            }
            pairing.strays.extend(own.into_values());
        }
        pairing.strays.sort();
        pairing
    }

    /// Names both sides.
    pub fn unpaired(&self, solution: &Chart, reference: &Chart) -> Option<Message> {
        let names = |chart: &Chart, ids: &[VarId]| listed(ids.iter().map(|&id| quoted(&chart.variables[id].name)));
        let (strays, missing) = (names(solution, &self.strays), names(reference, &self.missing));
        match (self.strays.is_empty(), self.missing.is_empty()) {
            (true, true) => None,
            (true, false) => Some(msg!("names-missing", missing = missing)),
            (false, true) => Some(msg!("names-stray", strays = strays)),
            (false, false) => Some(msg!("names-unpaired", strays = strays, missing = missing)),
        }
    }

    /// The solution's inputs that the reference's plant writes or reads. A chart need not use them all.
    pub fn inputs_of_the_plant(&self, reference: &Chart) -> Vec<VarId> {
        let mut ids: Vec<VarId> = reference.plant.written().collect();
        for expr in reference.plant.expressions() {
            reference.each_leaf_within(expr, &mut |leaf| {
                ids.extend(if let Expr::Var(id) = *leaf { Some(id) } else { None })
            });
        }
        ids.into_iter()
            .filter(|&id| reference.variables[id].role == Role::Input)
            .filter_map(|id| self.partners[id])
            .collect()
    }

    /// Also pairs the only two names of a role that are left, so that a wrong name costs what one slip does.
    pub fn with_a_guess(mut self, solution: &Chart, reference: &Chart) -> TiVec<VarId, Option<VarId>> {
        for role in SHARED_ROLES {
            let of_role = |chart: &Chart, ids: &[VarId]| -> Vec<VarId> {
                ids.iter().copied().filter(|&id| chart.variables[id].role == role).collect()
            };
            if let ([stray], [missing]) = (&of_role(solution, &self.strays)[..], &of_role(reference, &self.missing)[..])
                && solution.variables[*stray].ty == reference.variables[*missing].ty
            {
                self.partners[*missing] = Some(*stray);
            }
        }
        self.partners
    }
}
