//! `gct io`

use super::console::Console;
use super::files::Source;
use super::{Outcome, table};
use crate::backend::plc::io_table;
use std::path::PathBuf;

/// Print the I/O table: name, function, and address on the TSX 17, the TSX 37 and AUTOMGEN
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct io tunnel.gct\n  gct io tunnel.gct --format csv > io.csv")]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// The form of the table
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Markdown,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let source = Source::read(&arguments.file)?;
    let io = io_table::of(&console.compile(&source)?, console.lang);
    console.findings(&source, &io.shortages);
    let lay_out = match arguments.format {
        Format::Text => table::aligned,
        Format::Csv => table::csv,
        Format::Markdown => table::markdown,
    };
    console.print(lay_out(&io.headings, &io.rows))
}
