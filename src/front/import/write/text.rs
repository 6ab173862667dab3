//! Generated text that knows which element each of its pieces came from.

use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::limits;
use crate::base::messages::msg;
use crate::base::text::Span;
use std::collections::HashSet;

#[derive(Default)]
pub(in crate::front::import) struct Text {
    text: String,
    /// Where each piece starts, and its element.
    origins: Vec<(u32, Span)>,
    /// Bytes written, and pieces looked at but not written. Shared bars and actions can make a small
    /// model stand for a huge chart, and the work stops at the size of the largest one.
    cost: usize,
}

impl Text {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn is_full(&self) -> bool {
        self.cost > limits::SOURCE_BYTES
    }

    pub fn charge(&mut self, cost: usize) {
        self.cost = self.cost.saturating_add(cost);
    }

    pub fn push(&mut self, piece: &str) {
        if !self.is_full() {
            self.charge(piece.len());
            self.text += piece;
        }
    }

    /// What follows comes from this element.
    pub fn mark(&mut self, origin: Span) {
        if !self.is_full() {
            self.origins.push((self.text.len() as u32, origin));
        }
    }

    fn origin(&self, at: u32) -> Span {
        let after = self.origins.partition_point(|&(start, _)| start <= at);
        self.origins.get(after.saturating_sub(1)).map_or(Span::default(), |&(_, origin)| origin)
    }

    /// The text if it compiles, or else its errors, moved to the elements that caused them.
    pub fn compiled(self) -> Result<String, Vec<Diagnostic>> {
        if self.is_full() {
            let message = msg!("import-chart-too-large", limit = limits::SOURCE_BYTES >> 20);
            return Err(vec![Diagnostic::new(Rule::TooLarge, self.origin(u32::MAX), message)]);
        }
        let Err(mut errors) = crate::compile(&self.text) else { return Ok(self.text) };
        for error in &mut errors {
            error.span = self.origin(error.span.start);
            error.related.iter_mut().for_each(|(span, _)| *span = self.origin(span.start));
        }
        // An action that several steps share is one mistake.
        let mut seen = HashSet::new();
        errors.retain(|error| seen.insert((error.span, error.message.id)) || error.omitted > 0);
        Err(errors)
    }
}
