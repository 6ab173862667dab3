//! Outputs that are added to rather than replaced: devices, pipes, and what the shell has opened.

use crate::apps::cli::files::is_stdin;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The open descriptor that a path leads to, as `/dev/stdout` leads to 1.
fn descriptor(path: &Path) -> Option<u32> {
    if is_stdin(path) {
        return Some(1);
    }
    let hops = std::iter::successors(Some(path.to_owned()), |hop| Some(hop.parent()?.join(fs::read_link(hop).ok()?)));
    hops.take(MOST_LINKS).find_map(|hop| {
        let (number, folder) = (hop.file_name()?.to_str()?.parse().ok()?, hop.parent()?.canonicalize().ok()?);
        (folder == Path::new("/dev/fd").canonicalize().ok()?).then_some(number)
    })
}

pub(in crate::apps::cli) fn is_stream(path: &Path) -> bool {
    descriptor(path).is_some() || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

pub(super) fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opened again, stdout would have a position of its own, and what is printed next would land on this.
    let mut out: Box<dyn Write> = match descriptor(path) {
        Some(1) => Box::new(io::stdout().lock()),
        Some(2) => Box::new(io::stderr().lock()),
        _ => Box::new(File::options().append(true).open(path)?),
    };
    match out.write_all(bytes).and_then(|()| out.flush()) {
        // As with `| head`: the reader has had enough, and the command keeps its exit code.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe && descriptor(path) == Some(1) => Ok(()),
        written => written,
    }
}
