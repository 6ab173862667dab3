//! The chart as a graph: what leads into each step and out of it, what encloses it, and what forces it.
//!
//! `1, 2 -> 3` is an exit of steps 1 and 2, and an entry of step 3.

use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, GrafcetId, Order, StepId, TransitionId};

/// Who gives an order. Of two orders on one grafcet, the greater giver's is obeyed last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis::lint) enum Giver {
    Step(StepId),
    /// A line of `pre`.
    Line(usize),
}

#[derive(Clone, Copy)]
pub(in crate::analysis::lint) struct GivenOrder<'c> {
    pub giver: Giver,
    pub order: &'c Order,
}

pub(in crate::analysis::lint) struct Links<'c> {
    chart: &'c Chart,
    pub entries: TiVec<StepId, Vec<TransitionId>>,
    pub exits: TiVec<StepId, Vec<TransitionId>>,
    /// The grafcets that each step encloses.
    pub enclosed: TiVec<StepId, Vec<GrafcetId>>,
    /// The steps that enclose each grafcet, the outermost first.
    enclosers: TiVec<GrafcetId, Vec<StepId>>,
    /// Those of them that give orders.
    pub enclosing_masters: TiVec<GrafcetId, Vec<StepId>>,
    /// The orders on each grafcet, as they are obeyed.
    pub orders: TiVec<GrafcetId, Vec<GivenOrder<'c>>>,
    /// For each step, the last giver of an order that lists it.
    pub forced_by: TiVec<StepId, Option<Giver>>,
    pub may_be_frozen: TiVec<GrafcetId, bool>,
}

impl<'c> Links<'c> {
    pub fn new(chart: &'c Chart) -> Self {
        let mut entries: TiVec<StepId, Vec<TransitionId>> = ti_vec![Vec::new(); chart.steps.len()];
        let mut exits = entries.clone();
        let mut enclosed: TiVec<StepId, Vec<GrafcetId>> = ti_vec![Vec::new(); chart.steps.len()];
        for (id, transition) in chart.transitions.iter_enumerated() {
            transition.to.iter().for_each(|&step| entries[step].push(id));
            transition.from.iter().for_each(|&step| exits[step].push(id));
        }
        for (id, grafcet) in chart.grafcets.iter_enumerated() {
            grafcet.enclosed_by.into_iter().for_each(|step| enclosed[step].push(id));
        }
        let mut enclosers: TiVec<GrafcetId, Vec<StepId>> = ti_vec![Vec::new(); chart.grafcets.len()];
        for &id in &chart.top_down {
            if let Some(step) = chart.grafcets[id].enclosed_by {
                enclosers[id] = [&enclosers[chart.steps[step].grafcet][..], &[step]].concat();
            }
        }
        let masters =
            |steps: &Vec<StepId>| steps.iter().copied().filter(|&it| !chart.steps[it].orders.is_empty()).collect();
        let enclosing_masters = enclosers.iter().map(masters).collect();
        let orders = chart.step_orders().into_iter().zip(chart.pre_orders()).map(|(of_steps, of_pre)| {
            let of_steps = of_steps.into_iter().map(|(step, order)| GivenOrder { giver: Giver::Step(step), order });
            of_steps
                .chain(of_pre.into_iter().map(|(line, order)| GivenOrder { giver: Giver::Line(line), order }))
                .collect()
        });
        let orders: TiVec<GrafcetId, Vec<GivenOrder>> = orders.collect();
        let mut forced_by: TiVec<StepId, Option<Giver>> = ti_vec![None; chart.steps.len()];
        for GivenOrder { giver, order } in orders.iter().flatten() {
            order.situation.iter().flatten().for_each(|&step| forced_by[step] = Some(*giver));
        }
        let may_be_frozen = orders.iter().map(|on| on.iter().any(|it| it.order.situation.is_none())).collect();
        Links { chart, entries, exits, enclosed, enclosers, enclosing_masters, orders, forced_by, may_be_frozen }
    }

    pub fn is_commanded(&self, grafcet: GrafcetId) -> bool {
        self.chart.grafcets[grafcet].enclosed_by.is_some() || !self.orders[grafcet].is_empty()
    }

    /// A step, the one that encloses it, and so on upwards.
    pub fn with_enclosers(&self, step: StepId) -> impl Iterator<Item = StepId> + use<'c> {
        let chart = self.chart;
        std::iter::successors(Some(step), |&step| chart.grafcets[chart.steps[step].grafcet].enclosed_by)
    }

    fn enclosers_of(&self, step: StepId) -> &[StepId] {
        &self.enclosers[self.chart.steps[step].grafcet]
    }

    /// The step of `grafcet` that is `step`, or that encloses it.
    pub fn holder_in(&self, grafcet: GrafcetId, step: StepId) -> Option<StepId> {
        let holder = self.enclosers_of(step).get(self.enclosers[grafcet].len()).copied().unwrap_or(step);
        (self.chart.steps[holder].grafcet == grafcet).then_some(holder)
    }

    /// For each of two steps, itself or its encloser just inside the enclosers that they share.
    pub fn where_they_part(&self, a: StepId, b: StepId) -> [StepId; 2] {
        let (above_a, above_b) = (self.enclosers_of(a), self.enclosers_of(b));
        // Two steps with one encloser share all those above it, so the shared ones are found by halves.
        let shared = above_a.partition_point(|&step| above_b.get(self.enclosers_of(step).len()) == Some(&step));
        [above_a.get(shared).copied().unwrap_or(a), above_b.get(shared).copied().unwrap_or(b)]
    }

    /// Whether a step is active at the start, or when its enclosing step starts.
    pub fn starts(&self, step: StepId) -> bool {
        let step = &self.chart.steps[step];
        step.initial || (step.linked && self.chart.grafcets[step.grafcet].enclosed_by.is_some())
    }

    /// Whether a step is sure to be active at the start.
    pub fn is_first(&self, step: StepId) -> bool {
        self.chart.steps[step].initial && !self.is_commanded(self.chart.steps[step].grafcet)
    }

    /// The steps that can be activated if only the `passable` transitions clear. Each transition is
    /// asked about once at most, and only when all its steps were reached.
    pub fn reach(&self, mut passable: impl FnMut(TransitionId) -> bool) -> TiVec<StepId, bool> {
        let chart = self.chart;
        let mut reached: TiVec<StepId, bool> = ti_vec![false; chart.steps.len()];
        for &id in &chart.top_down {
            let grafcet = &chart.grafcets[id];
            if grafcet.enclosed_by.is_some_and(|step| !reached[step]) {
                continue;
            }
            let mut pending: Vec<StepId> = grafcet.steps.iter().copied().filter(|&step| self.starts(step)).collect();
            for GivenOrder { giver, order } in &self.orders[id] {
                let can_be_given = match *giver {
                    Giver::Step(step) => reached[step],
                    Giver::Line(_) => true,
                };
                if can_be_given {
                    pending.extend(order.situation.iter().flatten());
                }
            }
            for &source in grafcet.transitions.iter().filter(|&&it| chart.transitions[it].from.is_empty()) {
                if passable(source) {
                    pending.extend(&chart.transitions[source].to);
                }
            }
            let mut arrived = rustc_hash::FxHashMap::<TransitionId, usize>::default();
            while let Some(step) = pending.pop() {
                if std::mem::replace(&mut reached[step], true) {
                    continue;
                }
                for &exit in &self.exits[step] {
                    let transition = &chart.transitions[exit];
                    let is_enabled = transition.from.len() == 1
                        || *arrived.entry(exit).and_modify(|count| *count += 1).or_insert(1) == transition.from.len();
                    if is_enabled && passable(exit) {
                        pending.extend(&transition.to);
                    }
                }
            }
        }
        reached
    }
}
