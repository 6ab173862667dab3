//! `gct doc`

use super::console::Console;
use super::files::{self, Source};
use super::{Outcome, file_formats, output};
use crate::views::dossier;
use std::path::PathBuf;

/// Write the printable dossier: drawings, I/O table, cross-references, ladder and findings
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct doc tunnel.gct -o tunnel.html\n  gct doc tunnel.gct --lang fr > dossier.html")]
pub(super) struct Arguments {
    /// The chart; `-` is stdin
    file: PathBuf,
    /// Write the dossier to this file rather than to stdout
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    file_formats::check(arguments.output.as_deref(), &["html", "htm"])?;
    let source = Source::read(&arguments.file)?;
    let chart = console.compile(&source)?;
    let page = dossier::write(&chart, &files::stem(&arguments.file), console.lang);
    output::write(arguments.output.as_deref().unwrap_or("-".as_ref()), page.as_bytes(), &[&arguments.file])
}
