//! `gct draw`

use super::console::Console;
use super::files::Source;
use super::{Outcome, file_formats, output};
use std::path::PathBuf;

/// Draw the charts as SVG
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gct draw tunnel.gct -o tunnel.svg\n  gct import plant.grafcet | gct draw - > plant.svg"
)]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// Write the picture to this file rather than to stdout
    #[arg(short, long, value_name = "OUT.svg")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    file_formats::check(arguments.output.as_deref(), &["svg", "xml"])?;
    let source = Source::read(&arguments.file)?;
    let svg = crate::views::draw::document(&console.compile(&source)?);
    output::write(arguments.output.as_deref().unwrap_or("-".as_ref()), svg.as_bytes(), &[&arguments.file])
}
