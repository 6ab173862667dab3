//! Between bytes and the protocol's positions, whose columns count UTF-16 units.

use crate::base::text::{LineIndex, Span};
use gen_lsp_types::{Position, Range, TextEdit};

pub(super) struct Positions<'s> {
    lines: LineIndex<'s>,
    /// Where each character beyond ASCII ends, with how many more bytes than units the text has up to there.
    /// Thousands of names on one line are then placed without counting along it for each.
    surplus: Vec<(u32, u32)>,
}

impl<'s> Positions<'s> {
    pub fn new(text: &'s str) -> Self {
        let surplus = text.char_indices().filter(|(_, c)| !c.is_ascii()).scan(0, |sum, (at, c)| {
            *sum += (c.len_utf8() - c.len_utf16()) as u32;
            Some(((at + c.len_utf8()) as u32, *sum))
        });
        Positions { lines: LineIndex::new(text), surplus: surplus.collect() }
    }

    /// A column past the end of its line is that end, and likewise for the lines of the text.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.lines.line_range(position.line as usize);
        let mut units = 0;
        let reached = self.lines.text()[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    fn position(&self, offset: u32) -> Position {
        let line = self.lines.line_of(offset as usize);
        let start = self.lines.line_range(line).start as u32;
        Position { line: line as u32, character: self.units_before(offset) - self.units_before(start) }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - passed.last().map_or(0, |&(_, surplus)| surplus)
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    pub fn edit(&self, span: Span, new_text: String) -> TextEdit {
        TextEdit { range: self.range(span), new_text }
    }
}
