//! The findings of `gct check`.

use super::junit::{self, Case, Suite};
use super::located::{self, Located};
use super::{github, sarif};
use crate::analysis::review::{LintPolicy, Status};
use crate::base::diagnostic::Diagnostic;
use crate::base::diagnostic::render::{self, Style};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::LineIndex;
use crate::front::source::Source;

/// Turns the name of a file into the path that a forge knows it by.
pub(crate) type ForgePath<'a> = &'a dyn Fn(&str) -> String;

/// One file's findings, worded.
pub(crate) struct Checked {
    name: String,
    findings: Vec<Located>,
    drawn: String,
}

impl Checked {
    /// Only [`text`] shows the findings on their lines, so without `drawing` that work is spared.
    pub fn new(
        source: &Source,
        findings: &[Diagnostic],
        lints: &LintPolicy,
        lang: Lang,
        drawing: Option<Style>,
    ) -> Checked {
        let lines = LineIndex::new(if findings.is_empty() { "" } else { &source.text });
        let draw = |style| findings.iter().map(|it| render::finding(it, &source.name, &lines, style) + "\n").collect();
        let locate =
            |finding| Located { denied: lints.denies(finding), ..Located::new(finding, &source.name, &lines, lang) };
        Checked {
            name: source.name.clone(),
            findings: findings.iter().map(locate).collect(),
            drawn: drawing.map(draw).unwrap_or_default(),
        }
    }

    pub fn failed(&self) -> bool {
        self.findings.iter().any(Located::fails)
    }

    fn case(&self) -> Case {
        // The first line is the summary, so it tells why the file fails.
        let (failing, others): (Vec<_>, Vec<_>) = self.findings.iter().partition(|finding| finding.fails());
        Case {
            name: self.name.clone(),
            status: if self.failed() { Status::Fail } else { Status::Pass },
            details: failing.into_iter().chain(others).map(Located::one_line).collect::<Vec<_>>().join("\n"),
        }
    }
}

fn findings(files: &[Checked]) -> Vec<&Located> {
    files.iter().flat_map(|file| &file.findings).collect()
}

pub(crate) fn text(files: &[Checked]) -> String {
    files.iter().map(|file| file.drawn.as_str()).collect()
}

pub(crate) fn json(files: &[Checked]) -> String {
    super::json(&findings(files))
}

pub(crate) fn junit(files: &[Checked], unreadable: Vec<Case>) -> String {
    let cases = files.iter().map(Checked::case).chain(unreadable).collect();
    junit::document(&[Suite { name: "gct check".into(), cases }])
}

/// `is_complete` is false when a file could not be read.
pub(crate) fn sarif(files: &[Checked], is_complete: bool, path: ForgePath, lang: Lang) -> String {
    super::json(&sarif::log(&findings(files), is_complete, path, lang))
}

pub(crate) fn github(files: &[Checked], path: ForgePath, lang: Lang) -> String {
    findings(files).into_iter().map(|finding| github::annotation(finding, path, lang)).collect()
}

pub(crate) fn summary(files: &[Checked]) -> Message {
    let count = |severity| located::count(findings(files), severity);
    msg!("check-summary", files = files.len(), errors = count("error"), warnings = count("warning"))
}

/// Names the warnings that fail the command, if any does.
pub(crate) fn denial(files: &[Checked]) -> Option<Message> {
    let mut rules: Vec<&str> = findings(files).iter().filter(|it| it.denied).map(|it| it.rule).collect();
    rules.sort_unstable();
    rules.dedup();
    (!rules.is_empty()).then(|| msg!("warnings-denied", rules = rules.join(", ")))
}
