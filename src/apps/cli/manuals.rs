//! `gct completions` and `gct man`, both made from the definition of the commands.

use super::console::Console;
use super::{Outcome, arguments, files};
use clap::CommandFactory;
use std::path::PathBuf;

/// Print a shell's completions for gct
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gct completions bash > ~/.local/share/bash-completion/completions/gct
  gct completions fish > ~/.config/fish/completions/gct.fish")]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gct man | man -l -\n  gct man ~/.local/share/man/man1")]
pub(super) struct Man {
    /// Write gct.1, gct-check.1 and the others in this folder
    folder: Option<PathBuf>,
}

pub(super) fn completions(arguments: &Completions, console: &Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut arguments::Arguments::command(), "gct", &mut script);
    console.print(script)
}

pub(super) fn man(arguments: &Man, console: &Console) -> Outcome {
    let mut gct = arguments::Arguments::command().disable_help_subcommand(true);
    gct.build();
    let page = |command: &clap::Command| {
        let (page, mut roff) =
            (clap_mangen::Man::new(command.clone()).source(format!("gct {}", env!("CARGO_PKG_VERSION"))), Vec::new());
        page.render(&mut roff).expect("writing to memory");
        (page.get_filename(), roff)
    };
    let Some(folder) = &arguments.folder else { return console.print(page(&gct).1) };
    std::fs::create_dir_all(folder)
        .map_err(|error| super::Failure::Tool(files::cannot_write(&files::shown(folder), &error)))?;
    let mut pages = [&gct].into_iter().chain(gct.get_subcommands()).map(page);
    pages.try_for_each(|(name, roff)| files::write(&folder.join(name), &roff, &[]))
}
