//! Finds and reads files.

use super::{Failure, Outcome};
use crate::backend::plc::smbp;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::messages::{Message, msg};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

pub(super) use super::output::write;
pub(super) use crate::front::source::Source;

pub(super) fn reason(error: &io::Error) -> Message {
    match error.kind() {
        io::ErrorKind::NotFound => msg!("io-not-found"),
        io::ErrorKind::PermissionDenied => msg!("io-denied"),
        io::ErrorKind::IsADirectory => msg!("io-folder"),
        io::ErrorKind::NotADirectory => msg!("io-not-folder"),
        io::ErrorKind::StorageFull => msg!("io-full"),
        io::ErrorKind::ReadOnlyFilesystem => msg!("io-read-only"),
        io::ErrorKind::QuotaExceeded => msg!("io-quota"),
        io::ErrorKind::FileTooLarge => msg!("io-too-large"),
        io::ErrorKind::InvalidFilename => msg!("io-bad-name"),
        io::ErrorKind::ResourceBusy | io::ErrorKind::ExecutableFileBusy | io::ErrorKind::AddrInUse => msg!("io-busy"),
        _ => msg!("io-other", text = error.to_string()),
    }
}

pub(super) fn cannot_read(path: &Path, error: &io::Error) -> Failure {
    Failure::Tool(msg!("cannot-read", path = shown(path), reason = reason(error)))
}

pub(super) fn cannot_write(name: &str, error: &io::Error) -> Message {
    msg!("cannot-write", path = name.to_owned(), reason = reason(error))
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn shown(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { crate::base::text::printable(&path.to_string_lossy()).into_owned() }
}

/// The file's stem, which names what is generated from it.
pub(super) fn stem(path: &Path) -> String {
    path.file_stem().filter(|_| !is_stdin(path)).map_or("chart".into(), |stem| stem.to_string_lossy().into_owned())
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

pub(super) fn open(path: &Path) -> Outcome<Box<dyn BufRead>> {
    static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if is_stdin(path) {
        // A second reader would find it empty, and take that for the file.
        if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(Failure::Tool(msg!("stdin-twice")));
        }
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(BufReader::with_capacity(1 << 16, File::open(path).map_err(|error| cannot_read(path, &error))?)))
}

/// Reads one byte more than the limit at most, so that an endless file is refused too.
pub(super) fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?
        .take(limits::SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cannot_read(path, &error))?;
    Ok(bytes)
}

impl Source {
    pub(super) fn read(path: &Path) -> Outcome<Source> {
        Ok(Source::decode(path, &read_bytes(path)?))
    }

    /// A file whose bytes must all be kept, so it is not decoded: it is UTF-8, or refused.
    pub(super) fn read_template(path: &Path) -> Outcome<(Source, Option<Diagnostic>)> {
        let bytes = read_bytes(path)?;
        // A file that is cut at the limit may stop inside a character, and is refused for its size.
        let stray = std::str::from_utf8(&bytes).err().filter(|_| bytes.len() <= limits::SOURCE_BYTES);
        let fault = stray.map(|error| *smbp::fault(error.valid_up_to()..error.valid_up_to(), msg!("template-not-xml")));
        Ok((Source::new(shown(path), String::from_utf8_lossy(&bytes).into_owned()), fault))
    }

    pub(super) fn decode(path: &Path, bytes: &[u8]) -> Source {
        Source::of_bytes(shown(path), bytes)
    }
}

/// The files named, and every `.gct` under the folders named, in a fixed order.
pub(super) fn charts_in(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut charts = Vec::new();
    for path in paths {
        // `class/*` names the one of an unpacked archive too.
        if paths.len() > 1 && path.is_dir() && is_litter(path) {
            continue;
        }
        let before = charts.len();
        if path.is_dir() {
            walk(path, &mut charts)?
        } else {
            charts.push(path.clone())
        }
        if charts.len() == before {
            return Err(Failure::Tool(msg!("no-charts", path = shown(path))));
        }
    }
    if let ([], [first, ..]) = (&charts[..], paths) {
        return Err(Failure::Tool(msg!("no-charts", path = shown(first))));
    }
    let mut seen = std::collections::HashSet::new();
    charts.retain(|path| seen.insert(path.clone()));
    Ok(charts)
}

/// What systems, archivers and editors leave beside a user's files, under the same extension.
fn is_litter(path: &Path) -> bool {
    const FOLDERS: [&str; 5] = ["__MACOSX", ".AppleDouble", "$RECYCLE.BIN", ".git", ".ipynb_checkpoints"];
    // A Mac's attributes, the locks of Emacs and of Word, and bins.
    const PREFIXES: [&str; 4] = ["._", ".#", "~$", ".Trash"];
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    FOLDERS.contains(&&*name) || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

/// Links to folders are not followed, since they may form a loop.
fn walk(folder: &Path, charts: &mut Vec<PathBuf>) -> Outcome {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<io::Result<Vec<_>>>());
    let mut entries = entries.map_err(|error| cannot_read(folder, &error))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !is_litter(&entry.path())) {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            walk(&path, charts)?;
        } else if has_extension(&path, "gct") && (path.is_file() || !path.exists()) {
            charts.push(path);
        }
    }
    Ok(())
}
