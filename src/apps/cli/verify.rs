//! `gct verify`

use super::arguments::{ReportFormat, duration};
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::LintOptions;
use super::stopwatch::stopwatch;
use super::{Failure, Outcome};
use crate::analysis::review::proof::{Review, Terms};
use crate::analysis::review::{Status, alarm};
use crate::base::messages::msg;
use crate::views::reports::verify::Report;
use crate::views::reports::{self, Sources};
use std::path::PathBuf;

const DEFAULT_TIMEOUT_MS: u64 = 60_000;

/// Prove a chart's properties, or that it behaves as another does
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gct verify tunnel.gct
  gct verify mine.gct --against reference.gct --trace difference.csv

Exit codes: 0 all holds, 1 something fails, 3 no verdict in the time given.")]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// Prove instead that the outputs are this chart's, under its `assume` lines
    #[arg(long, value_name = "REF.gct")]
    against: Option<PathBuf>,
    /// Write the first counterexample here, as inputs for `gct sim --per-row`
    #[arg(long, value_name = "OUT.csv")]
    trace: Option<PathBuf>,
    /// The time for the whole run [default: 60s]
    #[arg(long, value_parser = duration, value_name = "DURATION")]
    timeout: Option<u64>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
    #[command(flatten)]
    lints: LintOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    super::file_formats::check(arguments.trace.as_deref(), &["csv"])?;
    let (clock, lints) = (&stopwatch(), &arguments.lints.policy());
    let is_over = &alarm(clock, arguments.timeout.unwrap_or(DEFAULT_TIMEOUT_MS));
    let (source, other) = (Source::read(&arguments.file)?, arguments.against.as_deref().map(Source::read).transpose()?);
    let sources = Sources { chart: &source, reference: other.as_ref() };
    let terms = Terms { lints, is_over, timeout_ms: arguments.timeout, clock };
    let review = Review::of_sources(sources.chart, sources.reference, terms);

    if let Some((path, story)) = arguments.trace.as_ref().zip(review.first_counterexample()) {
        for (side, names) in &review.foreign_inputs {
            let (path, chart) = (files::shown(path), sources.on(*side).name.clone());
            console.remark(&msg!("trace-has-other-inputs", path = path, chart = chart, names = names.clone()));
        }
        files::write(path, &story.trace(), &[&arguments.file, arguments.against.as_ref().unwrap_or(&arguments.file)])?;
    }
    let report = Report::new(&review, sources, console.out);
    let text = match arguments.format {
        ReportFormat::Text => report.text(console.lang),
        ReportFormat::Json => reports::json(&report),
        ReportFormat::Junit => report.junit(),
    };
    let has_failed = matches!(review.status(), Status::Fail | Status::Error) || review.has_denied_warning();
    match console.print_verdict(&text, !has_failed) {
        Ok(()) | Err(Failure::ClosedPipe) if review.status() == Status::Inconclusive => Err(Failure::NoVerdict),
        outcome => outcome,
    }
}
