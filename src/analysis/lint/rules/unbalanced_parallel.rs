//! `unbalanced-parallel`
//!
//! ## What it does
//! Finds branches that are opened together and closed as a choice, or a jump out of such a branch.
//!
//! ## Why it matters
//! The first branch to finish carries on alone, and the cycle can start again on top of itself.
//!
//! ## Example
//! After `0 -> 1, 2`, the transitions `1 -> 0` and `2 -> 0` are reported. Close both branches with `1, 2 -> 0`.
//!
//! ## How
//! Each step after a fork is marked with the branches whose token it carries. A join adds those of its steps, so a
//! step that gets two different marks is where the drawing goes wrong.

use super::{Context, labels};
use crate::analysis::lint::Report;
use crate::analysis::lint::query::{Knowledge, Query};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::msg;
use crate::front::chart::{StepId, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// One bit for each branch.
type Branches = u128;

/// The links followed from each fork, beside a share of the file's budget.
const OWN_WORK: usize = 500;
/// How many steps of the other branches are tried as the one left behind.
const MOST_TRIED: usize = 32;

enum Fault {
    /// The two transitions that lead to one step.
    Merge([TransitionId; 2], StepId),
    Jump(TransitionId),
}

#[derive(Clone, Copy)]
struct Mark {
    branches: Branches,
    /// The transition that brought it.
    by: TransitionId,
}

/// A transition that brought a second mark to a step.
#[derive(Clone, Copy)]
struct Clash {
    by: TransitionId,
    step: StepId,
}

/// The marks that follow from one fork.
struct Marking<'a> {
    context: &'a Context<'a>,
    fork: TransitionId,
    steps: FxHashMap<StepId, Mark>,
    /// The marked steps, in order.
    order: Vec<StepId>,
    cleared: FxHashMap<TransitionId, Branches>,
    /// The branches that some join takes.
    joined: Branches,
    clashes: Vec<Clash>,
    work: usize,
}

/// Returns which transitions open unbalanced branches.
pub(super) fn check(context: &Context, report: &mut Report) -> TiVec<TransitionId, bool> {
    let chart = context.chart;
    let mut unbalanced: TiVec<TransitionId, bool> = ti_vec![false; chart.transitions.len()];
    let mut reported = FxHashSet::default();
    for (id, fork) in
        chart.transitions.iter_enumerated().filter(|(id, it)| it.to.len() > 1 && context.live.transitions[*id])
    {
        // A transition that keeps its own step hands out tokens: it opens no branches.
        if fork.to.len() >= Branches::BITS as usize || fork.to.iter().any(|step| fork.from.contains(step)) {
            continue;
        }
        let Some(fault) = Marking::spread(context, id).and_then(|marking| marking.fault()) else { continue };
        unbalanced[id] = true;
        let steps = labels(chart, &fork.to, ", ");
        let (place, finding) = match fault {
            Fault::Jump(jump) => (
                jump,
                Diagnostic::new(
                    Rule::UnbalancedParallel,
                    chart.transitions[jump].span,
                    msg!("jump-out-of-branch", steps = steps),
                ),
            ),
            Fault::Merge(pair @ [_, later], step) => {
                let [first, second] = pair.map(|it| &chart.transitions[it]);
                let (label, last) =
                    (&chart.steps[step].label, labels(chart, &[&first.from[..], &second.from].concat(), ", "));
                let message = msg!("closed-as-choice", steps = steps, label = label, last = last);
                (
                    later,
                    Diagnostic::new(Rule::UnbalancedParallel, second.span, message)
                        .with_related(first.span, msg!("other-branch-ends")),
                )
            }
        };
        if reported.insert(place) {
            report.push(finding.with_related(fork.span, msg!("branches-open")));
        }
    }
    unbalanced
}

impl<'a> Marking<'a> {
    /// `None` if it takes too long.
    fn spread(context: &'a Context<'a>, fork: TransitionId) -> Option<Self> {
        let first = &context.chart.transitions[fork].to;
        let steps =
            first.iter().enumerate().map(|(index, &step)| (step, Mark { branches: 1 << index, by: fork })).collect();
        let mut marking = Marking {
            context,
            fork,
            steps,
            order: first.clone(),
            cleared: FxHashMap::default(),
            joined: 0,
            clashes: Vec::new(),
            work: 0,
        };
        let whole = (1 << first.len()) - 1;
        let closed = marking.follow(first.iter().copied().collect(), |mark| mark != whole)?;
        // What follows the last join matters only if it can lead to a step that a branch has marked.
        let is_open = |step: &StepId| {
            let Mark { branches: mark, by } = marking.steps[step];
            let is_unexplained = |entry: &TransitionId| *entry != by && !marking.cleared.contains_key(entry);
            mark != whole && context.facts.links.entries[*step].iter().any(is_unexplained)
        };
        if marking.order.iter().any(is_open) {
            marking.follow(closed, |_| true)?;
        }
        Some(marking)
    }

    /// Returns the steps that it marked but did not leave, since their mark is not `wanted`.
    fn follow(&mut self, mut pending: VecDeque<StepId>, wanted: impl Fn(Branches) -> bool) -> Option<VecDeque<StepId>> {
        let Context { chart, facts, live, .. } = self.context;
        let mut left = VecDeque::new();
        while let Some(step) = pending.pop_front() {
            for &id in facts.links.exits[step].iter().filter(|&&id| id != self.fork && live.transitions[id]) {
                let transition = &chart.transitions[id];
                let work = transition.from.len() + transition.to.len();
                self.work += work;
                if self.work > OWN_WORK && !facts.budget.afford(work) {
                    return None;
                }
                let marks = transition.from.iter().try_fold(0, |all, step| Some(all | self.steps.get(step)?.branches));
                let Some(mark) = marks.filter(|_| !self.cleared.contains_key(&id)) else { continue };
                self.cleared.insert(id, mark);
                if transition.from.iter().any(|step| self.steps[step].branches != mark) {
                    self.joined |= mark;
                }
                for &next in &transition.to {
                    match self.steps.get(&next) {
                        // A fork may send the joined branches back to where they were.
                        Some(&Mark { branches: other, .. }) => self.clashes.extend(
                            (other != mark && transition.to.len() == 1).then_some(Clash { by: id, step: next }),
                        ),
                        None => {
                            self.steps.insert(next, Mark { branches: mark, by: id });
                            self.order.push(next);
                            if wanted(mark) { pending.push_back(next) } else { left.push_back(next) }
                        }
                    }
                }
            }
        }
        Some(left)
    }

    fn fault(&self) -> Option<Fault> {
        let chart = self.context.chart;
        let clash = self.clashes.iter().take(MOST_TRIED).find_map(|clash| self.clash(clash.by, clash.step));
        clash.or_else(|| {
            // A branch that a join waits for may also go back before the fork, or end on its own.
            let returns = chart.transitions[self.fork].from.iter().filter_map(|step| Some(self.steps.get(step)?.by));
            let exits = self.order.iter().flat_map(|&step| &self.context.facts.links.exits[step]).copied();
            let sinks = exits.filter(|id| chart.transitions[*id].to.is_empty() && self.cleared.contains_key(id));
            let awaited = |id: &TransitionId| {
                self.cleared.get(id).is_some_and(|&mark| mark & self.joined == mark && mark != self.joined)
            };
            let jumps = returns.chain(sinks).filter(awaited).take(MOST_TRIED).filter_map(|id| self.last_choice(id));
            jumps.into_iter().find(|&jump| self.leaves_behind(jump)).map(Fault::Jump)
        })
    }

    fn clash(&self, second: TransitionId, step: StepId) -> Option<Fault> {
        let Mark { branches: first_mark, by: first } = self.steps[&step];
        let second_mark = self.cleared[&second];
        let mut short = Vec::new();
        short.extend((first != self.fork && second_mark & !first_mark != 0).then_some(first));
        // Going back to the start of a branch with the tokens of a join is a rendezvous, not a jump.
        short.extend((first_mark & !second_mark != 0).then_some(second));
        let is_awaited = |id: &&TransitionId| self.cleared[id] & self.joined != 0 || first == self.fork;
        if let Some(jump) = short.iter().filter(is_awaited).find_map(|&id| self.last_choice(id)) {
            return self.leaves_behind(jump).then_some(Fault::Jump(jump));
        }
        let early = short.into_iter().find(|&id| self.leaves_behind(id))?;
        Some(if first == self.fork {
            Fault::Jump(early)
        } else {
            Fault::Merge([first.min(second), first.max(second)], step)
        })
    }

    /// The nearest transition, on the way to this one in its branch, that is one of a choice.
    fn last_choice(&self, last: TransitionId) -> Option<TransitionId> {
        let Context { chart, facts, .. } = self.context;
        let before = |id: &TransitionId| match chart.transitions[*id].from[..] {
            [step] => Some(self.steps[&step].by).filter(|&by| by != self.fork),
            _ => None,
        };
        let is_choice =
            |id: &TransitionId| chart.transitions[*id].from.iter().any(|&step| facts.links.exits[step].len() > 1);
        std::iter::successors(Some(last), before)
            .take_while(|id| self.cleared[id] == self.cleared[&last])
            .find(is_choice)
    }

    /// Whether a step of another branch can stay active when this transition clears.
    fn leaves_behind(&self, id: TransitionId) -> bool {
        let Context { chart, facts, intended, .. } = self.context;
        let mark = self.cleared[&id];
        let others = self.order.iter().filter(|step| self.steps[step].branches & mark == 0);
        let mut query = Query::new(facts, intended, Knowledge::InputAssumptions);
        let clears = query.clears(id, 0);
        // The receptivity may say where the other branch stands.
        let others: Vec<StepId> = others.copied().filter(|&step| !self.follows_clash(step)).take(MOST_TRIED).collect();
        others.iter().any(|&step| {
            let (exits, own) = (&facts.links.exits[step], self.steps[&step].branches);
            let mut needs = vec![clears, query.step(step, 0), !query.any_clears(exits.iter().copied(), 0)];
            needs.extend(
                others
                    .iter()
                    .filter(|&&it| it != step && self.steps[&it].branches == own)
                    .map(|&it| !query.step(it, 0)),
            );
            // A step with a sink transition is meant to be dropped.
            let is_dropped = exits
                .iter()
                .any(|&exit| chart.transitions[exit].to.is_empty() && chart.transitions[exit].from.len() == 1);
            !is_dropped && query.is_possible(&needs)
        })
    }

    /// Whether a step got its mark through one that has two, and so belongs to no branch.
    fn follows_clash(&self, step: StepId) -> bool {
        let before = |step: &StepId| {
            Some(self.steps[step].by).filter(|&by| by != self.fork).map(|by| self.context.chart.transitions[by].from[0])
        };
        let has_two = |step: StepId| {
            self.steps[&step].by != self.fork && self.clashes.iter().take(MOST_TRIED).any(|clash| clash.step == step)
        };
        std::iter::successors(Some(step), before).take(OWN_WORK).any(has_two)
    }
}
