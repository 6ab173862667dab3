//! Whether a step is transient: left in the round after it is entered. Two rules share this.
//!
//! Between `0 -> 1 when a . b` and `1 -> 2 when b`, step 1 is, since inputs do not change within a scan.

use super::Context;
use crate::analysis::lint::facts::{Concurrency, Facts, needs_memory};
use crate::analysis::lint::query::{Knowledge, Query, Round};
use crate::front::chart::{StepId, TransitionId};

pub(super) struct Transience<'f> {
    facts: &'f Facts<'f>,
    concurrency: &'f Concurrency<'f>,
    step: StepId,
    pub ways_in: Vec<TransitionId>,
    pub ways_out: Vec<TransitionId>,
}

/// A query in which the step has just been entered.
pub(super) struct Entered<'f> {
    pub query: Query<'f>,
    /// The round in which it is active.
    pub round: Round,
}

impl<'f> Transience<'f> {
    pub fn new(context: &Context<'f>, concurrency: &'f Concurrency<'f>, step: StepId) -> Self {
        let ways_in = live_ones(context, &context.facts.links.entries[step]);
        Transience { facts: context.facts, concurrency, step, ways_in, ways_out: ways_out(context, concurrency, step) }
    }

    pub fn must_leave(&self, query: &mut Query, round: Round) -> bool {
        let (active, leaves) = (query.step(self.step, round), query.any_clears(self.ways_out.iter().copied(), round));
        query.implies(active, leaves)
    }

    /// The round after `way_in` clears, if the step is sure to be left in it.
    pub fn through(&self, way_in: TransitionId) -> Option<Entered<'f>> {
        let mut query = Query::new(self.facts, self.concurrency, Knowledge::Steps);
        let enters = query.clears(way_in, 0);
        query.require(enters);
        let next = query.evolve(&[way_in], &[]);
        self.must_leave(&mut query, next).then_some(Entered { query, round: next })
    }
}

fn live_ones(context: &Context, transitions: &[TransitionId]) -> Vec<TransitionId> {
    transitions.iter().copied().filter(|&id| context.live.transitions[id]).collect()
}

/// The transitions that are sure to end a step: its own, and those of the steps that enclose it.
fn ways_out(context: &Context, concurrency: &Concurrency, id: StepId) -> Vec<TransitionId> {
    let Context { chart, facts, .. } = context;
    let (links, mut ways) = (&facts.links, Vec::new());
    for step in links.with_enclosers(id) {
        // A second token may keep a step active while it is left, unless it takes an edge to come in.
        let needs_edge = |&entry: &TransitionId| {
            needs_memory(&chart.transitions[entry].receptivity, &|it| chart.memories[it].kind.is_edge())
        };
        let is_entered_once = || step == id && links.entries[step].iter().all(needs_edge);
        let is_refilled = concurrency.may_hold_two_tokens(step) && !is_entered_once();
        let is_held = links.may_be_frozen[chart.steps[step].grafcet] || links.forced_by[step].is_some();
        if !is_refilled && !is_held && (step == id || facts.budget.afford(links.exits[step].len())) {
            ways.extend(
                live_ones(context, &links.exits[step])
                    .into_iter()
                    .filter(|&exit| !chart.transitions[exit].to.contains(&step)),
            );
        }
    }
    ways
}
