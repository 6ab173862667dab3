//! `gct grade`

mod mark;
mod reference;
mod sheet;

use super::arguments::duration;
use super::batch::each_file;
use super::console::Console;
use super::files;
use super::lint_options::LintOptions;
use super::report::{self, Status};
use super::{Failure, Outcome};
use crate::base::messages::msg;
use reference::Reference;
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

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (paths, reference) = (solutions(arguments)?, Reference::read(arguments, console)?);
    let done = AtomicUsize::new(0);
    let job = |path: &Path| {
        let mark = mark::mark(path, &reference, arguments, console.lang);
        console.tell(&format!("[{}/{}] {}\n", done.fetch_add(1, Ordering::Relaxed) + 1, paths.len(), mark.file));
        Ok(mark)
    };
    let (marks, _) = each_file(&paths, console, job);
    let text = match arguments.format {
        Format::Text => sheet::text(&marks, console.lang),
        Format::Csv => sheet::csv(&marks),
        Format::Json => report::json(&marks),
        Format::Junit => report::junit(&[sheet::suite(&marks)]),
    };
    let some = |status: Status| marks.iter().any(|mark| mark.verdict == status);
    match console.print_verdict(&text, !some(Status::Fail) && !some(Status::Error)) {
        Ok(()) | Err(Failure::ClosedPipe) if some(Status::Inconclusive) => Err(Failure::NoVerdict),
        outcome => outcome,
    }
}
