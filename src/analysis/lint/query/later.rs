//! Unrolls a query into the rounds that follow a clearing, in the same scan.
//!
//! Inputs and time stand still, and only what is sure is carried forward. After `0 -> 1` clears and
//! step 1 stores `n := 0`, step 1 is active and `n` is 0, unless another action may have written it too.

use super::{MOST_COMPARED, Query, Round};
use crate::analysis::lint::facts::{Moment, Writer, find_read};
use crate::analysis::logic::{Bit, Word};
use crate::front::chart::{Expr, GrafcetId, StepId, TransitionId, VarId};

/// A step with more links than this may change at any time.
const MOST_LINKS: usize = 6;

/// What is known of one round.
pub(super) struct Evolution {
    grafcet: GrafcetId,
    cleared: Vec<TransitionId>,
    /// Steps that were active before it, and steps that are after it.
    before: Vec<StepId>,
    after: Vec<StepId>,
}

impl Query<'_> {
    /// In later rounds, the grafcets that this one cannot influence do not move.
    pub fn with_others_at_rest(mut self) -> Self {
        self.others_rest = true;
        self
    }

    /// Goes on to the next round, after transitions of one grafcet clear while other steps of it stay active.
    pub fn evolve(&mut self, cleared: &[TransitionId], staying: &[StepId]) -> Round {
        let chart = self.facts.chart;
        let transitions = || cleared.iter().map(|&id| &chart.transitions[id]);
        self.evolutions.push(Evolution {
            grafcet: chart.transitions[cleared[0]].grafcet,
            cleared: cleared.to_vec(),
            before: transitions().flat_map(|it| &it.from).chain(staying).copied().collect(),
            after: transitions().flat_map(|it| &it.to).chain(staying).copied().collect(),
        });
        let round = self.evolutions.len() as Round;
        let mut writers: Vec<Writer> = cleared.iter().flat_map(|&id| Writer::of_clearing(chart, id)).collect();
        writers.sort_by_key(|writer| (writer.moment, writer.store.span));
        writers.dedup_by_key(|writer| writer.store.span);
        for Writer { store, .. } in writers {
            if !self.afford(4) || self.is_uncertain(store.target, round) {
                continue;
            }
            let uncertain = find_read(chart, &store.value, |leaf| match leaf {
                Expr::Var(id) => self.is_uncertain(*id, round).then_some(()),
                _ => None,
            });
            let value = if uncertain.is_some() { self.any_value(store.target) } else { self.word(&store.value, round) };
            self.variables.insert((store.target, round), value);
        }
        round
    }

    pub(super) fn later_variable(&mut self, id: VarId, round: Round) -> Word {
        if !self.facts.values.stored[id].is_empty() {
            for earlier in (1..=round).rev() {
                if let Some(word) = self.variables.get(&(id, earlier)) {
                    return *word;
                }
                if self.is_uncertain(id, earlier) {
                    let word = self.any_value(id);
                    self.variables.insert((id, earlier), word);
                    return word;
                }
            }
        }
        self.variable(id, 0)
    }

    /// Whether, on the way to `round`, an action on a variable may or may not have run.
    fn is_uncertain(&mut self, id: VarId, round: Round) -> bool {
        let (chart, concurrency, writers) = (self.facts.chart, self.concurrency, &self.facts.values.stored[id]);
        let known = &self.evolutions[round as usize - 1];
        if !self.checker.afford(1 + writers.len() * (known.before.len() + known.after.len())) {
            return true;
        }
        let are_exclusive =
            |step: StepId, others: &[StepId]| others.iter().any(|&other| concurrency.are_exclusive(step, other));
        let settled = |step: StepId, among: &[StepId]| {
            (among.contains(&step) && !concurrency.may_hold_two_tokens(step)) || are_exclusive(step, among)
        };
        let rests = |step: StepId| self.rests(chart.steps[step].grafcet, known);
        let is_certain = writers.iter().all(|writer| match writer.moment {
            Moment::Entry(step) => rests(step) || settled(step, &known.after),
            Moment::Exit(step) => rests(step) || settled(step, &known.before),
            Moment::Event(step) => rests(step) || are_exclusive(step, &known.before),
            Moment::Clearing(other) => {
                let transition = &chart.transitions[other];
                let is_twin = known.cleared.iter().any(|&it| chart.transitions[it].to == transition.to);
                known.cleared.contains(&other)
                    || self.rests(transition.grafcet, known)
                    || (!is_twin
                        && transition.from.iter().take(MOST_COMPARED).any(|&step| settled(step, &known.before)))
            }
        });
        !is_certain
    }

    fn rests(&self, grafcet: GrafcetId, known: &Evolution) -> bool {
        self.others_rest && grafcet != known.grafcet && self.facts.is_independent[grafcet]
    }

    pub(super) fn later_step(&mut self, id: StepId, round: Round) -> Bit {
        let (links, known) = (&self.facts.links, &self.evolutions[round as usize - 1]);
        let grafcet = self.facts.chart.steps[id].grafcet;
        if !self.checker.afford(known.after.len())
            || known.after.iter().any(|&step| self.concurrency.are_exclusive(id, step))
        {
            return Bit::FALSE;
        }
        if known.after.iter().any(|&step| links.holder_in(grafcet, step) == Some(id)) {
            return Bit::TRUE;
        }
        if self.rests(grafcet, known) {
            return self.step(id, 0);
        }
        let (entries, exits, free) = (&links.entries[id], &links.exits[id], self.checker.circuit.free());
        if round > 1 || links.is_commanded(grafcet) || entries.len() + exits.len() > MOST_LINKS {
            return free;
        }
        let (was_active, may_change) = (self.step(id, 0), self.any_clears(entries.iter().chain(exits).copied(), 0));
        self.checker.circuit.choose(may_change, free, was_active)
    }
}
