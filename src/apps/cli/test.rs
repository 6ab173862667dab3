//! `gct test`

use super::Outcome;
use super::batch::each_file;
use super::console::Console;
use super::files::{self, Source};
use super::report::{self, Case, Format, Located, Status, Suite};
use super::story::indented;
use crate::analysis::lint;
use crate::base::diagnostic::Diagnostic;
use crate::base::diagnostic::render::{self, Annotated};
use crate::base::messages::{Message, msg};
use crate::base::text::{LineIndex, clip};
use crate::front::chart::{Chart, Command, Expr, PropertyKind, Test};
use crate::run::sim::testing::{self, Breach};
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Run the `test` blocks of charts, watching their `always` and `never` lines
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct test tunnel.gct\n  gct test solutions/ --tests reference.gct --format junit")]
pub(super) struct Arguments {
    /// Charts, or folders of them; `-` is stdin
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Take the tests and properties from this file instead
    #[arg(long, value_name = "OTHER.gct")]
    tests: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

/// One test, or the errors that kept a file's tests from running.
#[derive(Serialize)]
struct Verdict {
    file: String,
    test: Option<String>,
    status: Status,
    line: usize,
    time: Option<u64>,
    message: Option<String>,
    /// Why it shows less than it seems to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip)]
    drawn: String,
}

fn errors(file: &str, faulty: &Source, findings: &[Diagnostic], console: &Console) -> Verdict {
    let lines = LineIndex::new(&faulty.text);
    let located: Vec<Located> =
        findings.iter().map(|finding| Located::new(finding, &faulty.name, &lines, console.lang)).collect();
    Verdict {
        file: file.to_owned(),
        test: None,
        status: Status::Error,
        line: located.first().map_or(1, |first| first.line),
        time: None,
        message: Some(located.iter().map(Located::one_line).collect::<Vec<_>>().join("\n")),
        notes: Vec::new(),
        drawn: findings
            .iter()
            .map(|finding| render::finding(finding, &faulty.name, &lines, console.out) + "\n")
            .collect(),
    }
}

/// The names in a test and in the properties it watches that only `--tests` declares. The chart has `own` variables.
fn borrowed_names(chart: &Chart, own: usize, test: &Test) -> Option<Message> {
    let mut named = BTreeSet::new();
    let watched = chart.properties.iter().filter(|it| matches!(it.kind, PropertyKind::Always | PropertyKind::Never));
    let mut conditions: Vec<&Expr> = watched.map(|it| &it.condition).collect();
    for (command, _) in &test.commands {
        match command {
            Command::Set(settings) => named.extend(settings.iter().map(|(id, _)| *id)),
            Command::Expect(condition) => conditions.push(condition),
            Command::Wait(_) => {}
        }
    }
    for condition in conditions {
        chart.each_leaf_within(condition, &mut |leaf| {
            named.extend(if let Expr::Var(id) = *leaf { Some(id) } else { None })
        });
    }
    let names: Vec<&str> = named.range(own..).map(|&id| chart.variables[id].name.as_str()).collect();
    (!names.is_empty()).then(|| msg!("test-names-missing", names = clip(&names.join(", "), 200)))
}

/// `holder` and `lines` are those of the file that the test is written in.
fn run_test(
    (chart, own): (&Chart, usize),
    test: &Test,
    file: &str,
    (holder, lines): (&str, &LineIndex),
    console: &Console,
) -> Verdict {
    let lang = console.lang;
    let line = test.place.line();
    let name = test.name.clone().unwrap_or_else(|| msg!("unnamed-test", line = line).text(lang));
    let (outcome, breach) = testing::run(chart, test, &|| false);
    let breach = breach.map(|Breach { assumption, time_ms }| {
        msg!("test-breaks-assumption", time = time_ms.to_string(), line = assumption.line())
    });
    let is_empty = (!testing::checks_something(chart, test)).then(|| msg!("test-expects-nothing"));
    let notes = [is_empty, breach, borrowed_names(chart, own, test)];
    let passed = Verdict {
        file: file.to_owned(),
        test: Some(name),
        status: Status::Pass,
        line,
        time: None,
        message: None,
        notes: notes.iter().flatten().map(|note| note.text(lang)).collect(),
        drawn: String::new(),
    };
    let Err(failure) = outcome else { return passed };
    let report = Annotated {
        heading: msg!("test-failed").text(lang),
        colour: crate::base::diagnostic::Colour::Red,
        message: failure.message.text(lang),
        labels: [(failure.place.span_in(lines.text()), msg!("here").text(lang))]
            .into_iter()
            .chain(failure.property.map(|place| (place.span_in(lines.text()), msg!("this-property").text(lang))))
            .collect(),
        notes: failure.notes.iter().map(|note| note.text(lang)).collect(),
    };
    Verdict {
        status: Status::Fail,
        line: failure.place.line(),
        time: Some(failure.time_ms),
        message: Some(
            [report.message.as_str()]
                .into_iter()
                .chain(report.notes.iter().map(String::as_str))
                .collect::<Vec<_>>()
                .join("\n"),
        ),
        drawn: report.render(holder, lines, console.out) + "\n",
        ..passed
    }
}

/// The verdicts on one chart, and the doubts about how it and its tests are read, ready to show.
fn run_file(path: &Path, other: Option<&Source>, console: &Console) -> Outcome<(Vec<Verdict>, Vec<String>)> {
    let source = Source::read(path)?;
    let compiled = source.compile();
    let mut doubts = compiled.as_ref().map_or(Vec::new(), |chart| console.drawn(&source, &lint::doubts(chart, &[])));
    let compiled = compiled.map_err(|findings| (&source, findings)).and_then(|chart| match other {
        Some(other) => other
            .checked_text()
            .and_then(|text| crate::front::check::with_observers_of(&chart, text))
            .map(|(tested, warnings)| {
                doubts.extend(console.drawn(other, &lint::doubts_in(&other.text, warnings)));
                (tested, chart.variables.len())
            })
            .map_err(|findings| (other, findings)),
        None => {
            let own = chart.variables.len();
            Ok((chart, own))
        }
    });
    let holder = other.unwrap_or(&source);
    let lines = LineIndex::new(&holder.text);
    let verdicts = match compiled {
        Ok((chart, own)) => chart
            .tests
            .iter()
            .map(|test| run_test((&chart, own), test, &source.name, (&holder.name, &lines), console))
            .collect(),
        Err((faulty, findings)) => vec![errors(&source.name, faulty, &findings, console)],
    };
    Ok((verdicts, doubts))
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let other = arguments.tests.as_deref().map(Source::read).transpose()?;
    let paths = files::charts_in(&arguments.paths)?;
    let (by_file, unreadable) = each_file(&paths, console, |path| run_file(path, other.as_ref(), console));
    let (by_file, doubts): (Vec<_>, Vec<_>) = by_file.into_iter().unzip();
    // Those of a file of tests come with every chart.
    let mut shown = std::collections::HashSet::new();
    doubts.iter().flatten().filter(|&doubt| shown.insert(doubt)).for_each(|doubt| console.tell(doubt));
    let verdicts: Vec<&Verdict> = by_file.iter().flatten().collect();
    let passed = verdicts.iter().filter(|verdict| verdict.status == Status::Pass).count();
    let text = match arguments.format {
        Format::Text => {
            let row = |verdict: &&Verdict| {
                let (file, test) = (verdict.file.clone(), verdict.test.as_deref().unwrap_or_default());
                let message = match verdict.status {
                    Status::Pass => msg!("test-row-pass", file = file, test = test),
                    Status::Fail => msg!("test-row-fail", file = file, test = test),
                    _ => msg!("test-row-error", file = file),
                };
                format!("{}\n{}{}", message.text(console.lang), indented(&verdict.notes.join("\n")), verdict.drawn)
            };
            let summary = if verdicts.is_empty() {
                msg!("no-tests")
            } else {
                msg!("test-summary", passed = passed, failed = verdicts.len() - passed)
            };
            verdicts.iter().map(row).collect::<String>() + &summary.text(console.lang) + "\n"
        }
        Format::Json => report::json(&verdicts),
        Format::Junit => {
            let case = |verdict: &Verdict| Case {
                name: verdict.test.clone().unwrap_or_else(|| "check".into()),
                status: verdict.status,
                details: verdict.message.iter().chain(&verdict.notes).cloned().collect::<Vec<_>>().join("\n"),
            };
            let suites = by_file.iter().filter_map(|file| {
                Some(Suite { name: file.first()?.file.clone(), cases: file.iter().map(case).collect() })
            });
            let unread = unreadable.cases.into_iter().map(|case| Suite { name: case.name.clone(), cases: vec![case] });
            report::junit(&suites.chain(unread).collect::<Vec<_>>())
        }
    };
    let outcome = console.print_verdict(&text, passed == verdicts.len());
    unreadable.outcome.and(outcome)
}
