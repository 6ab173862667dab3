//! Lines and columns of a source whose lines end in LF, CRLF or CR.

use std::ops::Range;

pub(crate) struct LineIndex<'s> {
    text: &'s str,
    starts: Vec<u32>,
}

impl<'s> LineIndex<'s> {
    pub fn new(text: &'s str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1));
        LineIndex { text, starts: starts.collect() }
    }

    pub fn text(&self) -> &'s str {
        self.text
    }

    /// The line that holds a byte, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, without its ending.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let offset = |line: usize| self.starts.get(line).map_or(self.text.len(), |&start| start as usize);
        let start = offset(line);
        start..start + self.text[start..offset(line + 1)].trim_end_matches(['\r', '\n']).len()
    }

    /// Line and column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        (line + 1, self.text[self.starts[line] as usize..offset].chars().count() + 1)
    }
}
