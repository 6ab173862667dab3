//! The flags that choose the warnings, and those of them that fail a command.

use super::console::option_error;
use crate::analysis::lint::{self, Profile};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::base::messages::msg;
use crate::front::chart::Chart;

/// The word that stands for every warning.
const ALL_WARNINGS: &str = "warnings";

// `--allow`, `--deny` and `--profile`. Clap would take a doc comment here for the command's own.
#[derive(clap::Args)]
pub(super) struct LintOptions {
    #[command(flatten)]
    pub levels: Levels,
    #[command(flatten)]
    pub profiles: Profiles,
}

impl LintOptions {
    pub fn options(&self) -> lint::Options {
        lint::Options { profiles: self.profiles.list(), allowed: self.levels.allowed() }
    }

    pub fn denies(&self, finding: &Diagnostic) -> bool {
        self.levels.denies(finding)
    }

    /// The findings of `lint`. Where they are cut short, the denied ones are kept, so that none passes unseen.
    pub fn findings(&self, chart: &Chart) -> Vec<Diagnostic> {
        let all = lint::findings(chart, &self.options());
        let omitted = all.last().map_or(0, |last| last.omitted);
        if omitted == 0 || self.levels.deny.is_empty() || all.iter().any(|it| it.is_error() || self.denies(it)) {
            return all;
        }
        let mut denied = self.levels.denied_lints(chart, self.profiles.list());
        let others = (all.len() + omitted).saturating_sub(denied.len());
        let Some(last) = denied.last_mut() else { return all };
        last.omitted = others;
        denied
    }
}

// A rule's name outranks `warnings`; between equals, `--allow` outranks `--deny`.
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
    pub fn allowed(&self) -> Vec<Rule> {
        Rule::ALL.iter().copied().filter(|&rule| !rule.is_error() && self.allows(rule)).collect()
    }

    /// Whether this is a warning that fails the command. An error is not denied: it fails anyway.
    pub fn denies(&self, finding: &Diagnostic) -> bool {
        !finding.is_error() && self.denies_rule(finding.rule)
    }

    /// The findings of `lint` that fail the command.
    pub fn denied_lints(&self, chart: &Chart, profiles: Vec<Profile>) -> Vec<Diagnostic> {
        if self.deny.iter().all(|&selection| selection == Selection::One(Rule::TargetDeparture)) {
            return Vec::new();
        }
        let allowed = Rule::ALL.iter().copied().filter(|&rule| !rule.is_error() && !self.denies_rule(rule));
        lint::findings(chart, &lint::Options { allowed: allowed.collect(), profiles })
    }

    fn denies_rule(&self, rule: Rule) -> bool {
        (self.deny.contains(&Selection::One(rule)) || self.deny.contains(&Selection::Warnings)) && !self.allows(rule)
    }

    fn allows(&self, rule: Rule) -> bool {
        let one = Selection::One(rule);
        self.allow.contains(&one) || (self.allow.contains(&Selection::Warnings) && !self.deny.contains(&one))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Selection {
    Warnings,
    One(Rule),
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
