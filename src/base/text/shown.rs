//! A user's text as it is shown: in quotes, cut short, and without what would command a terminal.

use std::borrow::Cow;

/// Any of these closes a name that one of them opened.
pub(crate) const DOUBLE_QUOTES: [char; 3] = ['"', '“', '”'];

/// A name or a comment in quotes that a chart reads back. The language has no escapes, but has a second pair.
pub(crate) fn quoted(text: &str) -> String {
    if text.contains(DOUBLE_QUOTES) { format!("«{text}»") } else { format!("\"{text}\"") }
}

/// Control characters, and those that break a line or turn its direction.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A whole text, with its lines and tabs, that is safe on a terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| is_unprintable(c) && !matches!(c, '\n' | '\t');
    if text.contains(is_hidden) { text.replace(is_hidden, "\u{fffd}").into() } else { text.into() }
}

/// At most so many characters of a text, on one line, and safe on a terminal.
pub(crate) fn clip(text: &str, most: usize) -> String {
    let mut chars = text.chars();
    let mut short: String = chars.by_ref().take(most).map(|c| if is_unprintable(c) { '\u{fffd}' } else { c }).collect();
    if chars.next().is_some() {
        short.push('…');
    }
    short
}
