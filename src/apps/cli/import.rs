//! `gct import`

use super::console::Console;
use super::files::{self, Source};
use super::{Outcome, file_formats, output};
use crate::front::import::import;
use std::path::PathBuf;

/// Turn a model of the AGRAFE project (XMI) into a chart
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct import plant.grafcet -o plant.gct\n  gct import plant.grafcet | gct check -")]
pub(super) struct Arguments {
    /// The model, a .grafcet file; `-` is stdin
    file: PathBuf,
    /// Write the chart to this file rather than to stdout
    #[arg(short, long, value_name = "OUT.gct")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    file_formats::check(arguments.output.as_deref(), &["gct"])?;
    let source = Source::read(&arguments.file)?;
    let imported = source.checked_text().and_then(|text| import(text, &files::stem(&arguments.file), console.lang));
    let imported = console.or_report(&source, imported)?;
    console.findings(&source, &imported.warnings);
    output::write(arguments.output.as_deref().unwrap_or("-".as_ref()), imported.text.as_bytes(), &[&arguments.file])
}
