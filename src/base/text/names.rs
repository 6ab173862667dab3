//! When two spellings are one name, and which name a slip was meant to be.

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// A name as it is shown: in NFC, with plain spaces.
pub(crate) fn tidy_name(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    text.nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }).collect()
}

/// A name as it is compared: word processors swap apostrophes and dashes behind the user's back.
pub(crate) fn name_key(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |c: char| match c {
        '’' | '‘' => '\'',
        '‐' | '‑' | '–' | '—' | '−' => '-',
        _ => c,
    };
    tidy_name(text).chars().map(plain).collect()
}

/// A name without its case and its accents.
pub(crate) fn folded(name: &str) -> String {
    deunicode::deunicode(name).to_lowercase()
}

/// The candidate that `name` most likely stands for: a change of case or accents, else a small slip.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let name = folded(name);
    // Names as short as `S3` and `S4` are all one slip apart.
    let allowed = name.len() / 3;
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .filter_map(|candidate| {
            let other = folded(candidate);
            let close = other.len().abs_diff(name.len()) <= allowed;
            close.then(|| (strsim::osa_distance(&name, &other), candidate))
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
