//! A span that knows its text.
//!
//! A chart may be given the tests and the properties of another file, so these cannot be placed by a bare [`Span`].
//! Whatever else it takes from that file (variables, constants, edges and delays) gets the empty span.

use super::{Chart, Variable};
use crate::base::text::{LineIndex, Span};
use std::fmt;
use std::sync::Arc;

/// The default is no place: it quotes nothing, and is in no text.
#[derive(Clone, Default)]
pub(crate) struct FileSpan {
    text: Arc<str>,
    span: Span,
    line: usize,
}

impl FileSpan {
    /// `lines` are those of `text`.
    pub fn new(text: &Arc<str>, lines: &LineIndex, span: Span) -> FileSpan {
        FileSpan { text: Arc::clone(text), span, line: lines.line_of(span.start as usize) + 1 }
    }

    /// What is written there, on one line and without its `#` comments.
    pub fn quote(&self) -> String {
        crate::front::syntax::one_line(&self.text[self.span.range()])
    }

    /// From 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The bare span, to mark in `text`. It is empty if the place is in another text.
    pub fn span_in(&self, text: &str) -> Span {
        if self.is_in(text) { self.span } else { Span::default() }
    }

    fn is_in(&self, text: &str) -> bool {
        std::ptr::eq(&*self.text, text) || *self.text == *text
    }
}

impl PartialEq for FileSpan {
    fn eq(&self, other: &FileSpan) -> bool {
        self.span == other.span && self.is_in(&other.text)
    }
}

/// Leaves the text out.
impl fmt::Debug for FileSpan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.span.fmt(f)
    }
}

impl Chart {
    /// Where a finding on this chart points. For a place in another file, that is the start of this one.
    pub(crate) fn span_of(&self, place: &FileSpan) -> Span {
        place.span_in(&self.source)
    }
}

impl Variable {
    /// The same variable, for the chart of another file.
    pub(crate) fn without_spans(&self) -> Variable {
        let mut variable = self.clone();
        variable.span = Span::default();
        variable.addresses.iter_mut().for_each(|address| address.span = Span::default());
        variable
    }
}
