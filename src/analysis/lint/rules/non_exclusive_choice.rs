//! `non-exclusive-choice`
//!
//! ## What it does
//! Finds two transitions out of one step that can both be true.
//!
//! ## Why it matters
//! A choice has no priority: both branches start, and their actions run together.
//!
//! ## Example
//! `0 -> 1 when a` and `0 -> 2 when b` are reported, with `a = 1, b = 1`. Write `b . /a`, or `assume /(a . b)`.
//!
//! ## How
//! `suspects` and `consequences` run before any rule, since a choice that splits changes which steps can be active
//! together. `check` then asks about each pair of branches. An overlap that hangs on the chart's state may be
//! spurious, and is kept only if a random walk shows it.

use super::transience::{Entered, Transience};
use super::{Context, Unbalanced, operand};
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Concurrency, Facts, each_read, is_input_edge, is_state, needs_memory, reads};
use crate::analysis::lint::query::{Knowledge, Query};
use crate::analysis::lint::walk::{Target, walk};
use crate::analysis::logic::Bit;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::id::{TiSlice, TiVec};
use crate::base::messages::{Message, msg};
use crate::base::text::clip;
use crate::front::chart::{Chart, Evolution, Expr, StepId, Transition, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};

/// A choice with more branches than this gets one finding at most.
const MOST_BRANCHES: usize = 32;
const MOST_VALUES_SHOWN: usize = 8;
const LONGEST_ADVICE: usize = 120;
/// How often the choices are tried again, with the tokens that the others may add.
const PASSES: usize = 3;

/// Two transitions out of a step that can both be true.
struct Overlap {
    step: StepId,
    /// The second can be true without the first, unless they are equal.
    pair: [TransitionId; 2],
    are_equal: bool,
    /// A model, as the message shows it.
    values: String,
    /// Logic allows it, but the rest of the chart may not.
    is_doubtful: bool,
}

/// The steps that were not proved to take one branch at a time.
pub(super) fn suspects(facts: &Facts, concurrency: &Concurrency) -> TiVec<StepId, bool> {
    facts.chart.steps.keys().map(|step| may_split(facts, concurrency, step)).collect()
}

/// Which steps may be active together once the suspects have split, if there are any.
pub(super) fn consequences<'f>(facts: &'f Facts<'f>, suspects: &TiSlice<StepId, bool>) -> Option<Concurrency<'f>> {
    if !suspects.contains(&true) {
        return None;
    }
    let mut splitting = suspects.to_owned();
    for _ in 0..PASSES {
        let concurrency = Concurrency::new(facts, &splitting);
        // Only a choice that reads more than the inputs can owe its exclusion to the rest of the chart.
        let depends = |step: StepId| {
            facts.links.exits[step].iter().map(|&id| &facts.chart.transitions[id]).any(|transition| {
                transition.from.len() > 1
                    || reads(facts.chart, &transition.receptivity, |leaf| is_state(facts.chart, leaf))
            })
        };
        let more: Vec<StepId> = splitting
            .keys()
            .filter(|&step| !splitting[step] && depends(step) && may_split(facts, &concurrency, step))
            .collect();
        if more.is_empty() {
            return Some(concurrency);
        }
        more.into_iter().for_each(|step| splitting[step] = true);
    }
    Some(Concurrency::new(facts, &facts.links.exits.iter().map(|exits| exits.len() > 1).collect::<TiVec<_, _>>()))
}

fn may_split(facts: &Facts, concurrency: &Concurrency, step: StepId) -> bool {
    let exits = &facts.links.exits[step];
    if exits.len() < 2 || !facts.reachable[step] {
        return false;
    }
    let mut query = Query::new(facts, concurrency, Knowledge::Steps);
    let taken: Vec<Bit> = branches(facts.chart, exits).into_iter().map(|branch| query.any_clears(branch, 0)).collect();
    let two = query.at_least_two(&taken);
    query.may_be_possible(&[two])
}

/// Transitions that link the same steps are one branch: clearing both is like clearing one.
fn branches(chart: &Chart, exits: &[TransitionId]) -> Vec<Vec<TransitionId>> {
    let (mut branches, mut indexes) = (Vec::<Vec<TransitionId>>::new(), FxHashMap::default());
    for &id in exits {
        let transition = &chart.transitions[id];
        // Long lists are not compared, since each of their steps would do it again.
        let is_short = transition.from.len() + transition.to.len() <= MOST_BRANCHES;
        let key = if is_short { Ok((&transition.from, &transition.to)) } else { Err(id) };
        let index = *indexes.entry(key).or_insert(branches.len());
        branches.resize(branches.len().max(index + 1), Vec::new());
        branches[index].push(id);
    }
    branches
}

pub(super) fn check(context: &Context, suspects: &TiSlice<StepId, bool>, unbalanced: &Unbalanced, report: &mut Report) {
    let chart = context.chart;
    let steps = chart.steps.keys().filter(|&step| suspects[step] && context.live.steps[step]);
    let mut overlaps: Vec<Overlap> = steps.flat_map(|step| overlaps(context, step)).collect();
    confirm(context, &mut overlaps, unbalanced);
    // Branches that overlap one another, directly or not, are one mistake.
    let mut involved = FxHashSet::default();
    for Overlap { step, pair, values, are_equal, .. } in overlaps.into_iter().filter(|overlap| !overlap.is_doubtful) {
        if pair.map(|id| involved.insert(id)) != [true, true] {
            continue;
        }
        let [first, second] = pair.map(|id| &chart.transitions[id]);
        let label = &chart.steps[step].label;
        let message = match values.is_empty() {
            true => msg!("non-exclusive-always", label = label),
            // The values come from logic alone, and the chart may never compute them.
            false if [first, second].iter().any(|it| reads_computed(chart, it)) => {
                msg!("non-exclusive-if", label = label, values = values)
            }
            false => msg!("non-exclusive-choice", label = label, values = values),
        };
        let hint = advice(chart, first, second).filter(|_| !are_equal);
        let finding = Diagnostic::new(Rule::NonExclusiveChoice, second.span, message);
        report.push(finding.with_hint(hint).with_related(first.span, msg!("other-branch")));
    }
}

/// Whether a receptivity reads what the chart changes, beside the steps that enable it.
fn reads_computed(chart: &Chart, transition: &Transition) -> bool {
    let is_upstream = |leaf: &Expr| matches!(leaf, Expr::Step(step) if transition.from.contains(step));
    reads(chart, &transition.receptivity, |leaf| is_state(chart, leaf) && !is_upstream(leaf))
}

/// The priority form for the second transition, and the assumption that would do instead.
fn advice(chart: &Chart, first: &Transition, second: &Transition) -> Option<Message> {
    let [one, other] = [first, second].map(|it| chart.quote(it.receptivity_span));
    if one.len() + other.len() > LONGEST_ADVICE {
        return None;
    }
    let factor = |text: &str, of: &Transition| match of.receptivity {
        Expr::Or(_) | Expr::Fold(..) => format!("({text})"),
        _ => text.to_owned(),
    };
    let negated =
        if matches!(first.receptivity, Expr::Var(_) | Expr::Step(_)) { format!("/{one}") } else { format!("/({one})") };
    if matches!(second.receptivity, Expr::Bool(_)) {
        return Some(msg!("hint-priority", priority = negated));
    }
    let priority = format!("{} . {negated}", factor(&other, second));
    Some(match [first, second].iter().any(|it| reads(chart, &it.receptivity, |leaf| is_state(chart, leaf))) {
        true => msg!("hint-priority", priority = priority),
        false => msg!(
            "hint-priority-or-assume",
            priority = priority,
            both = format!("{} . {}", factor(&one, first), factor(&other, second))
        ),
    })
}

fn overlaps(context: &Context, step: StepId) -> Vec<Overlap> {
    let chart = context.chart;
    let exits: Vec<TransitionId> =
        context.facts.links.exits[step].iter().copied().filter(|&id| context.live.transitions[id]).collect();
    let mut query = Query::new(context.facts, context.intended, Knowledge::AllAssumptions);
    let branches = branches(chart, &exits);
    let clears: FxHashMap<TransitionId, Bit> = exits.iter().map(|&id| (id, query.clears(id, 0))).collect();
    let mut pairs = Vec::new();
    if exits.len() <= MOST_BRANCHES {
        for (index, branch) in branches.iter().enumerate() {
            for &earlier in branches[..index].iter().flatten() {
                pairs.extend(branch.iter().map(|&id| [id.min(earlier), id.max(earlier)]));
            }
        }
    } else {
        let firsts: Vec<Bit> = branches.iter().map(|branch| clears[&branch[0]]).collect();
        // Two branches with the same receptivity are found without a search.
        let mut seen = FxHashSet::default();
        let repeated = firsts.iter().copied().find(|&bit| bit != Bit::FALSE && !seen.insert(bit));
        let two = repeated.unwrap_or_else(|| query.at_least_two(&firsts));
        if query.is_possible(&[two]) {
            let mut taken = branches.iter().map(|branch| branch[0]).filter(|id| query.value(clears[id]));
            pairs.extend(taken.next().zip(taken.next()).map(<[TransitionId; 2]>::from));
        }
    }
    let mut overlaps = Vec::new();
    for [first, second] in pairs {
        let (one, other) = (clears[&first], clears[&second]);
        let both = query.and(one, other);
        if !query.is_possible(&[both]) {
            continue;
        }
        let Some(values) = values(chart, &mut query, both, [first, second]) else { continue };
        let is_narrower = query.implies(other, one);
        let are_equal = is_narrower && query.implies(one, other);
        let pair = if is_narrower && !are_equal { [second, first] } else { [first, second] };
        overlaps.push(Overlap { step, pair, are_equal, values, is_doubtful: is_doubtful(context.facts, pair) });
    }
    drop_those_excluded_on_entry(context, step, &mut overlaps);
    overlaps
}

/// A step that is always left at once makes its choice on what was true as it was entered.
fn drop_those_excluded_on_entry(context: &Context, step: StepId, overlaps: &mut Vec<Overlap>) {
    let links = &context.facts.links;
    let has_other_way_in = links.starts(step) || links.forced_by[step].is_some();
    if overlaps.is_empty() || has_other_way_in || context.chart.evolution == Evolution::Scan {
        return;
    }
    let (transience, mut is_possible) = (Transience::new(context, context.intended, step), vec![false; overlaps.len()]);
    for &way_in in &transience.ways_in {
        let Some(Entered { mut query, round }) = transience.through(way_in) else { return };
        for (overlap, is_possible) in overlaps.iter().zip(&mut is_possible).filter(|(_, known)| !**known) {
            let both = overlap.pair.map(|id| query.clears(id, round));
            *is_possible = query.may_be_possible(&both);
        }
    }
    let mut is_possible = is_possible.into_iter();
    overlaps.retain(|_| is_possible.next() == Some(true));
}

/// `go = 1, n = 10`
fn values(chart: &Chart, query: &mut Query, both: Bit, pair: [TransitionId; 2]) -> Option<String> {
    let (mut names, mut leaves, mut is_cut) = (Vec::new(), Vec::new(), false);
    for id in pair {
        chart.transitions[id].receptivity.each_leaf(&mut |leaf| {
            let name = match *leaf {
                _ if is_cut => return,
                Expr::Var(id) => operand(&chart.variables[id].name),
                Expr::Step(id) => format!("X{}", clip(&chart.steps[id].label, 40)),
                Expr::Macro(id) => format!("X{}", clip(&chart.macros[id].label, 40)),
                Expr::Grafcet(id) => format!("X{}", clip(&chart.grafcets[id].name, 40)),
                Expr::Memory(id) => clip(&chart.quote(chart.memories[id].span), 40),
                _ => return,
            };
            if !names.contains(&name) {
                is_cut = names.len() == MOST_VALUES_SHOWN;
                names.push(name);
                leaves.extend((!is_cut).then_some(leaf));
            }
        });
    }
    let mut shown: Vec<String> =
        names.iter().zip(query.example(both, &leaves)?).map(|(name, value)| format!("{name} = {value}")).collect();
    shown.extend(is_cut.then(|| "…".to_owned()));
    Some(shown.join(", "))
}

/// Whether each transition depends on a part of the chart's state that the other does not read, or one
/// on an input's edge and the other on something that changes a round later, or either on an equation
/// that a query does not follow.
fn is_doubtful(facts: &Facts, pair: [TransitionId; 2]) -> bool {
    let Facts { chart, values, .. } = facts;
    let [first, second] = pair.map(|id| &chart.transitions[id]);
    let is_opaque = |leaf: &Expr| match *leaf {
        Expr::Var(id) => !values.equations[id].is_empty() && values.definitions[id].is_none(),
        _ => false,
    };
    if [first, second].iter().any(|it| reads(chart, &it.receptivity, is_opaque)) {
        return true;
    }
    let [first_reads, second_reads] = [(first, second), (second, first)].map(|(own, other)| {
        let mut state: FxHashSet<Expr> = own.from.iter().map(|&step| Expr::Step(step)).collect();
        each_read(chart, &own.receptivity, &mut |leaf| state.extend(is_state(chart, leaf).then(|| leaf.clone())));
        let shared: FxHashSet<StepId> = other.from.iter().copied().collect();
        own.from.iter().filter(|step| shared.contains(step)).for_each(|&step| _ = state.remove(&Expr::Step(step)));
        state
    });
    let (first_has_own, second_has_own) =
        (!first_reads.is_subset(&second_reads), !second_reads.is_subset(&first_reads));
    match [first, second].map(|it| needs_memory(&it.receptivity, &|id| is_input_edge(chart, id))) {
        [false, true] => first_has_own,
        [true, false] => second_has_own,
        _ => first_has_own && second_has_own,
    }
}

/// Lifts the doubt on the overlaps that the simulator shows.
fn confirm(context: &Context, overlaps: &mut [Overlap], unbalanced: &Unbalanced) {
    let mut doubtful: Vec<&mut Overlap> = overlaps.iter_mut().filter(|overlap| overlap.is_doubtful).collect();
    if doubtful.is_empty() {
        return;
    }
    let targets = doubtful.iter().map(|overlap| {
        let pair = overlap.pair.map(|id| &context.chart.transitions[id]);
        Target {
            steps: pair.iter().flat_map(|it| &it.from).copied().collect(),
            conditions: pair.map(|it| &it.receptivity).into(),
        }
    });
    walk(context.facts, context.concurrency, targets.collect(), |rounds| {
        let Some(faulty) =
            rounds.iter().find(|round| context.has_structural_fault(std::slice::from_ref(round), unbalanced))
        else {
            return true;
        };
        let cleared: FxHashSet<TransitionId> = faulty.cleared.iter().copied().collect();
        for overlap in doubtful.iter_mut().filter(|overlap| overlap.pair.iter().all(|id| cleared.contains(id))) {
            overlap.is_doubtful = false;
        }
        false
    });
}
