//! What `gct verify` found, as text, as JSON and as JUnit.

use crate::analysis::verify::{Stability, Warning};
use crate::apps::cli::files::Source;
use crate::apps::cli::report::{Case, Located, Status, Suite};
use crate::apps::cli::story::{self, Judged};
use crate::apps::cli::{Failure, Outcome};
use crate::base::diagnostic::render::Style;
use crate::base::messages::{Lang, msg};
use crate::base::text::LineIndex;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Remark {
    #[serde(flatten)]
    located: Located,
    trace: Option<Vec<story::Scan>>,
    #[serde(skip)]
    drawn: String,
    #[serde(skip)]
    fails: bool,
}

#[derive(Default, Serialize)]
pub(super) struct Report {
    file: String,
    against: Option<String>,
    verdict: &'static str,
    pub properties: Vec<Judged>,
    pub errors: Vec<Remark>,
    pub warnings: Vec<Remark>,
    /// Of the chart, or of the reference. None if it was not looked at.
    stability: Option<&'static str>,
    /// What the verdicts rest on, and what they leave out.
    pub notes: Vec<String>,
}

impl Remark {
    pub fn new(finding: &Warning, source: &Source, lines: &LineIndex, style: Style, is_denied: bool) -> Remark {
        Remark {
            located: Located::new(&finding.diagnostic, &source.name, lines, style.lang),
            trace: finding.story.as_ref().map(story::scans),
            drawn: story::drawn(finding, &source.name, lines, style),
            fails: finding.diagnostic.is_error() || is_denied,
        }
    }
}

impl Report {
    pub fn new(source: &Source, against: Option<&Source>) -> Report {
        Report { file: source.name.clone(), against: against.map(|it| it.name.clone()), ..Report::default() }
    }

    pub fn set_stability(&mut self, stability: Stability) {
        self.stability = Some(match stability {
            Stability::Proved => "holds",
            Stability::Refuted => "fails",
            Stability::Unknown => "inconclusive",
        });
    }

    fn count(&self, status: Status) -> usize {
        self.properties.iter().filter(|it| it.status == status).count()
    }

    pub fn conclude(&mut self) -> Outcome {
        let (verdict, outcome) = match (self.errors.len(), self.count(Status::Fail), self.count(Status::Inconclusive)) {
            (0, 0, 0) => ("holds", Ok(())),
            (0, 0, _) => ("inconclusive", Err(Failure::NoVerdict)),
            (0, ..) => ("fails", Err(Failure::Input)),
            _ => ("error", Err(Failure::Input)),
        };
        self.verdict = verdict;
        if self.warnings.iter().any(|warning| warning.fails) { Err(Failure::Input) } else { outcome }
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

    pub fn suite(&self) -> Suite {
        let claim = |it: &Judged| Case {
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
        Suite { name: self.file.clone(), cases: cases.collect() }
    }
}
