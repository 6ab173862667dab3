//! The first steps that a scene read in rounds -1 and 0, filed so that a new one meets only those that it may exclude.

use super::{MOST_COMPARED, Round};
use crate::analysis::logic::Bit;
use crate::front::chart::{Chart, GrafcetId, StepId};
use rustc_hash::FxHashMap;

pub(super) type Read = (StepId, Round, Bit);

#[derive(Default)]
pub(super) struct Compared {
    count: usize,
    of_grafcet: FxHashMap<GrafcetId, Vec<Read>>,
    /// Those that give orders, under each grafcet that they force.
    masters_of: FxHashMap<GrafcetId, Vec<Read>>,
}

impl Compared {
    pub fn has_room(&self) -> bool {
        self.count < MOST_COMPARED
    }

    pub fn push(&mut self, chart: &Chart, read: Read) {
        let step = &chart.steps[read.0];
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
    use crate::analysis::lint::facts::{Facts, Together};
    use crate::analysis::lint::scene::{Knowledge, Scene};

    #[test]
    fn sixty_levels_of_enclosure_take_none_of_the_work_that_scenes_share() {
        let chart = crate::compile(include_str!("../../../../tests/faults/deep-enclosure.gct")).unwrap();
        let facts = Facts::new(&chart);
        let together = Together::new(&facts, &vec![false; chart.steps.len()]);
        while facts.effort.afford(1) {}
        let mut scene = Scene::new(&facts, &together, Knowledge::Steps);
        let [deepest, outside, around] = [121, 0, 1].map(|step| scene.step(step, 0));
        assert!(scene.is_possible(&[deepest, around]) && scene.is_impossible(&[deepest, outside]));
        assert!(together.apart(121, 0) && together.apart(2, 121) && !together.apart(121, 3));
    }
}
