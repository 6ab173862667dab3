//! The reports that programs read: JSON and JUnit.

use crate::base::diagnostic::{Diagnostic, render};
use crate::base::messages::{Lang, Message};
use crate::base::text::{LineIndex, Span};
use crate::base::xml::{Attributes, Xml};
use serde::Serialize;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Junit,
}

/// A finding with its place and its words.
#[derive(Serialize)]
pub(super) struct Located {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub severity: &'static str,
    pub rule: &'static str,
    pub message: String,
    pub help: Option<String>,
    /// How many later findings of the file are left out.
    #[serde(skip_serializing_if = "is_zero")]
    pub omitted: usize,
    /// A warning that fails the command, because of `--deny`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub denied: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<Related>,
    /// The severity, the rule and the message, for people.
    #[serde(skip)]
    pub headline: String,
}

/// Another place of the same file that takes part in a finding.
#[derive(Serialize)]
pub(super) struct Related {
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub message: String,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Located {
    pub fn new(finding: &Diagnostic, file: &str, lines: &LineIndex, lang: Lang) -> Located {
        let ends = |span: Span| (lines.position(span.range().start), lines.position(span.range().end));
        let related = |(span, message): &(Span, Message)| {
            let ((line, column), (end_line, end_column)) = ends(*span);
            Related { line, column, end_line, end_column, message: message.text(lang) }
        };
        let ((line, column), (end_line, end_column)) = ends(finding.span);
        let severity = if finding.is_error() { "error" } else { "warning" };
        Located {
            file: file.to_owned(),
            line,
            column,
            end_line,
            end_column,
            severity,
            rule: finding.rule(),
            message: finding.message(lang),
            help: finding.help(lang),
            omitted: finding.omitted,
            denied: false,
            related: finding.related.iter().map(related).collect(),
            headline: render::headline(finding, lang),
        }
    }

    pub fn fails(&self) -> bool {
        self.severity == "error" || self.denied
    }

    /// For a forge, which has no other way to show that a warning fails the job.
    pub fn level(&self) -> &'static str {
        if self.fails() { "error" } else { "warning" }
    }

    pub fn one_line(&self) -> String {
        format!("{}:{}:{}: {}", self.file, self.line, self.column, self.headline)
    }
}

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("plain data") + "\n"
}

pub(super) struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
}

pub(super) struct Case {
    pub name: String,
    pub status: Status,
    /// Its first line is the summary.
    pub details: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Pass,
    Fail,
    Error,
    /// The budget ran out with no verdict.
    Inconclusive,
}

pub(super) fn junit(suites: &[Suite]) -> String {
    let (mut xml, mut names) = (Xml::document(), distinct_names(suites).into_iter());
    counted(&mut xml, ("testsuites", "gct"), suites, |xml| {
        for suite in suites {
            counted(xml, ("testsuite", &suite.name), std::slice::from_ref(suite), |xml| {
                suite.cases.iter().zip(&mut names).for_each(|(case, name)| test_case(xml, &suite.name, &name, case))
            });
        }
    });
    xml.finish()
}

/// The name of each case, numbered if it repeats: GitLab keeps only the first case of a name, and so may lose a failure.
fn distinct_names(suites: &[Suite]) -> Vec<String> {
    let cases = || suites.iter().flat_map(|suite| suite.cases.iter().map(|case| (&suite.name, case.name.clone())));
    let mut uses: HashMap<(&String, String), usize> = cases().map(|key| (key, 0)).collect();
    let distinct = |key: (_, String)| loop {
        let count = *uses.entry(key.clone()).and_modify(|count| *count += 1).or_default();
        let numbered = (key.0, format!("{} ({count})", key.1));
        if count == 1 {
            break key.1;
        } else if !uses.contains_key(&numbered) {
            break numbered.1;
        }
    };
    cases().map(distinct).collect()
}

fn counted(xml: &mut Xml, (tag, name): (&str, &str), suites: &[Suite], children: impl FnOnce(&mut Xml)) {
    let cases = || suites.iter().flat_map(|suite| &suite.cases);
    let count = |status: Status| cases().filter(|case| case.status == status).count();
    let attributes: Attributes = &[
        ("name", &name),
        ("tests", &cases().count()),
        ("failures", &count(Status::Fail)),
        ("errors", &count(Status::Error)),
        ("skipped", &count(Status::Inconclusive)),
    ];
    // The JUnit schemas count skipped cases in each suite, and not in the whole.
    xml.element(tag, if tag == "testsuite" { attributes } else { &attributes[..4] }, children);
}

fn test_case(xml: &mut Xml, suite: &str, name: &str, case: &Case) {
    let summary = case.details.lines().next().unwrap_or_default();
    xml.element("testcase", &[("classname", &suite), ("name", &name)], |xml| match case.status {
        Status::Pass if case.details.is_empty() => {}
        Status::Pass => xml.text("system-out", &[], &case.details),
        Status::Fail => xml.text("failure", &[("message", &summary)], &case.details),
        Status::Inconclusive => xml.text("skipped", &[("message", &summary)], &case.details),
        Status::Error => xml.text("error", &[("message", &summary)], &case.details),
    });
}
