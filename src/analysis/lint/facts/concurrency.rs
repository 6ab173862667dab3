//! The concurrency relation: which steps may be active together, whatever the receptivities.
//!
//! Each grafcet is read as a Petri net, whose pairs of marked places are over-approximated by a fixed point.
//! After `0 -> 1, 2` and `1 -> 3`, steps 1 and 2 are concurrent, so 3 and 2 are; 1 and 3 are exclusive.
//!
//! Invariant: if only the `splitting` steps ever take two branches of a choice, steps called exclusive are so.

use super::{Facts, Giver};
use crate::base::id::{TiSlice, TiVec, ti_vec};
use crate::front::chart::structure::Structure;
use crate::front::chart::{GrafcetId, StepId, Transition};
use std::collections::VecDeque;

/// Of a larger grafcet with several tokens, nothing is known.
const LARGEST_TABLE: usize = 1024;

enum Tokens {
    One,
    Several(Pairs),
    Unknown,
}

pub(in crate::analysis::lint) struct Concurrency<'f> {
    facts: &'f Facts<'f>,
    /// Each step's rank in its grafcet.
    ranks: TiVec<StepId, usize>,
    tokens: TiVec<GrafcetId, Tokens>,
}

/// A symmetric table of bits. A step is paired with itself if a second token can reach it.
struct Pairs {
    rows: Vec<Vec<u64>>,
    reached: Vec<u64>,
    /// The steps whose row has grown since their exits were last tried.
    changed: VecDeque<usize>,
    is_changed: Vec<bool>,
}

fn has(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

fn set(bits: &mut [u64], index: usize) {
    bits[index / 64] |= 1 << (index % 64);
}

impl Pairs {
    fn new(size: usize) -> Self {
        let empty = vec![0; size.div_ceil(64)];
        Pairs {
            rows: vec![empty.clone(); size],
            reached: empty,
            changed: VecDeque::new(),
            is_changed: vec![false; size],
        }
    }

    fn touch(&mut self, step: usize) {
        if !std::mem::replace(&mut self.is_changed[step], true) {
            self.changed.push_back(step);
        }
    }

    fn pair(&mut self, a: usize, b: usize) {
        if !has(&self.rows[a], b) {
            set(&mut self.rows[a], b);
            set(&mut self.rows[b], a);
            self.touch(a);
            self.touch(b);
        }
    }

    /// Marks `steps` at once, while any of `others` may be marked.
    fn mark(&mut self, steps: &[usize], others: &[u64]) {
        for (index, &step) in steps.iter().enumerate() {
            if !has(&self.reached, step) {
                set(&mut self.reached, step);
                self.touch(step);
            }
            steps[..index].iter().for_each(|&sibling| self.pair(step, sibling));
            for (word, &bits) in others.iter().enumerate() {
                let mut new = bits & !self.rows[step][word];
                while new != 0 {
                    self.pair(step, 64 * word + new.trailing_zeros() as usize);
                    new &= new - 1;
                }
            }
        }
    }

    /// The steps that may be marked beside all of `steps`, unless those cannot be marked together.
    fn beside(&self, steps: &[usize]) -> Option<Vec<u64>> {
        // Steps that are not reached yet stay in: a source's tokens are beside them from the start.
        let mut others = vec![u64::MAX; self.reached.len()];
        for &step in steps {
            if !has(&self.reached, step) || !has(&others, step) {
                return None;
            }
            others.iter_mut().zip(&self.rows[step]).for_each(|(bits, row)| *bits &= row);
        }
        Some(others)
    }
}

impl<'f> Concurrency<'f> {
    pub fn new(facts: &'f Facts<'f>, splitting: &TiSlice<StepId, bool>) -> Self {
        let chart = facts.chart;
        let mut ranks: TiVec<StepId, usize> = ti_vec![0; chart.steps.len()];
        chart.grafcets.iter().flat_map(|it| it.steps.iter().enumerate()).for_each(|(rank, &step)| ranks[step] = rank);
        let mut concurrency = Concurrency { facts, ranks, tokens: TiVec::new() };
        let structure = Structure::of(chart);
        concurrency.tokens =
            chart.grafcets.keys().map(|id| concurrency.count_tokens(id, &structure, splitting)).collect();
        concurrency
    }

    fn count_tokens(&self, id: GrafcetId, structure: &Structure, splitting: &TiSlice<StepId, bool>) -> Tokens {
        let (chart, links) = (self.facts.chart, &self.facts.links);
        let grafcet = &chart.grafcets[id];
        let those = |test: &dyn Fn(StepId) -> bool| grafcet.steps.iter().copied().filter(|&it| test(it)).collect();
        let (initial, linked): (Vec<StepId>, Vec<StepId>) =
            (those(&|step| chart.steps[step].initial), those(&|step| chart.steps[step].linked && links.starts(step)));
        let starts =
            || [&initial, &linked].into_iter().chain(links.orders[id].iter().flat_map(|it| &it.order.situation));
        let transitions = || grafcet.transitions.iter().map(|&it| &chart.transitions[it]);
        if structure.has_at_most_one_active_step(id, |step| !splitting[step]) {
            return Tokens::One;
        }
        if grafcet.steps.len() > LARGEST_TABLE {
            return Tokens::Unknown;
        }

        let ranks = |steps: &[StepId]| steps.iter().map(|&step| self.ranks[step]).collect::<Vec<_>>();
        let mut pairs = Pairs::new(grafcet.steps.len());
        starts().for_each(|steps| pairs.mark(&ranks(steps), &[]));
        let mut everything = pairs.reached.clone();
        (0..grafcet.steps.len()).for_each(|rank| set(&mut everything, rank));
        transitions().filter(|it| it.from.is_empty()).for_each(|source| pairs.mark(&ranks(&source.to), &everything));
        let mut work = 0;
        while let Some(rank) = pairs.changed.pop_front() {
            pairs.is_changed[rank] = false;
            let step = grafcet.steps[rank];
            if splitting[step] && has(&pairs.reached, rank) {
                pairs.pair(rank, rank);
            }
            for Transition { from, to, .. } in links.exits[step].iter().map(|&exit| &chart.transitions[exit]) {
                work += from.len() + to.len() * to.len().div_ceil(8);
                if work > 100_000 + 200 * grafcet.steps.len() {
                    return Tokens::Unknown;
                }
                if let Some(others) = pairs.beside(&ranks(from)) {
                    pairs.mark(&ranks(to), &others);
                }
            }
        }
        Tokens::Several(pairs)
    }

    /// Whether a step may be activated while it is active.
    pub fn may_hold_two_tokens(&self, step: StepId) -> bool {
        match &self.tokens[self.facts.chart.steps[step].grafcet] {
            Tokens::One => false,
            Tokens::Several(pairs) => has(&pairs.rows[self.ranks[step]], self.ranks[step]),
            Tokens::Unknown => true,
        }
    }

    /// Whether two steps are never active together. Nothing is said of a step that is never active.
    pub fn are_exclusive(&self, a: StepId, b: StepId) -> bool {
        let [outer_a, outer_b] = self.facts.links.where_they_part(a, b);
        self.exclude_each_other(outer_a, outer_b) || self.is_forced_off(a, b) || self.is_forced_off(b, a)
    }

    /// Whether `master`, or a step around it, forces off `step` or a step around that.
    fn is_forced_off(&self, step: StepId, master: StepId) -> bool {
        let (steps, links) = (&self.facts.chart.steps, &self.facts.links);
        links.enclosing_masters[steps[master].grafcet].iter().chain([&master]).any(|&master| {
            let mut holders = steps[master].orders.iter().filter_map(|order| links.holder_in(order.grafcet, step));
            holders.any(|holder| self.exclude_each_other(master, holder))
        })
    }

    /// As [`Concurrency::are_exclusive`], without regard to the steps that enclose them.
    pub fn exclude_each_other(&self, a: StepId, b: StepId) -> bool {
        let steps = &self.facts.chart.steps;
        if a == b || !self.facts.reachable[a] || !self.facts.reachable[b] {
            return false;
        }
        if steps[a].grafcet != steps[b].grafcet {
            return self.forces_off(a, b) || self.forces_off(b, a);
        }
        let (rank, other) = (self.ranks[a], self.ranks[b]);
        match &self.tokens[steps[a].grafcet] {
            Tokens::One => true,
            Tokens::Several(pairs) => {
                has(&pairs.reached, rank) && has(&pairs.reached, other) && !has(&pairs.rows[rank], other)
            }
            Tokens::Unknown => false,
        }
    }

    fn forces_off(&self, master: StepId, step: StepId) -> bool {
        let steps = &self.facts.chart.steps;
        self.facts.links.forced_by[step] < Some(Giver::Step(master))
            && steps[master]
                .orders
                .iter()
                .any(|order| order.grafcet == steps[step].grafcet && order.situation.is_some())
    }
}
