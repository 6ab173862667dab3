//! A finding with its lines, its columns and its words, as every format for programs has it.

use crate::base::diagnostic::{Diagnostic, render};
use crate::base::messages::{Lang, Message, msg};
use crate::base::text::{LineIndex, Span};
use serde::Serialize;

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

    /// The message with its notes, for the formats that have one text for each finding.
    pub fn whole_message(&self, lang: Lang) -> String {
        let help = self.help.clone().map(|help| msg!("help", text = help));
        let omitted = (self.omitted > 0).then(|| msg!("findings-omitted", count = self.omitted));
        help.into_iter().chain(omitted).fold(self.message.clone(), |text, note| text + "\n" + &note.text(lang))
    }
}

/// How many have that severity, with those that are left out.
pub(super) fn count<'f>(findings: impl IntoIterator<Item = &'f Located>, severity: &str) -> usize {
    findings.into_iter().filter(|it| it.severity == severity).map(|it| 1 + it.omitted).sum()
}
