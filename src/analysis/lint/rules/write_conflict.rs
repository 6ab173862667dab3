//! `write-conflict`
//!
//! ## What it does
//! Finds stored actions that give one variable different values in the same round.
//!
//! ## Why it matters
//! The last to run wins, so the machine's behaviour hangs on the numbering of the steps.
//!
//! ## Example
//! After `0 -> 1, 2`, `step 1: motor := 1` and `step 2: motor := 0` are reported. Let one action decide at a time.
//!
//! ## How
//! Actions of one clearing, and events of one step, are compared by a query. Others are reported only if a random
//! walk sees them run together.

use super::{Context, Unbalanced};
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Moment, Writer, evaluate, is_state, reads};
use crate::analysis::lint::query::Knowledge;
use crate::analysis::lint::walk::{Write, walk};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::TiVec;
use crate::base::messages::msg;
use crate::front::chart::{Expr, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::mem::discriminant;

/// How many events of one step are compared two by two.
const MOST_EVENTS: usize = 32;

/// For each variable, the first two actions that were found at odds, in the order that they run.
type Conflicts<'c> = BTreeMap<VarId, [Writer<'c>; 2]>;

pub(super) fn check(context: &Context, unbalanced: &Unbalanced, report: &mut Report) {
    let (chart, mut conflicts) = (context.chart, Conflicts::new());
    let contested: TiVec<VarId, bool> =
        context.facts.values.stored.iter().map(|writers| is_contested(writers)).collect();
    if !contested.contains(&true) {
        return;
    }
    in_one_clearing(context, unbalanced, &mut conflicts);
    between_events(context, &mut conflicts);
    if contested.keys().any(|id| contested[id] && !conflicts.contains_key(&id)) {
        seen_in_a_walk(context, unbalanced, &mut conflicts);
    }
    for (id, [first, second]) in conflicts {
        let [lost, kept] = [first, second].map(|writer| chart.quote(writer.store.span));
        let message = msg!("write-conflict", name = &chart.variables[id].name, first = &lost, second = &kept);
        let finding = Diagnostic::new(Rule::WriteConflict, second.store.span, message);
        report.push(finding.with_related(first.store.span, msg!("runs-first")));
    }
}

fn is_contested(writers: &[Writer]) -> bool {
    writers.array_windows().any(|[one, next]| one.store.value != next.store.value)
}

/// The indexes of each action of a round and of the next one on its variable, unless something reads the first's value
/// at a later stage: that is a sequence, and nothing is lost.
fn overwrites(context: &Context, writers: &[Writer]) -> Vec<[usize; 2]> {
    let (mut last, mut pairs) = (FxHashMap::<VarId, usize>::default(), Vec::new());
    for (index, writer) in writers.iter().enumerate() {
        writer.store.value.each_leaf(&mut |leaf| {
            let Expr::Var(id) = leaf else { return };
            let is_before =
                |first: Moment| first == writer.moment || discriminant(&first) != discriminant(&writer.moment);
            if last.get(id).is_some_and(|&first| is_before(writers[first].moment))
                && !matches!(writer.moment, Moment::Event(_))
            {
                last.remove(id);
            }
        });
        let first = last.insert(writer.store.target, index).filter(|&first| context.can_run(writers[first].moment));
        pairs.extend(first.map(|first| [first, index]));
    }
    pairs
}

/// Whether the variable's value depends on which action runs last, while `conditions` hold.
fn are_at_odds(context: &Context, [first, second]: [Writer; 2], conditions: &[&Expr]) -> bool {
    let mut query = context.query(Knowledge::InputAssumptions);
    let mut needs: Vec<_> = conditions.iter().map(|condition| query.truth(condition, 0)).collect();
    needs.push(query.order_matters(first.store, second.store));
    query.is_possible(&needs)
}

fn in_one_clearing<'c>(context: &Context<'c>, unbalanced: &Unbalanced, conflicts: &mut Conflicts<'c>) {
    let Context { chart, facts, live, .. } = context;
    for (id, transition) in
        chart.transitions.iter_enumerated().filter(|(id, _)| live.transitions[*id] && !unbalanced[*id])
    {
        let mut writers = Writer::of_clearing(chart, id);
        // An event that the receptivity implies comes with every clearing.
        for &step in transition.from.iter().rev() {
            let events = chart.steps[step].on_event.iter().take(MOST_EVENTS).filter(|(event, store)| {
                let mut query = context.query(Knowledge::InputAssumptions);
                writers.iter().any(|writer| writer.store.target == store.target) && {
                    let (clears, happens) = (query.clears(id, 0), query.truth(event, 0));
                    query.implies(clears, happens)
                }
            });
            let events: Vec<Writer> = events.map(|(_, store)| Writer { moment: Moment::Event(step), store }).collect();
            writers.splice(..0, events);
        }
        if writers.len() > MOST_EVENTS && !facts.budget.afford(8 * writers.len()) {
            return;
        }
        for pair @ [first, _] in overwrites(context, &writers).into_iter().map(|pair| pair.map(|index| writers[index]))
        {
            let target = first.store.target;
            // What another variable holds at that point is for the simulator to say.
            let is_other_state = |leaf: &Expr| *leaf != Expr::Var(target) && is_state(chart, leaf);
            let reads_other_state = pair.iter().any(|it| reads(chart, &it.store.value, is_other_state));
            if !reads_other_state
                && !conflicts.contains_key(&target)
                && are_at_odds(context, pair, &[&transition.receptivity])
            {
                conflicts.insert(target, pair);
            }
        }
    }
}

/// Two events of one step, where only the inputs decide.
fn between_events<'c>(context: &Context<'c>, conflicts: &mut Conflicts<'c>) {
    let chart = context.chart;
    for (id, step) in chart.steps.iter_enumerated().filter(|(id, _)| context.live.steps[*id]) {
        let is_free = |event: &Expr| !reads(chart, event, |leaf| is_state(chart, leaf));
        let events: Vec<_> = step.on_event.iter().take(MOST_EVENTS).filter(|(event, _)| is_free(event)).collect();
        for (index, (event, store)) in events.iter().enumerate() {
            for (other_event, other) in events[..index].iter().filter(|(_, other)| other.target == store.target) {
                let pair = [other, store].map(|store| Writer { moment: Moment::Event(id), store });
                let has_constant = pair.iter().any(|it| evaluate(&it.store.value, &|_| None).is_some());
                if has_constant
                    && !conflicts.contains_key(&store.target)
                    && are_at_odds(context, pair, &[event, other_event])
                {
                    conflicts.insert(store.target, pair);
                }
            }
        }
    }
}

fn seen_in_a_walk<'c>(context: &Context<'c>, unbalanced: &Unbalanced, conflicts: &mut Conflicts<'c>) {
    let mut tried = FxHashSet::default();
    walk(context.facts, context.concurrency, Vec::new(), |rounds| {
        if context.has_structural_fault(rounds, unbalanced) {
            return false;
        }
        for round in rounds.iter().filter(|round| round.writes.len() > 1) {
            let writers: Vec<Writer> = round.writes.iter().map(|write| write.writer).collect();
            for [Write { writer: first, value: one }, Write { writer: second, value: other }] in
                overwrites(context, &writers).into_iter().map(|pair| pair.map(|index| round.writes[index]))
            {
                // An event that falls on the round in which its own grafcet moves on simply came first.
                let grafcet = |moment: Moment| match moment {
                    Moment::Event(step) | Moment::Exit(step) | Moment::Entry(step) => context.chart.steps[step].grafcet,
                    Moment::Clearing(id) => context.chart.transitions[id].grafcet,
                };
                let came_first = matches!(first.moment, Moment::Event(_))
                    && !matches!(second.moment, Moment::Event(_))
                    && grafcet(first.moment) == grafcet(second.moment);
                let is_new = one != other && !came_first && tried.insert((first.store.span, second.store.span));
                if is_new && are_at_odds(context, [first, second], &[]) {
                    conflicts.entry(first.store.target).or_insert([first, second]);
                }
            }
        }
        true
    });
}
