//! The flags that choose the warnings, and those of them that fail a command.

use super::console::option_error;
use crate::analysis::lint::Profile;
use crate::analysis::review::{LintPolicy, Selection};
use crate::base::diagnostic::Rule;
use crate::base::messages::msg;

/// The word that stands for every warning.
const ALL_WARNINGS: &str = "warnings";

// `--allow`, `--deny` and `--profile`. Clap would take a doc comment here for the command's own.
#[derive(clap::Args)]
pub(super) struct LintOptions {
    #[command(flatten)]
    levels: Levels,
    #[command(flatten)]
    profiles: Profiles,
}

impl LintOptions {
    pub fn policy(&self) -> LintPolicy {
        LintPolicy { profiles: self.profiles.list(), ..self.levels.policy() }
    }
}

#[derive(clap::Args)]
pub(super) struct Levels {
    /// Silence a warning, or all with `warnings`; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = allowable)]
    allow: Vec<Selection>,
    /// Fail on a warning, or on any with `warnings`; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = selection)]
    deny: Vec<Selection>,
}

impl Levels {
    pub fn policy(&self) -> LintPolicy {
        LintPolicy { allow: self.allow.clone(), deny: self.deny.clone(), profiles: Vec::new() }
    }
}

fn selection(text: &str) -> Result<Selection, String> {
    match text.trim() {
        ALL_WARNINGS => Ok(Selection::Warnings),
        name => rule_among(name, &[ALL_WARNINGS]).map(Selection::One),
    }
}

fn allowable(text: &str) -> Result<Selection, String> {
    match selection(text)? {
        Selection::One(rule) if rule.is_error() => Err(option_error(&msg!("error-not-allowable", rule = rule.name()))),
        other => Ok(other),
    }
}

/// `others` are the words that the option takes beside the names of rules.
pub(super) fn rule_among(name: &str, others: &[&str]) -> Result<Rule, String> {
    Rule::named(name).ok_or_else(|| {
        let known = || Rule::ALL.iter().map(|rule| rule.name()).chain(others.iter().copied());
        let longer = || known().find(|known| name.len() > 3 && known.contains(name));
        option_error(&match crate::base::text::nearest(name, known()).or_else(longer) {
            Some(near) => msg!("option-near-rule", near = near),
            None => msg!("option-unknown-rule"),
        })
    })
}

#[derive(clap::Args)]
pub(super) struct Profiles {
    /// Add the rules of a profile; may be repeated
    #[arg(long, value_enum, value_delimiter = ',')]
    profile: Vec<ProfileName>,
}

impl Profiles {
    /// Each profile once, however often it was named.
    pub fn list(&self) -> Vec<Profile> {
        let all = <ProfileName as clap::ValueEnum>::value_variants().iter();
        all.filter(|name| self.profile.contains(name)).map(|&name| name.into()).collect()
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum ProfileName {
    /// The conventions of the French baccalauréat of 2005
    Bac,
    /// The limits of the TSX 27 and 47's own GRAFCET
    Tsx47,
}

impl From<ProfileName> for Profile {
    fn from(name: ProfileName) -> Profile {
        match name {
            ProfileName::Bac => Profile::Bac,
            ProfileName::Tsx47 => Profile::Tsx47,
        }
    }
}
