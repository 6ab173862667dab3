//! Which warnings are shown, and which of them fail a command: `--allow`, `--deny` and `--profile`.

use crate::analysis::lint::{self, Profile};
use crate::base::diagnostic::{Diagnostic, Rule};
use crate::front::chart::Chart;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Selection {
    Warnings,
    One(Rule),
}

/// A rule's name outranks `warnings`; between equals, `allow` outranks `deny`.
#[derive(Default)]
pub(crate) struct LintPolicy {
    pub allow: Vec<Selection>,
    pub deny: Vec<Selection>,
    pub profiles: Vec<Profile>,
}

impl LintPolicy {
    pub fn options(&self) -> lint::Options {
        lint::Options { profiles: self.profiles.clone(), allowed: self.allowed() }
    }

    /// The findings of `lint`. Where they are cut short, the denied ones are kept, so that none passes unseen.
    pub fn findings(&self, chart: &Chart) -> Vec<Diagnostic> {
        let all = lint::findings(chart, &self.options());
        let omitted = all.last().map_or(0, |last| last.omitted);
        if omitted == 0 || self.deny.is_empty() || all.iter().any(|it| it.is_error() || self.denies(it)) {
            return all;
        }
        let mut denied = self.denied_lints(chart);
        let others = (all.len() + omitted).saturating_sub(denied.len());
        let Some(last) = denied.last_mut() else { return all };
        last.omitted = others;
        denied
    }

    pub fn allowed(&self) -> Vec<Rule> {
        Rule::ALL.iter().copied().filter(|&rule| !rule.is_error() && self.allows(rule)).collect()
    }

    /// Whether this is a warning that fails the command. An error is not denied: it fails anyway.
    pub fn denies(&self, finding: &Diagnostic) -> bool {
        !finding.is_error() && self.denies_rule(finding.rule)
    }

    /// The findings of `lint` that fail the command.
    pub fn denied_lints(&self, chart: &Chart) -> Vec<Diagnostic> {
        if self.deny.iter().all(|&selection| selection == Selection::One(Rule::TargetDeparture)) {
            return Vec::new();
        }
        let allowed = Rule::ALL.iter().copied().filter(|&rule| !rule.is_error() && !self.denies_rule(rule));
        lint::findings(chart, &lint::Options { allowed: allowed.collect(), profiles: self.profiles.clone() })
    }

    fn denies_rule(&self, rule: Rule) -> bool {
        (self.deny.contains(&Selection::One(rule)) || self.deny.contains(&Selection::Warnings)) && !self.allows(rule)
    }

    fn allows(&self, rule: Rule) -> bool {
        let one = Selection::One(rule);
        self.allow.contains(&one) || (self.allow.contains(&Selection::Warnings) && !self.deny.contains(&one))
    }
}
