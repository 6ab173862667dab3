//! A file of GRAFCET, once it is read.

use super::chart::Chart;
use super::check;
use crate::base::diagnostic::Diagnostic;
use crate::base::{limits, text};

/// A chart's text, and its name in reports.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    is_too_large: bool,
}

impl Source {
    pub fn new(name: String, text: String) -> Source {
        Source { name, text, is_too_large: false }
    }

    /// Bytes past the limit are not decoded, and the source is then refused for its size.
    pub fn of_bytes(name: String, bytes: &[u8]) -> Source {
        let is_too_large = bytes.len() > limits::SOURCE_BYTES;
        Source { name, text: if is_too_large { String::new() } else { text::decode(bytes) }, is_too_large }
    }

    pub fn checked_text(&self) -> Result<&str, Vec<Diagnostic>> {
        if self.is_too_large { Err(vec![check::source_too_large()]) } else { Ok(&self.text) }
    }

    pub fn compile(&self) -> Result<Chart, Vec<Diagnostic>> {
        check::compile(self.checked_text()?)
    }
}
