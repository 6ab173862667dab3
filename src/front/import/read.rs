//! Makes a [`Model`] of the elements: first everything that a reference may lead to, then the rest.

use super::model::{
    Action, ActionId, BarId, Model, Section, SectionId, Side, Step, StepId, StepKind, Term, Transition, TransitionId,
};
use super::names::{self, Wish};
use super::report::Report;
use super::xmi::Element;
use crate::base::diagnostic::Rule;
use crate::base::id::{TiVec, ids};
use crate::base::messages::msg;
use crate::base::text::Span;
use std::collections::HashMap;

pub(super) type Node<'e> = &'e Element<'e>;

ids! {
    pub(super) struct DeclarationId;
}

/// What an element is, with its index among those of its kind.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Section(SectionId),
    Step(StepId),
    Transition(TransitionId),
    Bar(BarId),
    Action(ActionId),
    Declaration(DeclarationId),
}

impl Target {
    pub fn step(self) -> Option<StepId> {
        if let Target::Step(id) = self { Some(id) } else { None }
    }

    pub fn section(self) -> Option<SectionId> {
        if let Target::Section(id) = self { Some(id) } else { None }
    }
}

/// The elements of each kind, indexed as in the model.
#[derive(Default)]
pub(super) struct Elements<'e> {
    pub sections: TiVec<SectionId, Node<'e>>,
    pub steps: TiVec<StepId, Node<'e>>,
    pub transitions: TiVec<TransitionId, Node<'e>>,
    pub bars: TiVec<BarId, Node<'e>>,
    pub actions: TiVec<ActionId, Node<'e>>,
    pub declarations: TiVec<DeclarationId, Node<'e>>,
}

pub(super) struct Reader<'e> {
    pub root: Node<'e>,
    pub report: &'e Report,
    pub model: Model,
    pub elements: Elements<'e>,
    targets: HashMap<Span, Target>,
    /// What each declaration stands for; `None` once an error is reported.
    pub meanings: TiVec<DeclarationId, Option<Term>>,
}

/// The model is whole only if `report` has no error.
pub(super) fn model<'e>(root: Node<'e>, title: &str, report: &'e Report) -> Model {
    let title = root.attribute("name").filter(|name| !name.trim().is_empty()).unwrap_or(title);
    let mut reader = Reader {
        root,
        report,
        model: Model { title: title.replace(char::is_control, " "), ..Model::default() },
        elements: Elements::default(),
        targets: HashMap::new(),
        meanings: TiVec::new(),
    };
    reader.section(root);
    reader.label();
    reader.variables();
    reader.owners();
    reader.arcs();
    for (id, element) in reader.elements.transitions.iter_enumerated() {
        reader.model.transitions[id].receptivity = reader.receptivity(element);
    }
    reader.actions();
    for (section, element) in reader.model.sections.iter().zip(&reader.elements.sections).skip(1) {
        if section.is_left_out() && element.children("partialGrafcets").is_empty() {
            report.warn(element, msg!("import-empty-grafcet"));
        }
    }
    if reader.model.steps.is_empty() {
        report.error(root, msg!("import-no-step"));
    }
    root.leftovers(&mut |span, message| report.add(Rule::ImportChange, span, message));
    reader.model
}

impl<'e> Reader<'e> {
    /// Files an element in the list of its kind.
    fn register<Id: Copy + From<usize>>(
        &mut self,
        element: Node<'e>,
        list: for<'l> fn(&'l mut Elements<'e>) -> &'l mut TiVec<Id, Node<'e>>,
        target: fn(Id) -> Target,
    ) -> Id {
        let id = list(&mut self.elements).push_and_get_key(element);
        self.targets.insert(element.span, target(id));
        id
    }

    pub fn target(&self, path: &str) -> Option<Target> {
        self.targets.get(&self.root.follow(path)?.span).copied()
    }

    fn resolve<T>(&self, element: Node, name: &str, path: &str, pick: impl Fn(Target) -> Option<T>) -> Option<T> {
        self.target(path).and_then(pick).or_else(|| {
            let message = match self.root.follow(path) {
                Some(found) => msg!("import-wrong-target", name = name, tag = found.tag),
                None => msg!("import-dangling", name = name, path = path),
            };
            self.report.refuse(element, message)
        })
    }

    /// What a required attribute leads to, if `pick` takes it.
    pub fn reference<T>(&self, element: Node, name: &str, pick: impl Fn(Target) -> Option<T>) -> Option<T> {
        self.resolve(element, name, self.report.required(element, name, element.attribute(name))?, pick)
    }

    pub fn references<T>(&self, element: Node, name: &str, pick: impl Fn(Target) -> Option<T>) -> Vec<T> {
        let paths = element.attribute(name).unwrap_or_default().split_whitespace();
        paths.filter_map(|path| self.resolve(element, name, path, &pick)).collect()
    }

    /// The root is a section too, since it may hold steps. Returns whether this one holds any.
    fn section(&mut self, element: Node<'e>) -> bool {
        let id = self.register(element, |all| &mut all.sections, Target::Section);
        let is_expansion = element.class() == Some("MacrostepExpansion");
        if !is_expansion && !matches!(element.class(), None | Some("Grafcet" | "PartialGrafcet")) {
            self.report.unknown_class::<()>(element);
        }
        let mut steps = Vec::new();
        for (tag, kind) in [
            ("entryStep", StepKind::Entry),
            ("steps", StepKind::Plain),
            ("macrosteps", StepKind::Macro),
            ("exitStep", StepKind::Exit),
        ] {
            steps.extend(element.children(tag).iter().map(|step| self.step(step, kind, id)));
        }
        let transitions = element.children("transitions").iter().map(|it| self.transition(it)).collect();
        let has_steps = !steps.is_empty();
        let (span, name) = (element.span, String::new());
        self.model.sections.push(Section {
            span,
            is_expansion,
            name,
            owner: None,
            is_forced: false,
            steps,
            transitions,
        });
        for bar in element.children("synchronizations") {
            bar.ignore(&["id"]);
            self.register(bar, |all| &mut all.bars, Target::Bar);
            self.model.bars.push(Side::default());
        }
        for action in element.children("actionTypes") {
            self.register(action, |all| &mut all.actions, Target::Action);
            self.model.actions.push(Action { span: action.span, extent: action.extent(), effect: None });
        }
        for container in element.children("variableDeclarationContainer") {
            for declaration in container.children("variableDeclarations") {
                self.register(declaration, |all| &mut all.declarations, Target::Declaration);
            }
        }
        for inner in element.children("partialGrafcets") {
            if self.section(inner) && !id.is_root() {
                self.report.warn(inner, msg!("import-nested-grafcet"));
            }
        }
        has_steps && !is_expansion
    }

    fn step(&mut self, element: Node<'e>, kind: StepKind, section: SectionId) -> StepId {
        let is_known = match element.class() {
            None => true,
            Some("Step" | "EnclosingStep") => kind == StepKind::Plain,
            Some(class) => matches!(
                (class, kind),
                ("EntryStep", StepKind::Entry) | ("ExitStep", StepKind::Exit) | ("Macrostep", StepKind::Macro)
            ),
        };
        if !is_known {
            self.report.unknown_class::<()>(element);
        }
        let flag = |name: &str| kind != StepKind::Macro && self.report.flag(element, name);
        let (initial, linked) = (flag("initial"), flag("activationLink"));
        let (label, activity, actions) = Default::default();
        self.model.steps.push(Step { span: element.span, kind, label, activity, section, initial, linked, actions });
        self.register(element, |all| &mut all.steps, Target::Step)
    }

    fn transition(&mut self, element: Node<'e>) -> TransitionId {
        self.model.transitions.push(Transition {
            span: element.span,
            extent: element.extent(),
            id: self.report.integer(element, "id"),
            from: Side::default(),
            to: Side::default(),
            receptivity: None,
        });
        self.register(element, |all| &mut all.transitions, Target::Transition)
    }

    /// Steps and grafcets share a namespace, in which the steps choose first.
    fn label(&mut self) {
        let steps = self.model.steps.iter().zip(&self.elements.steps).map(|(step, &element)| {
            let prefix = match step.kind {
                StepKind::Plain => "",
                StepKind::Entry => "E",
                StepKind::Exit => "S",
                StepKind::Macro => "M",
            };
            let id = self.report.integer(element, "id");
            let label = format!("{prefix}{id}").replace('-', "_");
            if id < 0 {
                self.report.warn(element, msg!("import-renamed", old = id.to_string(), new = &label));
            }
            Wish { element, name: Some(label), fallback: "" }
        });
        // The name of an expansion is a caption, and that of the root is the title.
        let name =
            |id: SectionId| self.elements.sections[id].attribute("name").filter(|_| !id.is_root()).map(str::to_owned);
        let (expansions, mut grafcets): (Vec<SectionId>, Vec<SectionId>) =
            self.model.sections.keys().partition(|&id| self.model.sections[id].is_expansion);
        grafcets.sort_by_key(|&id| self.model.sections[id].is_left_out());
        let wish = |&id: &SectionId| Wish { element: self.elements.sections[id], name: name(id), fallback: "G" };
        let wishes: Vec<Wish> = steps.chain(grafcets.iter().map(wish)).collect();
        for id in expansions {
            self.model.sections[id].name = name(id).map_or(String::new(), |name| names::caption(&name));
        }
        let mut granted = names::grant(&wishes, self.report).into_iter();
        self.model.steps.iter_mut().zip(&mut granted).for_each(|(step, label)| step.label = label);
        grafcets.into_iter().zip(granted).for_each(|(id, name)| self.model.sections[id].name = names::spell(&name));
    }
}
