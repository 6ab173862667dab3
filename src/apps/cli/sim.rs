//! `gct sim`

use super::arguments::duration;
use super::console::Console;
use super::files::{self, Source};
use super::lint_options::Profiles;
use super::{Failure, Outcome, disasm};
use crate::analysis::lint::Profile;
use crate::backend::bytecode::Interpreter;
use crate::base::diagnostic::Colour;
use crate::base::diagnostic::render::Annotated;
use crate::base::messages::msg;
use crate::base::text::LineIndex;
use crate::run::sim::capacity::{self, Capacity};
use crate::run::sim::{Machine, Simulator, Unstable};
use crate::run::trace::writers::{Csv, Table, Writer};
use crate::run::trace::{self, Dump, Pace, Shown, Stop, TimingDiagram, TraceError};
use std::io::{self, BufRead, BufWriter};
use std::path::{Path, PathBuf};

/// How long a chart runs when nothing says.
const DEFAULT_RUN_MS: u64 = 60_000;

/// Run a chart on a trace of inputs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gct sim tunnel.gct inputs.csv\n  gct sim tunnel.gct inputs.csv --per-row --format csv\n  gct sim tunnel.gct inputs.csv --format svg > timing.svg\n  gct sim lights.gct --until 2min\n  gct sim drill.gct start.csv --until 10s --show a0,a1,steps"
)]
pub(super) struct Arguments {
    /// The chart, or its bytecode image; `-` is stdin
    chart: PathBuf,
    /// A CSV file with a `time` column and one for each input that changes; `-` is stdin
    inputs: Option<PathBuf>,
    /// Run one scan for each row, and print one row for each
    #[arg(long, conflicts_with = "until")]
    per_row: bool,
    /// The time between two scans
    #[arg(long, default_value = "10ms", value_parser = period, value_name = "DURATION")]
    period: u64,
    /// The time of the last scan [default: that of the last row, or 1min with no trace]
    #[arg(long, value_parser = duration, value_name = "DURATION")]
    until: Option<u64>,
    /// The form of the result: `vcd` is for a waveform viewer, and `svg` is a timing diagram
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Show only these inputs, outputs and variables, with `X10` for a step and `steps` for all; separate them with commas
    #[arg(long, value_name = "NAMES")]
    show: Vec<String>,
    #[command(flatten)]
    profiles: Profiles,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Vcd,
    Svg,
}

fn period(text: &str) -> Result<u64, String> {
    duration(text)
        .and_then(|ms| if ms > 0 { Ok(ms) } else { Err(super::console::option_error(&msg!("option-period"))) })
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let bytes = files::read_bytes(&arguments.chart)?;
    let is_tsx47 = arguments.profiles.list().contains(&Profile::Tsx47);
    if disasm::is_image(&arguments.chart, &bytes) {
        if is_tsx47 {
            return Err(Failure::Tool(msg!("profile-needs-chart")));
        }
        return play(
            &mut Interpreter::new(&disasm::open(&arguments.chart, &bytes, console)?),
            None,
            &[],
            arguments,
            console,
        );
    }
    let source = Source::decode(&arguments.chart, &bytes);
    let chart = console.compile(&source)?;
    let capacities = if is_tsx47 { capacity::of_tsx47(&chart) } else { Vec::new() };
    play(&mut Simulator::new(&chart), Some(&source), &capacities, arguments, console)
}

fn play(
    machine: &mut dyn Machine,
    source: Option<&Source>,
    capacities: &[Capacity],
    arguments: &Arguments,
    console: &Console,
) -> Outcome {
    let shown = Shown::named(&arguments.show, machine).map_err(Failure::Tool)?;
    let mut input = arguments.inputs.as_deref().map(files::open).transpose()?;
    let until = arguments.until.or(input.is_none().then_some(DEFAULT_RUN_MS));
    let pace = if arguments.per_row { Pace::PerRow } else { Pace::Periodic { period: arguments.period, until } };
    let out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut writer: Box<dyn Writer> = match arguments.format {
        Format::Table => Box::new(Table::new(out, console.lang)),
        Format::Csv => Box::new(Csv::new(out)),
        Format::Vcd => Box::new(Dump::new(out, &files::stem(&arguments.chart), console.lang)),
        Format::Svg => Box::new(TimingDiagram::new(out, &files::stem(&arguments.chart), console.lang)),
    };
    writer.select(shown);
    match trace::play(machine, input.as_mut().map(|input| input as &mut dyn BufRead), pace, capacities, writer.as_mut())
    {
        Ok(()) => Ok(()),
        Err(Stop::Write(error)) => Err(error.into()),
        Err(Stop::Trace(error)) => {
            Err(report_trace(error, arguments.inputs.as_deref().unwrap_or(&arguments.chart), console))
        }
        Err(Stop::Excess(message)) => {
            console.error(&message);
            Err(Failure::Input)
        }
        Err(Stop::Unstable(unstable)) => {
            report_unstable(&unstable, source, console);
            Err(Failure::Input)
        }
    }
}

pub(super) fn report_trace(error: TraceError, path: &Path, console: &Console) -> Failure {
    match error {
        TraceError::Read(error) => files::cannot_read(path, &error),
        TraceError::Invalid { row, column, heading, message } => {
            let help = message.help(console.lang);
            let heading = if heading.is_empty() {
                String::new()
            } else {
                format!(" ({})", crate::base::text::clip(&heading, 80))
            };
            console.error(&msg!(
                "trace-error",
                path = files::shown(path),
                row = row.to_string(),
                column = format!("{column}{heading}"),
                cause = message
            ));
            help.into_iter()
                .for_each(|help| console.tell(&format!("  {}\n", msg!("help", text = help).text(console.lang))));
            Failure::Input
        }
    }
}

fn report_unstable(unstable: &Unstable, source: Option<&Source>, console: &Console) {
    let (message, lang) = (unstable.message(), console.lang);
    let Some((source, span)) = source.zip(unstable.span) else { return console.error(&message) };
    let report = Annotated {
        heading: format!("{}[no-stable-situation]", msg!("severity-error").text(lang)),
        colour: Colour::Red,
        message: message.text(lang),
        labels: vec![(span, msg!("keeps-clearing").text(lang))],
        notes: message.help(lang).map(|help| msg!("help", text = help).text(lang)).into_iter().collect(),
    };
    console.tell(&report.render(&source.name, &LineIndex::new(&source.text), console.err));
}
