//! The first steps that a query read in rounds -1 and 0, indexed by grafcet.
//!
//! A query states that two steps exclude each other only once it has read both. When it reads `X2`,
//! this finds `X1` of the same grafcet without going through the steps of the others.

use super::{MOST_COMPARED, Round};
use crate::analysis::logic::Bit;
use crate::front::chart::{Chart, GrafcetId, StepId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) struct Read {
    pub step: StepId,
    pub round: Round,
    pub is_active: Bit,
}

#[derive(Default)]
pub(super) struct ReadSteps {
    count: usize,
    of_grafcet: FxHashMap<GrafcetId, Vec<Read>>,
    /// Those that give orders, under each grafcet that they force.
    masters_of: FxHashMap<GrafcetId, Vec<Read>>,
}

impl ReadSteps {
    pub fn has_room(&self) -> bool {
        self.count < MOST_COMPARED
    }

    pub fn push(&mut self, chart: &Chart, read: Read) {
        let step = &chart.steps[read.step];
        self.count += 1;
        self.of_grafcet.entry(step.grafcet).or_default().push(read);
        step.orders.iter().for_each(|order| self.masters_of.entry(order.grafcet).or_default().push(read));
    }

    /// The steps of its own grafcet, of those that it forces, and those that force its own.
    pub fn rivals(&self, chart: &Chart, id: StepId) -> Vec<Read> {
        let step = &chart.steps[id];
        let grafcets = [step.grafcet].into_iter().chain(step.orders.iter().map(|order| order.grafcet));
        let lists = grafcets.filter_map(|grafcet| self.of_grafcet.get(&grafcet));
        lists.chain(self.masters_of.get(&step.grafcet)).flatten().copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::lint::facts::{Concurrency, Facts};
    use crate::analysis::lint::query::{Knowledge, Query};

    #[test]
    fn sixty_levels_of_enclosure_take_none_of_the_work_that_queries_share() {
        let chart = crate::compile(include_str!("../../../../tests/faults/deep-enclosure.gct")).unwrap();
        let facts = Facts::new(&chart);
        let concurrency = Concurrency::new(&facts, &crate::base::id::ti_vec![false; chart.steps.len()]);
        while facts.budget.afford(1) {}
        let mut query = Query::new(&facts, &concurrency, Knowledge::Steps);
        let [deepest, outside, around] = [121, 0, 1].map(|step: usize| query.step(step.into(), 0));
        assert!(query.is_possible(&[deepest, around]) && query.is_impossible(&[deepest, outside]));
        let exclusive = |a: usize, b: usize| concurrency.are_exclusive(a.into(), b.into());
        assert!(exclusive(121, 0) && exclusive(2, 121) && !exclusive(121, 3));
    }
}
