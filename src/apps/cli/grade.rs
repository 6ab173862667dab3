//! `gct grade`

use super::arguments::duration;
use super::batch::each_file;
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::LintOptions;
use super::stopwatch::stopwatch;
use super::{Failure, Outcome};
use crate::analysis::grade::{Mark, Reference, Refusal, Terms};
use crate::analysis::review::Status;
use crate::analysis::verify::Warning;
use crate::base::messages::msg;
use crate::base::text::LineIndex;
use crate::views::reports::grade::{self as sheet, Row};
use crate::views::reports::{self, story};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Mark solutions against a reference: one row each
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gct grade --against reference.gct solutions/
  gct grade --against reference.gct solutions/ --format csv > marks.csv

Exit codes: 0 all pass, 1 one fails or has an error, 3 one is inconclusive and the others pass.")]
pub(super) struct Arguments {
    /// Solutions, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The chart that gives the behaviour, the assumptions, the tests and the properties
    #[arg(long, value_name = "REF.gct")]
    against: PathBuf,
    /// The time for each solution
    #[arg(long, default_value = "20s", value_parser = duration, value_name = "DURATION")]
    timeout: u64,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    lints: LintOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
    Junit,
}

/// A folder's copy of the reference is no solution, unless it is named.
fn solutions(arguments: &Arguments) -> Outcome<Vec<PathBuf>> {
    let reference = arguments.against.canonicalize().ok();
    let mut paths = files::charts_in(&arguments.paths)?;
    paths.retain(|path| arguments.paths.contains(path) || reference.is_none() || path.canonicalize().ok() != reference);
    if paths.is_empty() { Err(Failure::Tool(msg!("no-solutions"))) } else { Ok(paths) }
}

/// Tells its author what is wrong with it, and what the marks will leave out.
fn read_reference(path: &Path, terms: Terms, console: &Console) -> Outcome<Reference> {
    let source = Source::read(path)?;
    let (chart, lines) = (console.compile(&source)?, LineIndex::new(&source.text));
    let show = |it: &Warning| console.tell(&(story::drawn(it, &source.name, &lines, console.err) + "\n"));
    let reference = Reference::new(&source.name, chart, terms).map_err(|refusal| {
        match refusal {
            Refusal::Whole(why) => console.error(&why),
            Refusal::At(error) => show(&error),
        }
        Failure::Input
    })?;
    reference.warnings.iter().for_each(show);
    reference.remarks.iter().for_each(|remark| console.remark(remark));
    Ok(reference)
}

fn mark(path: &Path, reference: &Reference, terms: Terms, console: &Console) -> Row {
    match Source::read(path) {
        Ok(solution) => Row::new(&Mark::of(&solution, reference, terms), &solution, reference, console.lang),
        Err(failure) => {
            let why = if let Failure::Tool(why) = failure { Some(why) } else { None };
            Row::unread(files::shown(path), why, reference, console.lang)
        }
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let terms = Terms { lints: &arguments.lints.policy(), timeout_ms: arguments.timeout, clock: &stopwatch() };
    let (paths, reference) = (solutions(arguments)?, read_reference(&arguments.against, terms, console)?);
    let done = AtomicUsize::new(0);
    let job = |path: &Path| {
        let mark = mark(path, &reference, terms, console);
        console.tell(&format!("[{}/{}] {}\n", done.fetch_add(1, Ordering::Relaxed) + 1, paths.len(), mark.file));
        Ok(mark)
    };
    let (marks, _) = each_file(&paths, console, job);
    let text = match arguments.format {
        Format::Text => sheet::text(&marks, console.lang),
        Format::Csv => sheet::csv(&marks),
        Format::Json => reports::json(&marks),
        Format::Junit => sheet::junit(&marks),
    };
    let some = |status: Status| marks.iter().any(|mark| mark.verdict == status);
    match console.print_verdict(&text, !some(Status::Fail) && !some(Status::Error)) {
        Ok(()) | Err(Failure::ClosedPipe) if some(Status::Inconclusive) => Err(Failure::NoVerdict),
        outcome => outcome,
    }
}
