//! What was read of a model. Names are spelt as .gct wants them, and spans are in the XMI file.

use crate::base::id::{TiVec, ids};
use crate::base::text::Span;

// These number the model's own elements, not those of a checked chart.
ids! {
    pub(super) struct VariableId;
    pub(super) struct SectionId;
    pub(super) struct StepId;
    pub(super) struct TransitionId;
    pub(super) struct BarId;
    pub(super) struct ActionId;
}

impl SectionId {
    /// The model's outermost element is a section too.
    pub fn is_root(self) -> bool {
        self.0 == 0
    }
}

#[derive(Default)]
pub(super) struct Model {
    pub title: String,
    pub variables: TiVec<VariableId, Variable>,
    pub sections: TiVec<SectionId, Section>,
    pub steps: TiVec<StepId, Step>,
    pub transitions: TiVec<TransitionId, Transition>,
    pub bars: TiVec<BarId, Side>,
    pub actions: TiVec<ActionId, Action>,
}

pub(super) struct Variable {
    pub span: Span,
    pub keyword: &'static str,
    pub name: String,
    pub is_integer: bool,
}

/// A partial grafcet or an expansion.
pub(super) struct Section {
    pub span: Span,
    pub is_expansion: bool,
    pub name: String,
    /// The step that encloses it, or the macro-step that it expands.
    pub owner: Option<StepId>,
    pub is_forced: bool,
    pub steps: Vec<StepId>,
    pub transitions: Vec<TransitionId>,
}

impl Section {
    pub fn is_left_out(&self) -> bool {
        self.steps.is_empty() && self.transitions.is_empty() && !self.is_forced && !self.is_expansion
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepKind {
    Plain,
    Entry,
    Exit,
    Macro,
}

pub(super) struct Step {
    pub span: Span,
    pub kind: StepKind,
    pub label: String,
    /// `X10`, or `%X10` where a variable has taken that name.
    pub activity: String,
    pub section: SectionId,
    pub initial: bool,
    pub linked: bool,
    pub actions: Vec<ActionId>,
}

/// The steps on one side of a transition or of a bar.
#[derive(Default)]
pub(super) struct Side {
    pub steps: Vec<StepId>,
    /// Bars are shared between transitions, so their steps are not copied here.
    pub bars: Vec<BarId>,
}

pub(super) struct Transition {
    pub span: Span,
    pub extent: Span,
    pub id: i32,
    pub from: Side,
    pub to: Side,
    pub receptivity: Option<Term>,
}

pub(super) struct Action {
    pub span: Span,
    pub extent: Span,
    /// `None` once an error is reported, or if no step has the action.
    pub effect: Option<Effect>,
}

pub(super) enum Effect {
    Continuous(Term, Option<Term>),
    /// `after` or `for`, and milliseconds.
    Timed(Term, &'static str, u64),
    Store(Term, Term, Moment),
    Force(SectionId, Situation),
}

pub(super) enum Moment {
    Entry,
    Exit,
    Event(Term),
}

pub(super) enum Situation {
    Frozen,
    Initial,
    Steps(Vec<StepId>),
}

#[derive(Clone)]
pub(super) struct Term {
    pub span: Span,
    pub is_integer: bool,
    pub kind: TermKind,
}

#[derive(Clone)]
pub(super) enum TermKind {
    Variable(VariableId),
    Step(StepId),
    Boolean(bool),
    Integer(i32),
    Prefix(&'static str, Box<Term>),
    And(Vec<Term>),
    Or(Vec<Term>),
    Arithmetic(&'static str, Vec<Term>),
    /// Each operand against the next.
    Comparison(&'static str, Vec<Term>),
    /// Milliseconds before it rises, and before it falls.
    Delay(u64, Box<Term>, Option<u64>),
}
