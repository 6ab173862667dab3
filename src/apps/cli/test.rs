//! `gct test`

use super::Outcome;
use super::arguments::ReportFormat;
use super::batch::each_file;
use super::console::Console;
use super::files::{self, Source};
use crate::analysis::review::testing::TestRun;
use crate::views::reports::Sources;
use crate::views::reports::test::{self as report, Row};
use std::path::{Path, PathBuf};

/// Run the `test` blocks of charts, watching their properties
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct test tunnel.gct\n  gct test solutions/ --tests reference.gct --format junit")]
pub(super) struct Arguments {
    /// Charts, or folders of them; `-` is stdin
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Take the tests, the properties and any plant from this file instead
    #[arg(long, value_name = "OTHER.gct")]
    tests: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

/// The rows of one chart, and the doubts about how it and its tests are read, ready to show.
fn run_file(path: &Path, other: Option<&Source>, console: &Console) -> Outcome<(Vec<Row>, Vec<String>)> {
    let sources = Sources { chart: &Source::read(path)?, reference: other };
    let run = TestRun::of(sources.chart, other);
    let doubts = run.doubts.iter().flat_map(|(side, doubts)| console.drawn(sources.on(*side), doubts));
    Ok((report::rows(&run, sources, console.out), doubts.collect()))
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let other = arguments.tests.as_deref().map(Source::read).transpose()?;
    let paths = files::charts_in(&arguments.paths)?;
    let (by_file, unreadable) = each_file(&paths, console, |path| run_file(path, other.as_ref(), console));
    let (by_file, doubts): (Vec<_>, Vec<_>) = by_file.into_iter().unzip();
    // Those of a file of tests come with every chart.
    let mut shown = std::collections::HashSet::new();
    doubts.iter().flatten().filter(|&doubt| shown.insert(doubt)).for_each(|doubt| console.tell(doubt));
    let text = match arguments.format {
        ReportFormat::Text => report::text(&by_file, console.lang),
        ReportFormat::Json => report::json(&by_file),
        ReportFormat::Junit => report::junit(&by_file, unreadable.cases),
    };
    let outcome = console.print_verdict(&text, by_file.iter().flatten().all(Row::has_passed));
    unreadable.outcome.and(outcome)
}
