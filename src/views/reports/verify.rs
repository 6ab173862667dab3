//! What `gct verify` found, as text, as JSON and as JUnit.

use super::Sources;
use super::junit::{self, Case, Suite};
use super::located::Located;
use super::story::{self, Worded};
use crate::analysis::review::Status;
use crate::analysis::review::proof::{Finding, Review};
use crate::analysis::verify::Stability;
use crate::base::diagnostic::render::Style;
use crate::base::messages::{Lang, msg};
use crate::base::text::LineIndex;
use serde::Serialize;

#[derive(Serialize)]
struct Remark {
    #[serde(flatten)]
    located: Located,
    trace: Option<Vec<story::Scan>>,
    #[serde(skip)]
    drawn: String,
    #[serde(skip)]
    fails: bool,
}

#[derive(Serialize)]
pub(crate) struct Report {
    file: String,
    against: Option<String>,
    verdict: &'static str,
    properties: Vec<Worded>,
    errors: Vec<Remark>,
    warnings: Vec<Remark>,
    /// Of the chart, or of the reference. None if it was not looked at.
    stability: Option<&'static str>,
    /// What the verdicts rest on, and what they leave out.
    notes: Vec<String>,
}

fn remarks(findings: &[Finding], sources: Sources, style: Style) -> Vec<Remark> {
    let mut remarks = Vec::new();
    for in_one_file in findings.chunk_by(|one, next| one.side == next.side) {
        let source = sources.on(in_one_file[0].side);
        let lines = LineIndex::new(&source.text);
        remarks.extend(in_one_file.iter().map(|Finding { warning, fails, .. }| Remark {
            located: Located::new(&warning.diagnostic, &source.name, &lines, style.lang),
            trace: warning.story.as_ref().map(story::scans),
            drawn: story::drawn(warning, &source.name, &lines, style),
            fails: *fails,
        }));
    }
    remarks
}

impl Report {
    pub fn new(review: &Review, sources: Sources, style: Style) -> Report {
        Report {
            file: sources.chart.name.clone(),
            against: sources.reference.map(|it| it.name.clone()),
            verdict: match review.status() {
                Status::Pass => "holds",
                Status::Inconclusive => "inconclusive",
                Status::Fail => "fails",
                Status::Error => "error",
            },
            properties: review.claims.iter().map(|it| Worded::new(it, style.lang)).collect(),
            errors: remarks(&review.errors, sources, style),
            warnings: remarks(&review.warnings, sources, style),
            stability: review.stability.map(|stability| match stability {
                Stability::Proved => "holds",
                Stability::Refuted => "fails",
                Stability::Unknown => "inconclusive",
            }),
            notes: review.notes.iter().map(|note| note.text(style.lang)).collect(),
        }
    }

    fn count(&self, status: Status) -> usize {
        self.properties.iter().filter(|it| it.status == status).count()
    }

    pub fn text(&self, lang: Lang) -> String {
        let mut text = String::new();
        for judged in &self.properties {
            let place = judged.line.map_or(self.file.clone(), |line| format!("{}:{line}", self.file));
            let claim = format!("{place}: {}", judged.property);
            let row = match judged.status {
                Status::Pass => msg!("verify-row-holds", claim = claim),
                Status::Fail => msg!("verify-row-fails", claim = claim),
                _ => msg!("verify-row-inconclusive", claim = claim),
            };
            text += &format!("{}\n{}", row.text(lang), story::indented(&judged.details));
        }
        for remark in self.errors.iter().chain(&self.warnings) {
            text += &format!("{}{}", if text.is_empty() { "" } else { "\n" }, remark.drawn);
        }
        let [proved, broken, open] =
            [Status::Pass, Status::Fail, Status::Inconclusive].map(|status| self.count(status));
        let summary = match self.properties.len() {
            _ if !self.errors.is_empty() || self.against.is_some() => None,
            0 => Some(msg!("no-properties")),
            _ => Some(msg!("verify-summary", proved = proved, broken = broken, open = open)),
        };
        let ending: String =
            self.notes.iter().cloned().chain(summary.map(|it| it.text(lang))).map(|line| line + "\n").collect();
        format!("{text}{}{ending}", if self.warnings.is_empty() || ending.is_empty() { "" } else { "\n" })
    }

    pub fn junit(&self) -> String {
        let claim = |it: &Worded| Case {
            name: it.property.clone(),
            status: it.status,
            details: if it.status == Status::Pass { self.notes.join("\n") } else { it.summary_and_details() },
        };
        let remark = |it: &Remark| Case {
            name: format!("{}:{}", it.located.rule, it.located.line),
            status: if !it.fails {
                Status::Pass
            } else if self.errors.is_empty() {
                Status::Fail
            } else {
                Status::Error
            },
            details: it.located.one_line(),
        };
        let cases = self.properties.iter().map(claim).chain(self.errors.iter().chain(&self.warnings).map(remark));
        junit::document(&[Suite { name: self.file.clone(), cases: cases.collect() }])
    }
}
