//! `unstable-loop`: a loop that turns for ever as soon as one of its receptivities is true.

use super::{Context, labels};
use crate::analysis::lint::Report;
use crate::analysis::lint::facts::{Giver, Writer, is_input_edge, needs_memory, reads};
use crate::analysis::lint::scene::{Knowledge, Scene};
use crate::analysis::logic::Bit;
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::{Expr, MemoryKind, StepId, Transition, TransitionId};
use rustc_hash::FxHashSet;

/// Returns which steps belong to a reported loop.
pub(super) fn check(context: &Context, report: &mut Report) -> Vec<bool> {
    let chart = context.chart;
    let quick = quick_loops(context);
    let (mut looping, mut is_settled) = (vec![false; chart.steps.len()], vec![false; quick.len()]);
    for (id, first) in chart.transitions.iter().enumerate().filter(|(id, _)| quick[*id]) {
        if is_settled[id] {
            continue;
        }
        let (path, comes_back) = follow(context, id, &quick);
        // Starting further on, from the same receptivity, would end the same way.
        path.iter()
            .for_each(|&it| is_settled[it] |= comes_back || chart.transitions[it].receptivity == first.receptivity);
        let mut steps: Vec<StepId> = path.iter().flat_map(|&it| &chart.transitions[it].from).copied().collect();
        if !comes_back || is_watched(context, &path, &steps) {
            continue;
        }
        let is_new = !steps.iter().any(|&step| looping[step]);
        steps.iter().for_each(|&step| looping[step] = true);
        steps.push(steps[0]);
        if is_new {
            let (steps, receptivity) = (labels(chart, &steps, " → "), chart.quote(first.receptivity_span));
            let message = match first.receptivity {
                Expr::Bool(_) => msg!("unstable-loop-always", steps = steps),
                _ => msg!("unstable-loop", steps = steps, receptivity = &receptivity),
            };
            let finding = Diagnostic::new(Rule::UnstableLoop, first.span, message);
            let others = path[1..].iter().take(3).map(|&it| chart.transitions[it].span);
            report.push(others.fold(finding, |finding, span| finding.with_related(span, msg!("clears-at-once"))));
        }
    }
    looping
}

/// The transitions that lie on a loop, or after one, in which none plainly waits for another scan.
fn quick_loops(context: &Context) -> Vec<bool> {
    let Context { chart, facts, live, .. } = context;
    let waits = |transition: &Transition| {
        needs_memory(&transition.receptivity, &|id| match (chart.memories[id].kind, &chart.memories[id].operand) {
            (MemoryKind::Delay { on: 1.., off: 0 }, Expr::Step(step)) => {
                transition.from.contains(step) && !transition.to.contains(step)
            }
            _ => is_input_edge(chart, id),
        })
    };
    let mut quick: Vec<bool> = chart
        .transitions
        .iter()
        .zip(&live.transitions)
        .map(|(it, &live)| live && !it.from.is_empty() && !waits(it))
        .collect();
    let mut entries: Vec<usize> =
        facts.links.entries.iter().map(|all| all.iter().filter(|&&id| quick[id]).count()).collect();
    let mut starved: Vec<StepId> = (0..entries.len()).filter(|&step| entries[step] == 0).collect();
    while let Some(step) = starved.pop() {
        for &exit in &facts.links.exits[step] {
            if std::mem::replace(&mut quick[exit], false) {
                for &next in &chart.transitions[exit].to {
                    entries[next] -= 1;
                    starved.extend((entries[next] == 0).then_some(next));
                }
            }
        }
    }
    quick
}

/// The transitions that must clear, round after round, once `first` has; and whether it must then clear again.
fn follow(context: &Context, first: TransitionId, quick: &[bool]) -> (Vec<TransitionId>, bool) {
    let Context { chart, facts, intended, .. } = context;
    let mut scene = Scene::new(facts, intended, Knowledge::Steps).with_others_at_rest();
    let start = scene.clears(first, 0);
    scene.require(start);
    let (mut path, mut seen) = (vec![first], FxHashSet::from_iter([first]));
    let (mut clearing, mut staying) = (vec![first], Vec::new());
    loop {
        let round = scene.evolve(&clearing, &staying);
        let active: Vec<StepId> =
            clearing.drain(..).flat_map(|id| &chart.transitions[id].to).copied().chain(staying.drain(..)).collect();
        for &step in &active {
            let exits = &facts.links.exits[step];
            if !scene.afford(20 + exits.len()) {
                return (path, false);
            }
            let forced = exits.iter().find(|&&exit| {
                let clears = if quick[exit] { scene.clears(exit, round) } else { Bit::FALSE };
                clears != Bit::FALSE && scene.is_impossible(&[!clears])
            });
            match forced {
                Some(exit) => clearing.extend((!clearing.contains(exit)).then_some(exit)),
                None if active.len() > 1 => {
                    let leaves = scene.any_clears(exits.iter().copied(), round);
                    staying.extend(scene.is_impossible(&[leaves]).then_some(step));
                }
                None => {}
            }
        }
        if clearing.contains(&first) {
            let moves = path
                .iter()
                .map(|&id| &chart.transitions[id])
                .any(|it| it.from.iter().any(|step| !it.to.contains(step) && !intended.is_doubled(*step)));
            // A step that stays active is stable, unless each clearing changes a value.
            let counts = chart.transitions[first].actions.iter().any(|store| {
                let (before, after) = (scene.variable(store.target, 0), scene.variable(store.target, 1));
                let changes = scene.differ(&before, &after);
                scene.is_impossible(&[!changes])
            });
            return (path, (moves || counts) && scene.is_possible(&[]));
        }
        let known = path.len();
        path.extend(clearing.iter().filter(|&&id| seen.insert(id)));
        if path.len() == known {
            return (path, false);
        }
    }
}

/// Whether a grafcet that commands this one reads what the loop changes, and so may stop it.
fn is_watched(context: &Context, path: &[TransitionId], steps: &[StepId]) -> bool {
    let Context { chart, facts, .. } = context;
    let mut changed: FxHashSet<Expr> = steps.iter().map(|&step| Expr::Step(step)).collect();
    changed.extend(
        path.iter().flat_map(|&id| Writer::of_clearing(chart, id)).map(|writer| Expr::Var(writer.store.target)),
    );
    let forcing = facts.links.orders[chart.steps[steps[0]].grafcet].iter().filter_map(|(giver, _)| match giver {
        Giver::Step(step) => Some(*step),
        Giver::Line(_) => None,
    });
    let mut masters = facts
        .links
        .with_enclosers(steps[0])
        .skip(1)
        .flat_map(|step| &facts.links.exits[step])
        .chain(forcing.flat_map(|step| &facts.links.entries[step]));
    masters.any(|&id| {
        !facts.effort.afford(8) || reads(chart, &chart.transitions[id].receptivity, |leaf| changed.contains(leaf))
    })
}
