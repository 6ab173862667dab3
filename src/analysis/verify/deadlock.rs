//! A deadlock as a condition on one state: steps wait, and no input and no delay can ever clear a transition.
//!
//! That makes it a plain reachability goal. If `1 -> 2 when X10` and `11 -> 12 when X0` are in two
//! grafcets, the condition is true where steps 1 and 11 are both active. Other grafcets may still
//! run, so there is a condition for each group that could be stuck by itself.
//!
//! Invariant: whatever might still change counts as able to, so a state that meets the condition is truly stuck.
//! The orders that a group gets from outside do not count: an emergency stop frees any deadlock, and mends none.

use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, Expr, GrafcetId, LineEffect, Role, StepId, VarId};
use std::collections::BTreeSet;

type Grafcets = BTreeSet<GrafcetId>;

/// Past this, only the chart as a whole is looked at.
const MOST_GRAFCETS: usize = 32;

pub(super) struct Deadlocks<'c> {
    chart: &'c Chart,
    /// The variables that can change with no step changing.
    is_volatile: TiVec<VarId, bool>,
    /// The steps that force each grafcet.
    masters: TiVec<GrafcetId, Vec<StepId>>,
    /// The grafcets whose stored actions write each variable.
    writers: TiVec<VarId, Grafcets>,
}

/// Grafcets that may be stuck together, whatever the others do.
#[derive(PartialEq)]
pub(super) struct Group {
    pub grafcets: Grafcets,
    /// An order from outside, or the end of an enclosing step, may still free them.
    pub is_commanded: bool,
}

/// `first`, and all that `next` leads to from there.
fn closure<I: IntoIterator<Item = GrafcetId>>(first: GrafcetId, next: impl Fn(GrafcetId) -> I) -> Grafcets {
    let (mut set, mut pending) = (Grafcets::new(), vec![first]);
    while let Some(id) = pending.pop() {
        if set.insert(id) {
            pending.extend(next(id));
        }
    }
    set
}

fn literal(expr: &Expr, value: bool) -> Expr {
    if value { expr.clone() } else { not(expr.clone()) }
}

fn not(expr: Expr) -> Expr {
    Expr::Not(Box::new(expr))
}

impl<'c> Deadlocks<'c> {
    pub fn of(chart: &'c Chart) -> Self {
        let mut is_volatile: TiVec<VarId, bool> =
            chart.variables.iter().map(|variable| variable.role == Role::Input).collect();
        for step in &chart.steps {
            step.continuous.iter().for_each(|action| is_volatile[action.target] = true);
            step.on_event.iter().for_each(|(_, store)| is_volatile[store.target] = true);
        }
        for line in chart.pre.iter().chain(&chart.post) {
            if let LineEffect::Equation(store) = &line.effect {
                is_volatile[store.target] = true;
            }
        }
        let masters = chart.step_orders().into_iter().map(|orders| orders.into_iter().map(|(step, _)| step).collect());
        let mut writers: TiVec<VarId, Grafcets> = ti_vec![Grafcets::new(); chart.variables.len()];
        let of_steps =
            chart.steps.iter().flat_map(|step| step.on_entry.iter().chain(&step.on_exit).map(|it| (step.grafcet, it)));
        let of_transitions = chart.transitions.iter().flat_map(|it| it.actions.iter().map(|store| (it.grafcet, store)));
        of_steps.chain(of_transitions).for_each(|(owner, store)| _ = writers[store.target].insert(owner));
        Deadlocks { chart, is_volatile, masters: masters.collect(), writers }
    }

    /// Those that nothing frees come first, and the largest first among them.
    pub fn groups(&self) -> Vec<Group> {
        let all = self.chart.grafcets.keys();
        let mut sets: Vec<Grafcets> = vec![all.clone().collect()];
        if self.chart.grafcets.len() <= MOST_GRAFCETS {
            let superiors = |id| self.commanding_steps(id).map(|step| self.chart.steps[step].grafcet);
            let reads: TiVec<GrafcetId, Grafcets> = all.clone().map(|id| self.reads(id)).collect();
            for id in all {
                let above = closure(id, superiors);
                let peers = |from| closure(from, |it| reads[it].difference(&above).copied().collect::<Vec<_>>());
                let waits_back = |other: &GrafcetId| peers(*other).iter().any(|&it| reads[it].contains(&id));
                let mutual = peers(id).into_iter().filter(waits_back).chain([id]).collect();
                sets.extend([closure(id, |it| reads[it].iter().copied().chain(superiors(it))), peers(id), mutual]);
            }
        }
        let mut groups = Vec::new();
        for grafcets in sets {
            let is_commanded = grafcets.iter().any(|&id| self.is_commanded(id, &grafcets));
            let group = Group { grafcets, is_commanded };
            groups.extend((!groups.contains(&group)).then_some(group));
        }
        let despite_pre = groups.iter().filter(|it| it.is_commanded && self.commanders(&it.grafcets).is_empty());
        let for_good: Vec<Group> =
            despite_pre.map(|it| Group { grafcets: it.grafcets.clone(), is_commanded: false }).collect();
        groups.extend(for_good);
        groups.sort_by_key(|group| (group.is_commanded, std::cmp::Reverse(group.grafcets.len())));
        groups
    }

    /// The steps that force or enclose a grafcet.
    fn commanding_steps(&self, id: GrafcetId) -> impl Iterator<Item = StepId> {
        self.masters[id].iter().copied().chain(self.chart.grafcets[id].enclosed_by)
    }

    /// The other grafcets that force or enclose one of these.
    fn commanders(&self, set: &Grafcets) -> Grafcets {
        let steps = set.iter().flat_map(|&id| self.commanding_steps(id));
        steps.map(|step| self.chart.steps[step].grafcet).filter(|id| !set.contains(id)).collect()
    }

    fn is_commanded(&self, id: GrafcetId, set: &Grafcets) -> bool {
        self.presets(id).next().is_some()
            || self.commanding_steps(id).any(|step| !set.contains(&self.chart.steps[step].grafcet))
    }

    /// The grafcets that a grafcet waits for.
    fn reads(&self, id: GrafcetId) -> Grafcets {
        let transitions = self.chart.grafcets[id].transitions.iter().map(|&it| &self.chart.transitions[it]);
        transitions.map(|it| &it.receptivity).chain(self.presets(id)).flat_map(|it| self.read_by(it)).collect()
    }

    /// The grafcets whose steps or stored variables an expression reads.
    fn read_by(&self, expr: &Expr) -> Grafcets {
        let (chart, mut read) = (self.chart, Grafcets::new());
        chart.each_leaf_within(expr, &mut |leaf| match *leaf {
            Expr::Var(variable) if !self.is_volatile[variable] => read.extend(&self.writers[variable]),
            Expr::Step(step) => _ = read.insert(chart.steps[step].grafcet),
            Expr::Grafcet(other) => _ = read.insert(other),
            Expr::Macro(it) => _ = read.insert(chart.macros[it].grafcet),
            _ => {}
        });
        read
    }

    /// The conditions under which `pre` gives a grafcet a situation.
    fn presets(&self, id: GrafcetId) -> impl Iterator<Item = &'c Expr> {
        let lines = self.chart.pre.iter().filter(move |line| {
            let LineEffect::Orders(all) = &line.effect else { return false };
            all.iter().any(|it| it.grafcet == id && it.situation.is_some())
        });
        lines.map(|line| &line.condition)
    }

    pub fn condition(&self, group: &Group) -> Expr {
        let (set, mut moves, mut waits) = (&group.grafcets, Vec::new(), Vec::new());
        for &id in set {
            let grafcet = &self.chart.grafcets[id];
            let (mut clears, mut sources) = (Vec::new(), Vec::new());
            for transition in grafcet.transitions.iter().map(|&it| &self.chart.transitions[it]) {
                let from = transition.from.iter().map(|&step| Expr::Step(step));
                sources.extend(from.clone());
                clears.push(Expr::And(from.chain([self.may_be(&transition.receptivity, true, set)]).collect()));
            }
            let free =
                self.masters[id].iter().map(|&step| not(Expr::Step(step))).chain(grafcet.enclosed_by.map(Expr::Step));
            moves.push(Expr::And(free.clone().chain([Expr::Or(clears)]).collect()));
            if !group.is_commanded {
                moves.extend(self.presets(id).map(|condition| self.may_be(condition, true, set)));
            } else if self.is_commanded(id, set) {
                moves.push(self.awaits_an_order(id, set));
            }
            waits.push(Expr::And(free.chain([Expr::Or(sources)]).collect()));
        }
        moves.extend(group.is_commanded.then(|| self.is_supervised(set)));
        Expr::And(vec![Expr::Or(waits), not(Expr::Or(moves))])
    }

    /// A grafcet that is held, emptied or at its last step waits for an order by design.
    /// So may those that wait for it.
    fn awaits_an_order(&self, id: GrafcetId, set: &Grafcets) -> Expr {
        let (chart, grafcet) = (self.chart, &self.chart.grafcets[id]);
        let held = self.masters[id].iter().filter(|&&step| !set.contains(&chart.steps[step].grafcet));
        let left: BTreeSet<StepId> =
            grafcet.transitions.iter().flat_map(|&it| &chart.transitions[it].from).copied().collect();
        let last = grafcet.steps.iter().filter(|step| !left.contains(step));
        // A step of the group decides when a grafcet that it encloses is empty.
        let is_inner = grafcet.enclosed_by.is_some_and(|step| set.contains(&chart.steps[step].grafcet));
        let empty = (!is_inner).then(|| not(Expr::Grafcet(id)));
        Expr::Or(held.chain(last).map(|&step| Expr::Step(step)).chain(empty).collect())
    }

    /// Whether what commands the group watches for the state that it is in, as for the end of a count, or a watchdog.
    fn is_supervised(&self, set: &Grafcets) -> Expr {
        let transitions = self.commanders(set).into_iter().flat_map(|id| &self.chart.grafcets[id].transitions);
        let receptivities = transitions.map(|&it| &self.chart.transitions[it].receptivity);
        let terms = receptivities.chain(set.iter().flat_map(|&id| self.presets(id))).flat_map(|it| match it {
            Expr::Or(terms) => &terms[..],
            _ => std::slice::from_ref(it),
        });
        let watching = terms.filter(|term| !self.read_by(term).is_disjoint(set));
        Expr::Or(watching.map(|term| self.may_be(term, true, set)).collect())
    }

    /// True unless `expr` can never take this value while no step of `set` changes.
    fn may_be(&self, expr: &Expr, value: bool, set: &Grafcets) -> Expr {
        let is_fixed = |leaf: &Expr| match *leaf {
            Expr::Var(id) => !self.is_volatile[id],
            _ => !matches!(leaf, Expr::Memory(_)),
        };
        match expr {
            Expr::Not(inner) => self.may_be(inner, !value, set),
            Expr::And(all) | Expr::Or(all) => {
                let operands = all.iter().map(|operand| self.may_be(operand, value, set)).collect();
                if matches!(expr, Expr::And(_)) == value { Expr::And(operands) } else { Expr::Or(operands) }
            }
            Expr::Memory(id) if !self.chart.memories[*id].kind.is_edge() => {
                Expr::Or(vec![literal(expr, value), self.may_be(&self.chart.memories[*id].operand, value, set)])
            }
            _ if expr.all_leaves(is_fixed) && self.read_by(expr).is_subset(set) => literal(expr, value),
            _ => Expr::Bool(true),
        }
    }
}
