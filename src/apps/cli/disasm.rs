//! `gct disasm`

use super::console::Console;
use super::{Failure, Outcome, files};
use crate::backend::bytecode::{self, Image, disassembler};
use crate::base::messages::msg;
use std::path::{Path, PathBuf};

/// List the contents of a bytecode image
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gct disasm tunnel.gbc")]
pub(super) struct Arguments {
    /// The image; `-` is stdin
    file: PathBuf,
}

/// A damaged image is still told by its name, and one from stdin by its first bytes.
pub(super) fn is_image(path: &Path, bytes: &[u8]) -> bool {
    files::has_extension(path, "gbc") || bytes.starts_with(bytecode::MAGIC)
}

pub(super) fn open<'b>(path: &Path, bytes: &'b [u8], console: &Console) -> Outcome<Image<'b>> {
    Image::open(bytes).map_err(|reason| {
        console.error(&msg!("image-refused", path = files::shown(path), reason = reason));
        Failure::Input
    })
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let bytes = files::read_bytes(&arguments.file)?;
    console.print(disassembler::list(&open(&arguments.file, &bytes, console)?))
}
