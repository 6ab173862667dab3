//! The bar that word processors draw over a name, one combining mark for each letter.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bar {
    None,
    /// Over each letter of the name, and perhaps its digits.
    Whole,
    /// Over some of its letters, or drawn twice.
    Partial,
    /// It starts before the name, so it also covers the sign that stands there.
    FromOperator,
}

const OVERLINE: char = '\u{305}';
const DOUBLE_OVERLINE: char = '\u{33f}';
/// Also a letter's own accent in some languages, so it is a bar only where every letter has it.
const MACRON: char = '\u{304}';

fn is_bar(c: char) -> bool {
    c == OVERLINE || c == MACRON
}

pub(crate) fn bar_over(name: &str) -> Bar {
    if name.is_ascii() || !name.starts_with(|c: char| c.is_alphanumeric() || c == '_' || is_bar(c)) {
        return Bar::None;
    }
    if name.starts_with(is_bar) {
        return Bar::FromOperator;
    }
    let chars: Vec<char> = name.nfd().collect();
    let mut letters = chars.chunk_by(|_, &next| is_combining_mark(next));
    let is_whole = letters.all(|letter| match letter.iter().filter(|&&c| is_bar(c)).count() {
        0 => !letter[0].is_alphabetic(),
        bars => bars == 1,
    });
    if is_whole && chars.iter().any(|&c| is_bar(c)) {
        Bar::Whole
    } else if chars.contains(&OVERLINE) || chars.contains(&DOUBLE_OVERLINE) {
        Bar::Partial
    } else {
        Bar::None
    }
}

pub(crate) fn without_bar(name: &str) -> String {
    name.nfd().filter(|&c| !is_bar(c)).nfc().collect()
}

pub(crate) fn with_bar(name: &str) -> String {
    name.chars().flat_map(|c| [c, OVERLINE]).collect()
}
