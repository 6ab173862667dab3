//! The grafcets and the expansions as a tree, each under what encloses it, forces it or holds it.

use super::html::{self, Html, Row, code, text};
use super::pictures::sheet_id;
use super::references::short;
use super::usage::Place;
use super::{Dossier, Section, comment};
use crate::base::messages::msg;
use crate::front::chart::{GrafcetId, MacroId, StepId};
use std::collections::HashMap;

/// Deeper levels are indented no further, so that their names keep some room.
const DEEPEST_INDENT: usize = 8;

/// What has a drawing of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Grafcet(GrafcetId),
    Expansion(MacroId),
}

impl Part {
    fn within(grafcet: GrafcetId, expansion: Option<MacroId>) -> Part {
        expansion.map_or(Part::Grafcet(grafcet), Part::Expansion)
    }

    fn id(self) -> String {
        match self {
            Part::Grafcet(id) => format!("grafcet-{}", usize::from(id)),
            Part::Expansion(id) => format!("expansion-{}", usize::from(id)),
        }
    }
}

impl Dossier<'_> {
    pub(super) fn part_of(&self, step: StepId) -> Part {
        Part::within(self.chart.steps[step].grafcet, self.chart.steps[step].expansion)
    }

    pub(super) fn link_to_part(&self, part: Part) -> Html {
        let name = match part {
            Part::Grafcet(id) => &self.chart.grafcets[id].name,
            Part::Expansion(id) => &self.chart.macros[id].label,
        };
        text(&short(name)).linked_to(&part.id())
    }

    fn parent(&self, part: Part) -> Option<Part> {
        match part {
            Part::Expansion(id) => Some(Part::within(self.chart.macros[id].grafcet, self.chart.macros[id].parent)),
            Part::Grafcet(id) => {
                let forcing = self.usage.grafcets[id].forced.iter().find_map(|(place, _)| match place {
                    Place::Step(step) => Some(*step),
                    _ => None,
                });
                self.chart.grafcets[id].enclosed_by.or(forcing).map(|step| self.part_of(step))
            }
        }
    }

    /// Each part after its parent, with its depth.
    fn tree(&self) -> Vec<(Part, usize)> {
        let expansions = self.chart.macros.keys().map(Part::Expansion);
        let mut children: HashMap<Option<Part>, Vec<Part>> = HashMap::new();
        for part in expansions.chain(self.chart.grafcets.keys().map(Part::Grafcet)) {
            children.entry(self.parent(part)).or_default().push(part);
        }
        let mut under = |parent, depth| children.remove(&parent).into_iter().flatten().rev().map(move |it| (it, depth));
        let (mut pending, mut tree): (Vec<_>, _) = (under(None, 0).collect(), Vec::new());
        while let Some((part, depth)) = pending.pop() {
            tree.push((part, depth));
            pending.extend(under(Some(part), depth + 1));
        }
        tree
    }

    fn step_in_its_part(&self, step: StepId) -> Html {
        self.link(Place::Step(step)) + text(" (") + self.link_to_part(self.part_of(step)) + text(")")
    }

    fn commanders(&self, part: Part) -> Html {
        let line = |words, rest: Html| (self.say(words) + text(" ") + rest).inside("div", &[]);
        let Part::Grafcet(id) = part else {
            return self
                .parent(part)
                .into_iter()
                .map(|it| line(msg!("dossier-macro-of"), self.link_to_part(it)))
                .collect();
        };
        let enclosure = self.chart.grafcets[id]
            .enclosed_by
            .map(|step| line(msg!("dossier-enclosed-by"), self.step_in_its_part(step)));
        let orders = self.usage.grafcets[id].forced.iter().map(|&(place, order)| match place {
            Place::Step(step) => {
                line(msg!("dossier-forced-by"), self.step_in_its_part(step) + text(" ") + self.quote(order.span))
            }
            // A line with `all` comes back for each grafcet, so it is not quoted.
            _ => line(msg!("dossier-forced-by"), self.link(place)),
        });
        enclosure.into_iter().chain(orders).collect()
    }

    /// The initial steps and the activation links, or the entry step.
    fn first_steps(&self, part: Part) -> Html {
        let link = |step: StepId| self.link(Place::Step(step));
        match part {
            Part::Expansion(id) => self.chart.macros[id].entry.map(link).unwrap_or_default(),
            Part::Grafcet(id) => {
                let steps = self.chart.grafcets[id].steps.iter().map(|&id| (id, &self.chart.steps[id]));
                let first = steps.filter(|(_, step)| step.initial || step.linked);
                html::joined(first.map(|(id, step)| link(id) + text(if step.linked { "*" } else { "" })), ", ")
            }
        }
    }

    pub(super) fn hierarchy(&self) -> Section {
        let sheets: HashMap<&String, usize> = self.sheets.iter().map(|sheet| &sheet.title).zip(0..).collect();
        let rows = self.tree().into_iter().map(|(part, depth)| {
            let (name, remark, read) = match part {
                Part::Grafcet(id) => {
                    (&self.chart.grafcets[id].name, &self.chart.grafcets[id].comment, &self.usage.grafcets[id].read)
                }
                Part::Expansion(id) => {
                    (&self.chart.macros[id].label, &self.chart.macros[id].comment, &self.usage.macros[id])
                }
            };
            let indent = depth.checked_sub(1).map(|levels| "\u{a0}".repeat(2 * levels.min(DEEPEST_INDENT)) + "└\u{a0}");
            let name = sheets.get(name).map_or_else(|| code(name), |&sheet| code(name).linked_to(&sheet_id(sheet)));
            let name = code(&indent.unwrap_or_default()) + name;
            let cells = [name, comment(remark), self.commanders(part), self.first_steps(part), self.links(read)];
            Row { id: Some(part.id()), cells }
        });
        let headings = [
            msg!("column-grafcet"),
            msg!("column-comment"),
            msg!("column-rank"),
            msg!("column-starts-at"),
            msg!("column-read-by"),
        ];
        Section::new("hierarchy", msg!("title-hierarchy"), self.table(headings, rows))
    }
}
