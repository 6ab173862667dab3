//! How much room a text needs, when the reader's fonts are unknown.

use super::figure::{Px, Style};
use unicode_normalization::char::decompose_canonical;
use unicode_width::UnicodeWidthChar;

pub(super) const FONTS: &str = "DejaVu Sans, Arial, Helvetica, sans-serif";
pub(super) const FONT_SIZE: Px = 13;
pub(super) const LINE_HEIGHT: Px = 17;
pub(super) const ASCENT: Px = 13;

/// From the space on, the wider of DejaVu Sans and of Liberation Sans, which has Arial's widths.
const ASCII: [u8; 95] = [
    32, 41, 46, 84, 64, 96, 78, 28, 40, 40, 50, 84, 32, 37, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84,
    84, 84, 56, 102, 69, 69, 73, 78, 67, 62, 78, 76, 30, 50, 67, 56, 87, 75, 79, 67, 79, 73, 67, 62, 74, 69, 99, 69,
    67, 69, 40, 34, 40, 84, 56, 50, 62, 64, 55, 64, 62, 36, 64, 64, 28, 28, 58, 28, 98, 64, 62, 64, 64, 42, 53, 40, 64,
    60, 82, 60, 60, 53, 64, 34, 64, 84,
];

/// In hundredths of an em, rounded up. Other scripts are given room to spare.
fn advance(letter: char) -> Px {
    let mut base = None;
    decompose_canonical(letter, |part| _ = base.get_or_insert(part));
    match base.unwrap_or(letter) {
        ascii @ ' '..='~' => ASCII[ascii as usize - 32].into(),
        '·' | '’' => 34,
        '“' | '”' => 52,
        '≠' | '≤' | '≥' | '↑' | '↓' | '⊕' => 84,
        'ß' | 'ø' | '°' => 64,
        'α'..='ω' | 'а'..='я' => 95,
        '\u{300}'..='\u{36f}' => 0,
        '\u{a0}'..='\u{17f}' | '\u{370}'..='\u{45f}' => 112,
        // Ligatures of whole phrases, the longest dashes, and cuneiform.
        '\u{fdfd}' => 1100,
        '\u{fdf0}'..='\u{fdfc}' | '\u{2e3a}' | '\u{2e3b}' | '\u{12000}'..='\u{1254f}' => 470,
        '\u{3000}'..='\u{9fff}' | '\u{1100}'..='\u{11ff}' => 105,
        '\u{590}'..='\u{6ff}' => 130,
        _ => 180,
    }
}

pub(super) fn width(text: &str, style: Style) -> Px {
    let hundredths: Px = text.chars().map(advance).sum();
    let percent = if style == Style::Title { 126 } else { 100 };
    (hundredths * FONT_SIZE * percent + 9_999) / 10_000
}

/// Whether it belongs to a script that may break between any two letters.
pub(super) fn is_wide(letter: char) -> bool {
    letter.is_alphabetic() && letter.width() == Some(2)
}

/// Whether it may turn around the text that shares its element.
pub(super) fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(letter, '\u{fb1d}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}
