//! Lays a model out as a chart: declarations, then each step followed by the transitions that leave it.

mod expression;
mod text;

use super::model::{Effect, Model, Moment, Section, SectionId, Side, Situation, StepId, StepKind, Transition};
use crate::base::diagnostic::Diagnostic;
use crate::base::duration;
use crate::base::messages::{Lang, msg};
use crate::base::text::{Span, quoted};
use std::collections::{BTreeMap, HashMap};
use text::Text;

const WIDTH: usize = 100;
/// More actions than this get a line each.
const ACTIONS_ON_A_LINE: usize = 3;

struct Writer<'m> {
    model: &'m Model,
    out: Text,
    /// The warnings that are not written yet, by their place in the XMI file.
    remarks: BTreeMap<u32, Vec<String>>,
}

pub(super) fn chart(model: &Model, warnings: &[Diagnostic], lang: Lang) -> Text {
    let mut writer = Writer { model, out: Text::default(), remarks: BTreeMap::new() };
    for warning in warnings {
        let remarks = writer.remarks.entry(warning.span.start).or_default();
        remarks.push(msg!("import-remark", text = warning.message.clone()).text(lang));
        if warning.omitted > 0 {
            let rest = msg!("import-remark", text = msg!("findings-omitted", count = warning.omitted));
            writer.remarks.insert(u32::MAX - 1, vec![rest.text(lang)]);
        }
    }
    // A model's name must not switch a warning off.
    let quote = if model.title.contains(':') { "`" } else { "" };
    writer.out.push(&format!("# {quote}{}{quote}\n", model.title.trim()));
    writer.declarations();
    let sections = model.sections.iter_enumerated().filter(|(_, section)| !section.is_left_out());
    sections.for_each(|(id, section)| writer.section(id, section));
    if !writer.remarks.is_empty() {
        writer.out.push("\n");
        writer.remarks_on(Span { start: 0, end: u32::MAX }, "");
    }
    writer.out
}

impl Writer<'_> {
    fn remarks_on(&mut self, extent: Span, indent: &str) {
        for (_, remarks) in self.remarks.extract_if(extent.start..extent.end, |_, _| true) {
            remarks.iter().for_each(|remark| self.out.push(&format!("{indent}# {remark}\n")));
        }
    }

    fn declarations(&mut self) {
        let variables = &self.model.variables;
        if !variables.is_empty() {
            self.out.push("\n");
        }
        for run in variables.raw.chunk_by(|one, next| (one.keyword, one.is_integer) == (next.keyword, next.is_integer))
        {
            run.iter().for_each(|variable| self.remarks_on(variable.span, ""));
            let end = if run[0].is_integer { " : int\n" } else { "\n" };
            let mut line = self.out.len();
            for (index, variable) in run.iter().enumerate() {
                if index > 0 && self.out.len() - line + variable.name.len() + end.len() < WIDTH {
                    self.out.push(", ");
                } else {
                    self.out.push(if index > 0 { end } else { "" });
                    line = self.out.len();
                    self.out.push(&format!("{:7}", variable.keyword));
                }
                self.out.mark(variable.span);
                self.out.push(&variable.name);
            }
            self.out.push(end);
        }
    }

    fn section(&mut self, id: SectionId, section: &Section) {
        let model = self.model;
        self.out.push("\n");
        self.remarks_on(section.span, "");
        self.out.mark(section.span);
        let header = match section.owner.map(|step| &model.steps[step].label) {
            Some(label) if section.is_expansion => format!("expansion {label} {}", section.name),
            Some(label) => format!("grafcet {} in {label}", section.name),
            None => format!("grafcet {}", section.name),
        };
        self.out.push(&format!("{}\n", header.trim_end()));
        let mut after: HashMap<Option<StepId>, Vec<(&Transition, Vec<StepId>)>> = HashMap::new();
        for transition in section.transitions.iter().map(|&id| &model.transitions[id]) {
            let from = self.steps_of(&transition.from);
            let last = from.iter().copied().rfind(|&step| model.steps[step].section == id);
            after.entry(last).or_default().push((transition, from));
        }
        for step in std::iter::once(None).chain(section.steps.iter().copied().map(Some)) {
            step.into_iter().for_each(|step| self.step(step));
            after.remove(&step).iter().flatten().for_each(|(transition, from)| self.transition(transition, from));
        }
    }

    fn steps_of(&mut self, side: &Side) -> Vec<StepId> {
        let mut steps = side.steps.clone();
        for bar in side.bars.iter().map(|&bar| &self.model.bars[bar]) {
            self.out.charge(bar.steps.len());
            if !self.out.is_full() {
                steps.extend(&bar.steps);
            }
        }
        steps.sort_unstable();
        steps.dedup();
        steps
    }

    fn labels(&mut self, steps: &[StepId]) {
        for (index, &step) in steps.iter().enumerate() {
            if self.out.is_full() {
                return;
            }
            self.out.push(if index == 0 { "" } else { ", " });
            self.out.push(&self.model.steps[step].label);
        }
    }

    fn transition(&mut self, transition: &Transition, from: &[StepId]) {
        let (id, to) = (transition.id, self.steps_of(&transition.to));
        self.remarks_on(transition.extent, "  ");
        self.out.mark(transition.span);
        self.out.push(&if id < 0 { format!("  ({}) ", quoted(&id.to_string())) } else { format!("  ({id}) ") });
        self.labels(from);
        self.out.push(if from.is_empty() { "-> " } else { " -> " });
        self.labels(&to);
        self.out.push(if to.is_empty() { "when " } else { " when " });
        transition.receptivity.iter().for_each(|term| self.term(term));
        self.out.push("\n");
    }

    fn step(&mut self, id: StepId) {
        let step = &self.model.steps[id];
        let actions: Vec<_> = step.actions.iter().map(|&id| &self.model.actions[id]).collect();
        let extents = actions.iter().map(|action| action.extent);
        std::iter::once(step.span).chain(extents).for_each(|extent| self.remarks_on(extent, "  "));
        self.out.mark(step.span);
        let keyword = match step.kind {
            StepKind::Plain => "step",
            StepKind::Entry => "entry step",
            StepKind::Exit => "exit step",
            StepKind::Macro => "macro",
        };
        let (initial, star) = (if step.initial { "initial " } else { "" }, if step.linked { "*" } else { "" });
        self.out.push(&format!("  {initial}{keyword} {}{star}", step.label));
        for (index, action) in actions.iter().enumerate() {
            self.out.push(match (index, actions.len() > ACTIONS_ON_A_LINE) {
                (0, false) => ": ",
                (_, false) => ", ",
                (0, true) => ":\n    ",
                (_, true) => "\n    ",
            });
            self.out.mark(action.span);
            action.effect.iter().for_each(|effect| self.effect(effect));
        }
        self.out.push("\n");
    }

    fn effect(&mut self, effect: &Effect) {
        match effect {
            Effect::Continuous(variable, condition) => {
                self.term(variable);
                if let Some(condition) = condition {
                    self.out.push(" if ");
                    self.term(condition);
                }
            }
            Effect::Timed(variable, word, time) => {
                self.term(variable);
                self.out.push(&format!("{word}{}", duration::spell(*time)));
            }
            Effect::Store(variable, value, moment) => {
                self.term(variable);
                self.out.push(" := ");
                self.term(value);
                match moment {
                    Moment::Entry => {}
                    Moment::Exit => self.out.push(" on exit"),
                    Moment::Event(event) => {
                        self.out.push(" on ");
                        self.term(event);
                    }
                }
            }
            Effect::Force(section, situation) => {
                self.out.push(&self.model.sections[*section].name);
                self.out.push("{");
                match situation {
                    Situation::Frozen => self.out.push("*"),
                    Situation::Initial => self.out.push("INIT"),
                    Situation::Steps(steps) => self.labels(steps),
                }
                self.out.push("}");
            }
        }
    }
}
