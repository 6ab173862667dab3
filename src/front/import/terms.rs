//! Reads terms and time conditions.
//!
//! Types are checked here: .gct spells OR and addition alike, so the compiler would take one for the other.

use super::model::{Term, TermKind};
use super::read::{Node, Reader, Target};
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;
use std::ops::RangeInclusive;

/// In milliseconds.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    Untimed,
    Delayed(u64),
    Dependent(u64, u64),
    Limited(u64),
}

impl Timing {
    pub fn apply(self, term: Term) -> Term {
        let span = term.span;
        let boolean = |kind: TermKind| Term { span, is_integer: false, kind };
        match self {
            Timing::Untimed => term,
            Timing::Delayed(on) => boolean(TermKind::Delay(on, Box::new(term), None)),
            Timing::Dependent(on, off) => boolean(TermKind::Delay(on, Box::new(term), Some(off))),
            Timing::Limited(length) => {
                let elapsed = Timing::Delayed(length).apply(term.clone());
                boolean(TermKind::And(vec![term, boolean(TermKind::Prefix("/", Box::new(elapsed)))]))
            }
        }
    }
}

impl Reader<'_> {
    pub fn receptivity(&self, transition: Node) -> Option<Term> {
        let timing = self.timing(transition);
        let term = self.condition(transition)?;
        Some(timing?.apply(term))
    }

    pub fn condition(&self, parent: Node) -> Option<Term> {
        self.typed(self.term(self.report.child(parent, "term")?)?, false)
    }

    pub fn timing(&self, element: Node) -> Option<Timing> {
        let unit = if self.report.choice(element, "unit", &["s", "ms"])? == "s" { 1000 } else { 1 };
        let kinds = ["none", "timeDelayed", "timeDependent", "timeLimited"];
        let kind = self.report.choice(element, "timeConditionType", &kinds)?;
        let time = |name: &str, is_used: bool| match u64::try_from(self.report.integer(element, name)) {
            Ok(0) => Some(0),
            _ if !is_used => {
                self.report.warn(element, msg!("import-unused-time", name = name, kind = kind));
                Some(0)
            }
            Ok(count) => Some(count * unit),
            Err(_) => self.report.refuse(element, msg!("import-negative-time", name = name)),
        };
        let delay = time("delayTime", matches!(kind, "timeDelayed" | "timeDependent"))?;
        let reset = time("resetTime", matches!(kind, "timeDependent" | "timeLimited"))?;
        Some(match kind {
            "timeDelayed" => Timing::Delayed(delay),
            "timeDependent" => Timing::Dependent(delay, reset),
            "timeLimited" => Timing::Limited(reset),
            _ => Timing::Untimed,
        })
    }

    pub fn typed(&self, term: Term, wants_integer: bool) -> Option<Term> {
        if term.is_integer == wants_integer {
            return Some(term);
        }
        let message = if wants_integer { msg!("import-wants-integer") } else { msg!("import-wants-boolean") };
        self.report.add(Rule::TypeMismatch, term.span, message);
        None
    }

    pub fn variable(&self, element: Node) -> Option<Term> {
        element.ignore(&["id", "sort", "xsi:type"]);
        let declaration = |target: Target| if let Target::Declaration(id) = target { Some(id) } else { None };
        let meaning = self.meanings[self.reference(element, "variableDeclaration", declaration)?].clone()?;
        Some(Term { span: element.span, ..meaning })
    }

    /// `None` once an error is reported.
    pub fn term(&self, element: Node) -> Option<Term> {
        const MANY: usize = usize::MAX;
        element.ignore(&["id", "sort", "input", "output"]);
        let booleans = |count| self.operands(element, count, Some(false));
        let integers = |count| self.operands(element, count, Some(true));
        let prefix = |sign| Some(TermKind::Prefix(sign, Box::new(booleans(1..=1)?.pop()?)));
        let kind = match element.class() {
            Some("Variable") => return self.variable(element),
            Some("BooleanConstant") => TermKind::Boolean(self.report.flag(element, "value")),
            Some("IntegerConstant") => TermKind::Integer(self.report.integer(element, "value")),
            Some("Not") => prefix("/")?,
            Some("RisingEdge") => prefix("↑")?,
            Some("FallingEdge") => prefix("↓")?,
            Some("And") => TermKind::And(booleans(1..=MANY)?),
            Some("Or") => TermKind::Or(booleans(1..=MANY)?),
            Some("LessThan") => TermKind::Comparison("<", integers(2..=2)?),
            Some("GreaterThan") => TermKind::Comparison(">", integers(2..=2)?),
            Some("Equality") => TermKind::Comparison("=", self.operands(element, 2..=MANY, None)?),
            Some("Addition") => TermKind::Arithmetic(" + ", integers(2..=MANY)?),
            Some("Substraction") => TermKind::Arithmetic(" - ", integers(2..=MANY)?),
            _ => return self.report.unknown_class(element),
        };
        let is_integer = matches!(kind, TermKind::Integer(_) | TermKind::Arithmetic(..));
        Some(Term { span: element.span, is_integer, kind })
    }

    /// With no type asked for, that of the first operand.
    fn operands(&self, element: Node, count: RangeInclusive<usize>, integers: Option<bool>) -> Option<Vec<Term>> {
        let children = element.children("subterm");
        if !count.contains(&children.len()) {
            let class = element.class().unwrap_or_default();
            return self.report.refuse(element, msg!("import-operands", class = class, count = children.len()));
        }
        let terms: Vec<Option<Term>> = children.iter().map(|child| self.term(child)).collect();
        let integers = integers.or(terms[0].as_ref().map(|first| first.is_integer))?;
        terms.into_iter().map(|term| self.typed(term?, integers)).collect()
    }
}
