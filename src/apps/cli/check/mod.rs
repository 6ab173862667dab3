//! `gct check`

mod github;
mod sarif;

use super::Outcome;
use super::batch::each_file;
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::LintOptions;
use super::report::{self, Case, Located, Status, Suite};
use crate::base::diagnostic::render;
use crate::base::messages::{Lang, msg};
use crate::base::text::LineIndex;
use std::path::{Component, Path, PathBuf};

/// Report the errors and warnings of charts
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gct check tunnel.gct\n  gct check solutions/ --profile bac --deny warnings\n  gct check . --allow dead-end --format sarif > gct.sarif"
)]
pub(super) struct Arguments {
    /// Charts, or folders of them; `-` is stdin
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    lints: LintOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Each finding on its lines of source
    Text,
    /// One array of findings
    Json,
    /// One test case for each file
    Junit,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

/// One file's findings, worded.
struct Checked {
    name: String,
    findings: Vec<Located>,
    text: String,
}

impl Checked {
    fn failed(&self) -> bool {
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

fn check(path: &Path, arguments: &Arguments, console: &Console) -> Outcome<Checked> {
    let source = Source::read(path)?;
    let findings = source.compile().map_or_else(|errors| errors, |chart| arguments.lints.findings(&chart));
    let lines = LineIndex::new(if findings.is_empty() { "" } else { &source.text });
    let drawn = findings.iter().filter(|_| arguments.format == Format::Text);
    let locate = |finding| Located {
        denied: arguments.lints.denies(finding),
        ..Located::new(finding, &source.name, &lines, console.lang)
    };
    Ok(Checked {
        text: drawn.map(|finding| render::finding(finding, &source.name, &lines, console.out) + "\n").collect(),
        findings: findings.iter().map(locate).collect(),
        name: source.name,
    })
}

/// A file's path from the working folder, with forward slashes: a forge matches no other form to its files.
fn relative_path(file: &str) -> String {
    let here = std::env::current_dir().ok().filter(|_| Path::new(file).is_absolute()).unwrap_or_default();
    let parts = || Path::new(file).components().filter(|part| *part != Component::CurDir);
    let shared = parts().zip(here.components()).take_while(|(part, other)| part == other).count();
    let up = here.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(parts().skip(shared)).map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The message with its notes, for the formats that have one text for each finding.
fn whole_message(finding: &Located, lang: Lang) -> String {
    let help = finding.help.clone().map(|help| msg!("help", text = help));
    let omitted = (finding.omitted > 0).then(|| msg!("findings-omitted", count = finding.omitted));
    help.into_iter().chain(omitted).fold(finding.message.clone(), |text, note| text + "\n" + &note.text(lang))
}

fn summarise(files: usize, findings: &[&Located], console: &Console) {
    let count = |severity: &str| -> usize {
        findings.iter().filter(|finding| finding.severity == severity).map(|finding| 1 + finding.omitted).sum()
    };
    console.remark(&msg!("check-summary", files = files, errors = count("error"), warnings = count("warning")));
    let mut denied: Vec<&str> = findings.iter().filter(|finding| finding.denied).map(|finding| finding.rule).collect();
    denied.sort_unstable();
    denied.dedup();
    if !denied.is_empty() {
        console.error(&msg!("warnings-denied", rules = denied.join(", ")));
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let paths = files::charts_in(&arguments.paths)?;
    let (checked, unreadable) = each_file(&paths, console, |path| check(path, arguments, console));
    let findings: Vec<&Located> = checked.iter().flat_map(|file| &file.findings).collect();
    let text = match arguments.format {
        Format::Text => checked.iter().map(|file| file.text.as_str()).collect(),
        Format::Json => report::json(&findings),
        Format::Junit => {
            let cases = checked.iter().map(Checked::case).chain(unreadable.cases).collect();
            report::junit(&[Suite { name: "gct check".into(), cases }])
        }
        Format::Sarif => report::json(&sarif::log(&findings, unreadable.outcome.is_ok(), console.lang)),
        Format::Github => findings.iter().map(|finding| github::annotation(finding, console.lang)).collect(),
    };
    let outcome = console.print_verdict(&text, !checked.iter().any(Checked::failed));
    if matches!(arguments.format, Format::Text | Format::Github) && !checked.is_empty() {
        summarise(checked.len(), &findings, console);
    }
    unreadable.outcome.and(outcome)
}
