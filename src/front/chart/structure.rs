//! What a chart's steps, links and orders imply, whatever its inputs.

use super::{Chart, GrafcetId, Step, StepId, TransitionId};
use crate::base::id::{TiVec, ti_vec};

/// Whether each step is active at the start, which depends on no input.
pub(crate) fn initial_situation(chart: &Chart) -> TiVec<StepId, bool> {
    let mut active: TiVec<StepId, bool> = ti_vec![false; chart.steps.len()];
    let orders = chart.step_orders();
    for &id in &chart.top_down {
        let grafcet = &chart.grafcets[id];
        if grafcet.enclosed_by.is_some_and(|step| !active[step]) {
            continue;
        }
        let own = grafcet.steps.iter().copied();
        let mut steps: Vec<StepId> = own.clone().filter(|&step| chart.steps[step].initial).collect();
        if steps.is_empty() && grafcet.enclosed_by.is_some() {
            steps = own.filter(|&step| chart.steps[step].linked).collect();
        }
        let forced =
            orders[id].iter().rev().filter(|(step, _)| active[*step]).find_map(|(_, order)| order.situation.as_ref());
        forced.unwrap_or(&steps).iter().for_each(|&step| active[step] = true);
    }
    active
}

/// The links and orders of a chart, sorted for questions about many grafcets.
pub(crate) struct Structure<'c> {
    chart: &'c Chart,
    /// The transitions out of each step, in file order.
    pub exits: TiVec<StepId, Vec<TransitionId>>,
    /// Whether an order can leave several steps of each grafcet active.
    is_forced_to_several: TiVec<GrafcetId, bool>,
}

impl<'c> Structure<'c> {
    pub fn of(chart: &'c Chart) -> Self {
        let mut exits: TiVec<StepId, Vec<TransitionId>> = ti_vec![Vec::new(); chart.steps.len()];
        for (id, transition) in chart.transitions.iter_enumerated() {
            transition.from.iter().for_each(|&step| exits[step].push(id));
        }
        let mut is_forced_to_several: TiVec<GrafcetId, bool> = ti_vec![false; chart.grafcets.len()];
        let of_steps = chart.steps.iter().flat_map(|step| &step.orders);
        for order in of_steps.chain(chart.pre_orders().into_iter().flatten().map(|(_, order)| order)) {
            is_forced_to_several[order.grafcet] |= order.situation.as_ref().is_some_and(|steps| steps.len() > 1);
        }
        Structure { chart, exits, is_forced_to_several }
    }

    /// True only if no two steps of a grafcet are ever active together: it starts in one step at most,
    /// has no fork and no source, and no choice takes two branches at once.
    ///
    /// That last point depends on receptivities, so the caller decides it, with what it may assume:
    /// `is_exclusive` says of a step that at most one of its exits clears in a round.
    pub fn has_at_most_one_active_step(&self, id: GrafcetId, is_exclusive: impl Fn(StepId) -> bool) -> bool {
        let (chart, grafcet) = (self.chart, &self.chart.grafcets[id]);
        let count = |marked: fn(&Step) -> bool| grafcet.steps.iter().filter(|&&it| marked(&chart.steps[it])).count();
        let mut transitions = grafcet.transitions.iter().map(|&it| &chart.transitions[it]);
        !self.is_forced_to_several[id]
            && count(|step| step.initial) <= 1
            && count(|step| step.linked) <= 1
            && transitions.all(|transition| !transition.from.is_empty() && transition.to.len() <= 1)
            && grafcet.steps.iter().copied().all(is_exclusive)
    }
}
