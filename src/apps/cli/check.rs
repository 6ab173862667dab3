//! `gct check`

use super::Outcome;
use super::batch::each_file;
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::LintOptions;
use crate::analysis::review::LintPolicy;
use crate::views::reports::check::{self as report, Checked};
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

fn check(path: &Path, lints: &LintPolicy, format: Format, console: &Console) -> Outcome<Checked> {
    let source = Source::read(path)?;
    let findings = source.compile().map_or_else(|errors| errors, |chart| lints.findings(&chart));
    Ok(Checked::new(&source, &findings, lints, console.lang, (format == Format::Text).then_some(console.out)))
}

/// A file's path from the working folder, with forward slashes: a forge matches no other form to its files.
fn relative_path(file: &str) -> String {
    let here = std::env::current_dir().ok().filter(|_| Path::new(file).is_absolute()).unwrap_or_default();
    let parts = || Path::new(file).components().filter(|part| *part != Component::CurDir);
    let shared = parts().zip(here.components()).take_while(|(part, other)| part == other).count();
    let up = here.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(parts().skip(shared)).map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (paths, lints) = (files::charts_in(&arguments.paths)?, arguments.lints.policy());
    let (checked, unreadable) = each_file(&paths, console, |path| check(path, &lints, arguments.format, console));
    let text = match arguments.format {
        Format::Text => report::text(&checked),
        Format::Json => report::json(&checked),
        Format::Junit => report::junit(&checked, unreadable.cases),
        Format::Sarif => report::sarif(&checked, unreadable.outcome.is_ok(), &relative_path, console.lang),
        Format::Github => report::github(&checked, &relative_path, console.lang),
    };
    let outcome = console.print_verdict(&text, !checked.iter().any(Checked::failed));
    if matches!(arguments.format, Format::Text | Format::Github) && !checked.is_empty() {
        console.remark(&report::summary(&checked));
        report::denial(&checked).iter().for_each(|denial| console.error(denial));
    }
    unreadable.outcome.and(outcome)
}
