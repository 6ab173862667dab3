//! Whether a step is left in the round after it is entered.

use super::Context;
use crate::analysis::lint::facts::{Facts, Together, needs_memory};
use crate::analysis::lint::scene::{Knowledge, Round, Scene};
use crate::front::chart::{StepId, TransitionId};

pub(super) struct Passage<'f> {
    facts: &'f Facts<'f>,
    together: &'f Together<'f>,
    step: StepId,
    pub ways_in: Vec<TransitionId>,
    pub ways_out: Vec<TransitionId>,
}

impl<'f> Passage<'f> {
    pub fn new(context: &Context<'f>, together: &'f Together<'f>, step: StepId) -> Self {
        let ways_in = live_ones(context, &context.facts.links.entries[step]);
        Passage { facts: context.facts, together, step, ways_in, ways_out: ways_out(context, together, step) }
    }

    pub fn must_leave(&self, scene: &mut Scene, round: Round) -> bool {
        let (active, leaves) = (scene.step(self.step, round), scene.any_clears(self.ways_out.iter().copied(), round));
        scene.is_impossible(&[active, !leaves])
    }

    /// The round after `way_in` clears, if the step is sure to be left in it.
    pub fn through(&self, way_in: TransitionId) -> Option<(Scene<'f>, Round)> {
        let mut scene = Scene::new(self.facts, self.together, Knowledge::Steps);
        let enters = scene.clears(way_in, 0);
        scene.require(enters);
        let next = scene.evolve(&[way_in], &[]);
        self.must_leave(&mut scene, next).then_some((scene, next))
    }
}

fn live_ones(context: &Context, transitions: &[TransitionId]) -> Vec<TransitionId> {
    transitions.iter().copied().filter(|&id| context.live.transitions[id]).collect()
}

/// The transitions that are sure to end a step: its own, and those of the steps that enclose it.
fn ways_out(context: &Context, together: &Together, id: StepId) -> Vec<TransitionId> {
    let Context { chart, facts, .. } = context;
    let (links, mut ways) = (&facts.links, Vec::new());
    for step in links.with_enclosers(id) {
        // A second token may keep a step active while it is left, unless it takes an edge to come in.
        let needs_edge = |&entry: &TransitionId| {
            needs_memory(&chart.transitions[entry].receptivity, &|it| chart.memories[it].kind.is_edge())
        };
        let is_refilled = together.is_doubled(step) && (step != id || !links.entries[step].iter().all(needs_edge));
        let is_held = links.may_be_frozen[chart.steps[step].grafcet] || links.forced_by[step].is_some();
        if !is_refilled && !is_held && (step == id || facts.effort.afford(links.exits[step].len())) {
            ways.extend(
                live_ones(context, &links.exits[step])
                    .into_iter()
                    .filter(|&exit| !chart.transitions[exit].to.contains(&step)),
            );
        }
    }
    ways
}
