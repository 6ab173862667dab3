//! What each declaration stands for: a variable, a step's activity, or a delay written as a name.

use super::model::{StepId, Term, TermKind, Variable};
use super::names::{self, Wish};
use super::read::{Node, Reader, Target};
use crate::base::duration;
use crate::base::messages::msg;
use std::collections::{HashMap, HashSet};

/// `2s/X202` or `2s/a/1s`, in its three parts.
fn as_delay(name: &str) -> Option<(u64, &str, Option<u64>)> {
    let time = |text: &str| duration::parse(text).ok();
    match name.splitn(4, '/').map(str::trim).collect::<Vec<_>>()[..] {
        [on, operand] => Some((time(on)?, operand, None)),
        [on, operand, off] => Some((time(on)?, operand, Some(time(off)?))),
        _ => None,
    }
}

impl Reader<'_> {
    pub fn variables(&mut self) {
        let written: HashSet<Target> = (self.elements.actions.iter())
            .filter_map(|action| self.target(action.child("variable")?.attribute("variableDeclaration")?))
            .collect();
        let steps: HashMap<String, StepId> =
            self.model.steps.iter_enumerated().map(|(id, step)| (format!("X{}", step.label), id)).collect();
        let mut wishes = Vec::new();
        for (id, &element) in self.elements.declarations.iter_enumerated() {
            element.ignore(&["id"]);
            let (span, name) = (element.span, element.attribute("name"));
            let term = |is_integer: bool, kind: TermKind| Term { span, is_integer, kind };
            let role = self.report.choice(element, "variableDeclarationType", &["input", "output", "internal", "step"]);
            let meaning = if role == Some("step") {
                element.ignore(&["sort"]);
                self.reference(element, "step", Target::step).map(|step| term(false, TermKind::Step(step)))
            } else if let Some((role, is_integer)) = role.zip(self.is_integer(element)) {
                let is_free = !is_integer && role != "output" && !written.contains(&Target::Declaration(id));
                let delay = name.and_then(as_delay);
                let name_text = name.unwrap_or_default();
                match delay.filter(|_| is_free).and_then(|(on, operand, off)| Some((on, *steps.get(operand)?, off))) {
                    Some((on, step, off)) => {
                        self.report.warn(element, msg!("import-delay-name", name = name_text));
                        Some(term(false, TermKind::Delay(on, Box::new(term(false, TermKind::Step(step))), off)))
                    }
                    None => {
                        if delay.is_some() {
                            self.report.warn(element, msg!("import-no-delay-name", name = name_text));
                        }
                        let keyword = if role == "internal" { "var" } else { role };
                        let variable = self.model.variables.push_and_get_key(Variable {
                            span,
                            keyword,
                            name: String::new(),
                            is_integer,
                        });
                        wishes.push(Wish { element, name: Some(name_text.to_owned()), fallback: "unnamed" });
                        Some(term(is_integer, TermKind::Variable(variable)))
                    }
                }
            } else {
                None
            };
            self.meanings.push(meaning);
        }
        let granted = names::grant(&wishes, self.report);
        for (variable, name) in self.model.variables.iter_mut().zip(&granted) {
            variable.name = names::spell(name);
        }
        let declared: HashSet<String> = granted.into_iter().collect();
        for (activity, id) in steps {
            self.model.steps[id].activity =
                if declared.contains(&activity) { format!("%{activity}") } else { activity };
        }
    }

    fn is_integer(&self, declaration: Node) -> Option<bool> {
        let sort = self.report.child(declaration, "sort")?;
        sort.skip();
        match sort.class() {
            Some("Bool") => Some(false),
            Some("Integer") => Some(true),
            _ => self.report.unknown_class(sort),
        }
    }
}
