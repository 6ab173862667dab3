//! One file for each warning. Those that others follow from run first, so that one mistake gives one finding.

mod dead_end;
mod dead_transition;
mod forcing_conflict;
mod mixed_assignment;
mod never_reset;
mod non_exclusive_choice;
mod output_in_receptivity;
mod passage;
mod transient_action;
mod unbalanced_parallel;
mod unreachable_step;
mod unstable_loop;
mod unused_variable;
mod write_conflict;

use super::Report;
use super::facts::{Assumptions, Facts, Moment, Together};
use super::scene::{Knowledge, Scene};
use super::walk::Seen;
use crate::base::diagnostic::Rule;
use crate::base::text::clip;
use crate::front::chart::{Chart, Evolution, StepId};

/// What is left of a chart without its unreachable steps, its dead transitions and all that lies behind them.
struct Live {
    steps: Vec<bool>,
    transitions: Vec<bool>,
}

struct Context<'f> {
    chart: &'f Chart,
    facts: &'f Facts<'f>,
    /// Right whatever the choices do.
    together: &'f Together<'f>,
    /// Right if every choice is exclusive, as its author means it to be.
    intended: &'f Together<'f>,
    live: Live,
}

pub(super) fn check(chart: &Chart, report: &mut Report) {
    let mut facts = Facts::new(chart);
    let no_split = vec![false; chart.steps.len()];
    if !facts.assumptions.all.is_empty() && assumptions_contradict(&facts, &Together::new(&facts, &no_split)) {
        // Everything would follow from them.
        facts.assumptions = Assumptions::default();
    }
    let intended = Together::new(&facts, &no_split);
    let suspects = non_exclusive_choice::suspects(&facts, &intended);
    let despite_choices = non_exclusive_choice::consequences(&facts, &suspects);
    let together = despite_choices.as_ref().unwrap_or(&intended);
    let live = dead_transition::check(&facts, together, report);
    let context = Context { chart, facts: &facts, together, intended: &intended, live };

    unreachable_step::check(&facts, report);
    dead_end::check(&context, report);
    let unbalanced = unbalanced_parallel::check(&context, report);
    if report.wants(Rule::NonExclusiveChoice) {
        non_exclusive_choice::check(&context, &suspects, &unbalanced, report);
    }
    if chart.evolution != Evolution::Scan {
        let looping = unstable_loop::check(&context, report);
        transient_action::check(&context, &looping, report);
    }
    if report.wants(Rule::WriteConflict) {
        write_conflict::check(&context, &unbalanced, report);
    }
    if report.wants(Rule::ForcingConflict) {
        forcing_conflict::check(&context, &unbalanced, report);
    }
    mixed_assignment::check(&context, report);
    never_reset::check(&context, report);
    output_in_receptivity::check(&context, report);
    unused_variable::check(&facts, report);
}

fn assumptions_contradict(facts: &Facts, together: &Together) -> bool {
    let mut scene = Scene::new(facts, together, Knowledge::Logic);
    let all: Vec<_> = facts.assumptions.all.iter().map(|it| scene.truth(it.condition, 0)).collect();
    scene.is_impossible(&all)
}

impl<'f> Context<'f> {
    fn scene(&self, knowledge: Knowledge) -> Scene<'f> {
        Scene::new(self.facts, self.together, knowledge)
    }

    fn can_run(&self, moment: Moment) -> bool {
        match moment {
            Moment::Event(step) | Moment::Exit(step) | Moment::Entry(step) => self.live.steps[step],
            Moment::Clearing(id) => self.live.transitions[id],
        }
    }

    /// Whether a scan takes two branches of a choice or opens unbalanced ones. What follows is that mistake's doing.
    fn goes_astray(&self, rounds: &[Seen], unbalanced: &[bool]) -> bool {
        rounds.iter().any(|round| {
            let mut left: Vec<(StepId, &[StepId])> = Vec::new();
            for transition in round.cleared.iter().map(|&id| &self.chart.transitions[id]) {
                left.extend(transition.from.iter().map(|&step| (step, &transition.to[..])));
            }
            left.sort_unstable_by_key(|(step, _)| *step);
            round.cleared.iter().any(|&id| unbalanced[id])
                || left.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
        })
    }
}

/// The first few labels of some steps.
fn labels(chart: &Chart, steps: &[StepId], separator: &str) -> String {
    const SHOWN: usize = 8;
    let mut labels: Vec<String> = steps.iter().take(SHOWN).map(|&step| clip(&chart.steps[step].label, 40)).collect();
    labels.extend((steps.len() > SHOWN).then(|| "…".to_owned()));
    labels.join(separator)
}

/// A name as an expression needs it written.
fn operand(name: &str) -> String {
    if crate::front::syntax::is_plain_name(name) { clip(name, 40) } else { crate::base::text::quoted(&clip(name, 40)) }
}
