//! Text as users save it: encodings, positions and the identity of names; and as it is shown to them.

mod bars;
pub(crate) mod csv;
mod decode;
mod lines;
mod names;
mod shown;
pub(crate) mod table;

pub(crate) use bars::{Bar, bar_over, with_bar, without_bar};
pub(crate) use decode::{decode, decoding_reader, encode_like};
pub(crate) use lines::LineIndex;
pub(crate) use names::{folded, name_key, nearest, tidy_name};
pub(crate) use shown::{DOUBLE_QUOTES, clip, is_unprintable, printable, quoted};

use std::ops::Range;

/// A range of bytes in a decoded source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}
