//! The marks of a class as a table, as CSV and as JUnit.

use super::mark::Mark;
use crate::apps::cli::report::{Case, Located, Status, Suite};
use crate::apps::cli::{story, table};
use crate::base::messages::{Lang, msg};

impl Mark {
    fn count(&self, severity: &str) -> usize {
        self.findings.iter().filter(|it| it.severity == severity).map(|it| 1 + it.omitted).sum()
    }

    /// Those that passed and all of them, for the tests and for the properties. None if it was not run.
    fn scores(&self) -> Option<[[usize; 2]; 2]> {
        let score = |all: Vec<Status>| [all.iter().filter(|&&it| it == Status::Pass).count(), all.len()];
        let (tests, properties) = (self.tests.iter().map(|it| it.status), self.properties.iter().map(|it| it.status));
        self.equivalence.as_ref().map(|_| [score(tests.collect()), score(properties.collect())])
    }

    /// All that there is to say, the first difference last.
    fn details(&self) -> String {
        let findings = self.findings.iter().map(Located::one_line);
        let unread = self.reason.clone().filter(|_| self.findings.is_empty() && self.equivalence.is_none());
        let tests = self
            .tests
            .iter()
            .filter_map(|it| Some(format!("test {}: {}", crate::base::text::quoted(&it.test), it.message.as_ref()?)));
        let properties = self
            .properties
            .iter()
            .filter(|it| it.status == Status::Fail)
            .filter_map(|it| Some(format!("{}: {}", it.property, it.message.as_ref()?)));
        let lines = findings.take(20).chain(unread).chain(tests).chain(properties).chain(self.notes.iter().cloned());
        lines.map(|line| line + "\n").chain(self.equivalence.iter().map(|it| it.details.clone())).collect()
    }
}

pub(super) fn text(marks: &[Mark], lang: Lang) -> String {
    let headings = [
        msg!("heading-file"),
        msg!("heading-verdict"),
        msg!("heading-errors"),
        msg!("heading-warnings"),
        msg!("heading-tests"),
        msg!("heading-properties"),
        msg!("heading-behaviour"),
    ];
    let row = |mark: &Mark| {
        let verdict = match mark.verdict {
            Status::Pass => msg!("grade-pass"),
            Status::Fail => msg!("grade-fail"),
            Status::Error => msg!("grade-error"),
            Status::Inconclusive => msg!("grade-inconclusive"),
        };
        let behaviour = mark.equivalence.as_ref().map(|it| match it.status {
            Status::Pass => msg!("behaviour-same"),
            Status::Fail => msg!("behaviour-differs"),
            _ => msg!("grade-inconclusive"),
        });
        let [tests, properties] =
            mark.scores().map(|scores| scores.map(|[passed, all]| format!("{passed}/{all}"))).unwrap_or_default();
        let [errors, warnings] = ["error", "warning"].map(|severity| mark.count(severity).to_string());
        vec![
            mark.file.clone(),
            verdict.text(lang),
            errors,
            warnings,
            tests,
            properties,
            behaviour.map(|it| it.text(lang)).unwrap_or_default(),
        ]
    };
    let mut text = table::aligned(&headings.map(|it| it.text(lang)), &marks.iter().map(row).collect::<Vec<_>>());
    for (mark, details) in marks.iter().map(|mark| (mark, mark.details())).filter(|(_, details)| !details.is_empty()) {
        text += &format!("\n{}\n{}", mark.file, story::indented(&details));
    }
    if let Some(count) = marks.first().map(|mark| mark.reference_notes.len()).filter(|&count| count > 0) {
        text += &format!("\n{}\n", msg!("grade-leaves-out", count = count).text(lang));
    }
    let passed = marks.iter().filter(|mark| mark.verdict == Status::Pass).count();
    format!("{text}\n{}\n", msg!("grade-summary", passed = passed, all = marks.len()).text(lang))
}

/// Scripts read its headings and verdicts, so those are not translated. Counts stand apart: `2/3` would become a date.
pub(super) fn csv(marks: &[Mark]) -> String {
    let headings = [
        "file",
        "verdict",
        "errors",
        "warnings",
        "tests_passed",
        "tests",
        "properties_held",
        "properties",
        "equivalence",
        "reason",
        "inputs",
        "rules",
    ];
    let row = |mark: &Mark| {
        let verdict = match mark.verdict {
            Status::Pass => "pass",
            Status::Fail => "fail",
            Status::Error => "error",
            Status::Inconclusive => "inconclusive",
        };
        let mut rules: Vec<&str> = mark.findings.iter().map(|it| it.rule).collect();
        rules.sort_unstable();
        rules.dedup();
        let mut cells = vec![
            mark.file.clone(),
            verdict.to_owned(),
            mark.count("error").to_string(),
            mark.count("warning").to_string(),
        ];
        cells.extend(
            mark.scores().map(|scores| scores.map(|score| score.map(|it| it.to_string()))).unwrap_or_default().concat(),
        );
        let equivalence = mark.equivalence.as_ref().map_or("", |it| it.verdict).to_owned();
        cells.extend([equivalence, mark.reason.clone().unwrap_or_default(), mark.inputs.clone(), rules.join(" ")]);
        cells
    };
    table::csv(&headings.map(str::to_owned), &marks.iter().map(row).collect::<Vec<_>>())
}

pub(super) fn suite(marks: &[Mark]) -> Suite {
    let case = |mark: &Mark| Case {
        name: mark.file.clone(),
        status: mark.verdict,
        details: mark
            .reason
            .iter()
            .map(|reason| format!("{reason}\n"))
            .chain([mark.details(), mark.reference_notes.join("\n")])
            .collect(),
    };
    Suite { name: "gct grade".to_owned(), cases: marks.iter().map(case).collect() }
}
