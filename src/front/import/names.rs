//! Gives each element a name of its own that .gct can spell: the original one wherever it can.

use super::report::Report;
use super::xmi::Element;
use crate::base::messages::msg;
use crate::base::text::{DOUBLE_QUOTES, name_key, quoted};
use crate::front::syntax::{is_keyword, is_plain_name};
use std::collections::{HashMap, HashSet};

/// A name that an element asks for.
pub(super) struct Wish<'e> {
    pub element: &'e Element<'e>,
    /// `None` where the model gives none.
    pub name: Option<String>,
    pub fallback: &'static str,
}

/// Two names with one key are the same to the compiler.
fn key(name: &str) -> String {
    let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
    name_key(if is_number { name.trim_start_matches('0') } else { name }).into_owned()
}

/// A string has no escapes, and ends on its line.
fn spellable(name: &str) -> String {
    let fits_no_quotes = name.contains(DOUBLE_QUOTES);
    let name = name.replace(|c: char| c.is_control() || (fits_no_quotes && c == '»'), "_");
    name.trim().to_owned()
}

/// One name for each wish, unquoted. Of two wishes for a name, the first has it.
pub(super) fn grant(wishes: &[Wish], report: &Report) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut is_kept = |name: &&String| !name.is_empty() && spellable(name) == **name && taken.insert(key(name));
    let kept: Vec<Option<&String>> = wishes.iter().map(|wish| wish.name.as_ref().filter(&mut is_kept)).collect();
    let mut suffixes = HashMap::<String, usize>::new();
    let mut rename = |wish: &Wish| {
        let base = wish.name.as_deref().map(spellable).filter(|name| !name.is_empty());
        let base = base.unwrap_or_else(|| wish.fallback.to_owned());
        let suffix = suffixes.entry(name_key(&base).into_owned()).or_insert(1);
        let mut name = base.clone();
        while !taken.insert(key(&name)) {
            *suffix += 1;
            name = format!("{base}_{suffix}");
        }
        if let Some(old) = &wish.name {
            report.warn(wish.element, msg!("import-renamed", old = old, new = &name));
        }
        name
    };
    wishes.iter().zip(kept).map(|(wish, kept)| kept.cloned().unwrap_or_else(|| rename(wish))).collect()
}

/// Keywords are quoted too: `x := 1 on exit` does not read a variable called `exit`.
pub(super) fn spell(name: &str) -> String {
    if is_plain_name(name) && !is_keyword(name) { name.to_owned() } else { quoted(name) }
}

/// A text as the string that follows a header.
pub(super) fn caption(text: &str) -> String {
    quoted(&spellable(text))
}
