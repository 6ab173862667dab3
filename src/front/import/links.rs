//! What ties the elements together: arcs, bars, enclosures and expansions.

use super::model::{BarId, StepId, StepKind};
use super::read::{Node, Reader, Target};
use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::msg;
use std::collections::HashSet;

/// The kinds of node that a bar's arcs come from and go to.
#[derive(Clone, Copy, Default)]
struct BarEnds {
    from_steps: bool,
    to_steps: bool,
    from_transitions: bool,
    to_transitions: bool,
}

impl Reader<'_> {
    pub fn arcs(&mut self) {
        let is_node = |target: &Target| matches!(target, Target::Step(_) | Target::Transition(_) | Target::Bar(_));
        let mut bars: TiVec<BarId, BarEnds> = ti_vec![BarEnds::default(); self.model.bars.len()];
        let (mut seen, mut has_faulty_arc) = (HashSet::new(), false);
        for arc in self.elements.sections.iter().flat_map(|section| section.children("arcs")) {
            let end = |name: &str| self.reference(arc, name, |target| Some(target).filter(is_node));
            let Some(ends) = end("source").zip(end("target")) else {
                has_faulty_arc = true;
                continue;
            };
            if !seen.insert(ends) {
                continue;
            }
            let model = &mut self.model;
            match ends {
                (Target::Step(step), Target::Transition(id)) => model.transitions[id].from.steps.push(step),
                (Target::Transition(id), Target::Step(step)) => model.transitions[id].to.steps.push(step),
                (Target::Step(step), Target::Bar(bar)) => {
                    model.bars[bar].steps.push(step);
                    bars[bar].from_steps = true;
                }
                (Target::Bar(bar), Target::Step(step)) => {
                    model.bars[bar].steps.push(step);
                    bars[bar].to_steps = true;
                }
                (Target::Bar(bar), Target::Transition(id)) => {
                    model.transitions[id].from.bars.push(bar);
                    bars[bar].to_transitions = true;
                }
                (Target::Transition(id), Target::Bar(bar)) => {
                    model.transitions[id].to.bars.push(bar);
                    bars[bar].from_transitions = true;
                }
                _ => {
                    self.report.error(arc, msg!("import-bad-arc"));
                    has_faulty_arc = true;
                }
            }
        }
        self.elements.bars.iter().zip(bars).for_each(|(bar, ends)| self.check_bar(bar, ends));
        // A faulty arc may be the one that a transition lacks.
        for (transition, element) in self.model.transitions.iter().zip(&self.elements.transitions) {
            let has_steps = [&transition.from, &transition.to].iter().any(|side| {
                !side.steps.is_empty() || side.bars.iter().any(|&bar| !self.model.bars[bar].steps.is_empty())
            });
            if !has_steps && !has_faulty_arc {
                self.report.error(element, msg!("import-loose-transition", id = transition.id.to_string()));
            }
        }
    }

    fn check_bar(&self, bar: Node, ends: BarEnds) {
        let BarEnds { from_steps, to_steps, from_transitions, to_transitions } = ends;
        if from_steps && to_steps {
            self.report.error(bar, msg!("import-bar-between-steps"));
        } else if (from_steps || to_transitions) && (from_transitions || to_steps) {
            self.report.error(bar, msg!("import-mixed-bar"));
        } else if !(from_steps && to_transitions || from_transitions && to_steps) {
            self.report.warn(bar, msg!("import-loose-bar"));
        }
    }

    /// Gives each section its enclosing step or its macro-step. Either end of an enclosure may state it.
    pub fn owners(&mut self) {
        let section = |is_expansion: bool| {
            let sections = &self.model.sections;
            move |target: Target| target.section().filter(|&id| sections[id].is_expansion == is_expansion)
        };
        let mut claims = Vec::new();
        for ((id, step), &element) in self.model.steps.iter_enumerated().zip(&self.elements.steps) {
            let owned = match step.kind {
                StepKind::Macro => self.reference(element, "expansion", section(true)).into_iter().collect(),
                _ => self.references(element, "partialGrafcets", section(false)),
            };
            claims.extend(owned.into_iter().map(|owned| (owned, id, element)));
        }
        for (id, &element) in self.elements.sections.iter_enumerated() {
            if !self.model.sections[id].is_expansion {
                let steps = self.references(element, "enclosingStep", |target| self.real_step(target));
                claims.extend(steps.into_iter().map(|step| (id, step, element)));
            }
        }
        let mut owners = HashSet::new();
        for (section, step, element) in claims {
            owners.insert(step);
            let first = *self.model.sections[section].owner.get_or_insert(step);
            if first != step {
                let label = |id: StepId| &self.model.steps[id].label;
                self.report.error(element, msg!("import-two-owners", first = label(first), second = label(step)));
            }
        }
        for (id, element) in self.elements.steps.iter_enumerated() {
            if element.class() == Some("EnclosingStep") && !owners.contains(&id) {
                self.report.warn(element, msg!("import-encloses-nothing", label = &self.model.steps[id].label));
            }
        }
        for (section, element) in self.model.sections.iter().zip(&self.elements.sections) {
            if section.is_expansion && section.owner.is_none() {
                self.report.error(element, msg!("import-loose-expansion"));
            }
        }
    }

    /// A step that is no macro-step.
    pub fn real_step(&self, target: Target) -> Option<StepId> {
        target.step().filter(|&id| self.model.steps[id].kind != StepKind::Macro)
    }
}
