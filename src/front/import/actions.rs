//! Reads actions and forcing orders, and hands them to their steps.

use super::model::{ActionId, Effect, Moment, Situation, Term, TermKind};
use super::read::{Node, Reader, Target};
use super::terms::Timing;
use crate::base::id::{TiVec, ti_vec};
use crate::base::messages::msg;

impl Reader<'_> {
    pub fn actions(&mut self) {
        let mut is_linked: TiVec<ActionId, bool> = ti_vec![false; self.model.actions.len()];
        for link in self.elements.sections.iter().flat_map(|section| section.children("actionLinks")) {
            if let Some(name) = ["step", "actionType"].into_iter().find(|name| link.attribute(name).is_none()) {
                self.report.warn(link, msg!("import-loose-link", name = name));
                link.skip();
                continue;
            }
            let step = self.reference(link, "step", |target| self.real_step(target));
            let action = |target: Target| if let Target::Action(id) = target { Some(id) } else { None };
            if let Some((step, action)) = step.zip(self.reference(link, "actionType", action)) {
                self.model.steps[step].actions.push(action);
                is_linked[action] = true;
            }
        }
        for (id, &element) in self.elements.actions.iter_enumerated() {
            if !is_linked[id] {
                self.report.warn(element, msg!("import-loose-action", id = element.attribute("id").unwrap_or("0")));
                element.skip();
                continue;
            }
            element.ignore(&["id"]);
            let effect = match element.class() {
                Some("ContinuousAction") => self.continuous(element),
                Some("StoredAction") => self.stored(element),
                Some("ForcingOrder") => self.order(element),
                _ => self.report.unknown_class(element),
            };
            if let Some(Effect::Force(section, _)) = effect {
                self.model.sections[section].is_forced = true;
            }
            self.model.actions[id].effect = effect;
        }
    }

    fn written(&self, action: Node) -> Option<Term> {
        let element = self.report.child(action, "variable")?;
        let variable = self.variable(element)?;
        match variable.kind {
            TermKind::Variable(_) => Some(variable),
            _ => self.report.refuse(element, msg!("import-writes-step")),
        }
    }

    fn continuous(&self, action: Node) -> Option<Effect> {
        let variable = self.typed(self.written(action)?, false)?;
        let kinds = ["continuousAction", "assignationCondition"];
        let is_conditional = self.report.choice(action, "continuousActionType", &kinds)? == kinds[1];
        Some(match self.timing(action)? {
            Timing::Untimed if !is_conditional => Effect::Continuous(variable, None),
            // With no term, only the step is left for the timer to watch.
            Timing::Delayed(time) if action.child("term").is_none() => Effect::Timed(variable, " after ", time),
            Timing::Limited(time) if action.child("term").is_none() => Effect::Timed(variable, " for ", time),
            timing => Effect::Continuous(variable, Some(timing.apply(self.condition(action)?))),
        })
    }

    fn stored(&self, action: Node) -> Option<Effect> {
        let variable = self.written(action)?;
        let value = self.typed(self.term(self.report.child(action, "value")?)?, variable.is_integer)?;
        let moment = match self.report.choice(action, "storedActionType", &["activation", "deactivation", "event"])? {
            "activation" => Moment::Entry,
            "deactivation" => Moment::Exit,
            _ => Moment::Event(self.condition(action)?),
        };
        Some(Effect::Store(variable, value, moment))
    }

    fn order(&self, action: Node) -> Option<Effect> {
        let grafcet = |target: Target| target.section().filter(|&id| !self.model.sections[id].is_expansion);
        let section = self.reference(action, "partialGrafcet", grafcet)?;
        let kinds = ["currentSituation", "emptySituation", "initialSituation", "explicitSituation"];
        let kind = self.report.choice(action, "forcingOrderType", &kinds)?;
        let steps = self.references(action, "forcedSteps", |target| self.real_step(target));
        if kind != "explicitSituation" && !steps.is_empty() {
            let labels: Vec<&str> = steps.iter().map(|&id| self.model.steps[id].label.as_str()).collect();
            self.report.warn(action, msg!("import-unused-steps", kind = kind, steps = &labels.join(", ")));
        }
        let situation = match kind {
            "currentSituation" => Situation::Frozen,
            "emptySituation" => Situation::Steps(Vec::new()),
            "initialSituation" => Situation::Initial,
            _ => Situation::Steps(steps),
        };
        Some(Effect::Force(section, situation))
    }
}
