//! The cross-references, and the links that lead to their rows.

use super::html::{self, Html, Row, code, text};
use super::usage::{Place, Places};
use super::{Dossier, Section, comment};
use crate::base::messages::msg;
use crate::base::text::clip;
use crate::front::chart::{PropertyKind, StepId, VarId};

/// A link is repeated for each use, so it is kept short.
const LONGEST_LABEL: usize = 24;
const MOST_LABELS: usize = 3;

impl Place {
    pub(super) fn id(self) -> String {
        match self {
            Place::Pre(index) => format!("pre-{index}"),
            Place::Step(id) => format!("step-{}", usize::from(id)),
            Place::Transition(id) => format!("transition-{}", usize::from(id)),
            Place::Post(index) => format!("post-{index}"),
            Place::Property(index) => format!("property-{index}"),
        }
    }
}

pub(super) fn variable_id(id: VarId) -> String {
    format!("variable-{}", usize::from(id))
}

pub(super) fn short(label: &str) -> String {
    clip(label, LONGEST_LABEL)
}

impl Dossier<'_> {
    fn side(&self, steps: &[StepId]) -> String {
        let labels = steps.iter().take(MOST_LABELS).map(|&step| short(&self.chart.steps[step].label));
        let list = labels.chain((steps.len() > MOST_LABELS).then(|| "…".to_owned())).collect::<Vec<_>>().join(",");
        if steps.len() > 1 { format!("{{{list}}}") } else { list }
    }

    pub(super) fn name_of(&self, place: Place) -> String {
        match place {
            Place::Pre(index) => format!("pre\u{a0}{}", index + 1),
            Place::Step(id) => format!("X{}", short(&self.chart.steps[id].label)),
            Place::Transition(id) => {
                let transition = &self.chart.transitions[id];
                format!("{}→{}", self.side(&transition.from), self.side(&transition.to))
            }
            Place::Post(index) => format!("post\u{a0}{}", index + 1),
            Place::Property(index) => {
                let keyword = match self.chart.properties[index].kind {
                    PropertyKind::Assume => "assume",
                    PropertyKind::Never => "never",
                    PropertyKind::Always => "always",
                    PropertyKind::Reachable => "reachable",
                    PropertyKind::Eventually => "eventually",
                };
                format!("{keyword}\u{a0}{}", index + 1)
            }
        }
    }

    pub(super) fn link(&self, place: Place) -> Html {
        text(&self.name_of(place)).linked_to(&place.id())
    }

    pub(super) fn links(&self, places: &Places) -> Html {
        html::joined(places.0.iter().map(|&place| self.link(place)), ", ")
    }

    pub(super) fn references(&self) -> Section {
        let body = self.note(msg!("dossier-references-note"))
            + self.titled(msg!("title-variables"), self.variable_references())
            + self.titled(msg!("title-steps"), self.step_references())
            + self.titled(msg!("title-transitions"), self.transition_references());
        Section::new("references", msg!("title-references"), body)
    }

    fn variable_references(&self) -> Html {
        let rows =
            self.controller.variables.iter_enumerated().zip(&self.usage.variables).map(|((id, variable), uses)| Row {
                id: Some(variable_id(id)),
                cells: [code(&variable.name), self.links(&uses.written), self.links(&uses.read)],
            });
        self.table([msg!("column-name"), msg!("column-written-by"), msg!("column-read-by")], rows)
    }

    fn step_references(&self) -> Html {
        let rows = self.chart.steps.iter_enumerated().zip(&self.usage.steps).map(|((id, step), uses)| {
            let initial = step.initial.then(|| self.say(msg!("dossier-initial")));
            Row {
                id: Some(Place::Step(id).id()),
                cells: [
                    code(&format!("X{}", step.label)),
                    self.link_to_part(self.part_of(id)),
                    comment(&step.comment),
                    html::joined(initial.into_iter().chain([self.links(&uses.activated)]), ", "),
                    self.links(&uses.deactivated),
                    self.links(&uses.read),
                ],
            }
        });
        let headings = [
            msg!("column-step"),
            msg!("column-grafcet"),
            msg!("column-comment"),
            msg!("column-activated-by"),
            msg!("column-deactivated-by"),
            msg!("column-read-by"),
        ];
        self.table(headings, rows)
    }

    fn transition_references(&self) -> Html {
        let rows = self.chart.transitions.iter_enumerated().map(|(id, transition)| {
            let side = |steps: &[StepId]| {
                let link =
                    |&step: &StepId| text(&short(&self.chart.steps[step].label)).linked_to(&Place::Step(step).id());
                html::joined(steps.iter().map(link), ", ")
            };
            let caption = transition.caption.as_ref().map_or(String::new(), |caption| format!("({caption}) "));
            Row {
                id: Some(Place::Transition(id).id()),
                cells: [
                    text(&caption) + html::joined([side(&transition.from), text("→"), side(&transition.to)], "\u{a0}"),
                    self.quote(transition.receptivity_span),
                    html::joined(transition.actions.iter().map(|store| self.quote(store.span)), ", "),
                    comment(&transition.comment),
                    self.line_of(transition.span),
                ],
            }
        });
        let headings = [
            msg!("column-transition"),
            msg!("column-receptivity"),
            msg!("column-actions"),
            msg!("column-comment"),
            msg!("column-line"),
        ];
        self.table(headings, rows)
    }
}
