//! The findings of an import, and the readers of attributes that may add to them.

use super::xmi::Element;
use crate::base::diagnostic::{Diagnostic, Findings, Rule};
use crate::base::messages::{Message, msg};
use crate::base::text::Span;
use std::cell::RefCell;

/// Errors are kept apart, so that no number of warnings can crowd them out.
#[derive(Default)]
pub(super) struct Report {
    errors: RefCell<Findings>,
    warnings: RefCell<Findings>,
}

impl Report {
    pub fn add(&self, rule: Rule, span: Span, message: Message) {
        let findings = if rule.is_error() { &self.errors } else { &self.warnings };
        findings.borrow_mut().add(rule, span, message);
    }

    pub fn warn(&self, element: &Element, message: Message) {
        self.add(Rule::ImportChange, element.span, message);
    }

    pub fn error(&self, element: &Element, message: Message) {
        self.add(Rule::BadImport, element.span, message);
    }

    /// An error that leaves nothing to go on with.
    pub fn refuse<T>(&self, element: &Element, message: Message) -> Option<T> {
        self.error(element, message);
        None
    }

    /// The warnings, or else the errors.
    pub fn finish(self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let errors = self.errors.into_inner();
        if errors.is_empty() { Ok(self.warnings.into_inner().finish()) } else { Err(errors.finish()) }
    }

    pub fn required<T>(&self, element: &Element, name: &str, found: Option<T>) -> Option<T> {
        found.or_else(|| self.refuse(element, msg!("import-lacks", tag = element.tag, name = name)))
    }

    pub fn child<'e, 't>(&self, element: &'e Element<'t>, tag: &str) -> Option<&'e Element<'t>> {
        self.required(element, tag, element.child(tag))
    }

    pub fn unknown_class<T>(&self, element: &Element) -> Option<T> {
        let class = self.required(element, "xsi:type", element.class())?;
        self.refuse(element, msg!("import-unknown-class", class = class, tag = element.tag))
    }

    /// 0 by default.
    pub fn integer(&self, element: &Element, name: &str) -> i32 {
        let text = element.attribute(name).unwrap_or("0");
        text.parse().unwrap_or_else(|_| {
            self.error(element, msg!("import-not-integer", name = name, value = text));
            0
        })
    }

    /// One of `choices`, the first by default.
    pub fn choice(&self, element: &Element, name: &str, choices: &[&'static str]) -> Option<&'static str> {
        let text = element.attribute(name).unwrap_or(choices[0]);
        choices.iter().copied().find(|&choice| choice == text).or_else(|| {
            self.refuse(element, msg!("import-not-a-choice", name = name, value = text, choices = choices.join(", ")))
        })
    }

    pub fn flag(&self, element: &Element, name: &str) -> bool {
        self.choice(element, name, &["false", "true"]) == Some("true")
    }
}
