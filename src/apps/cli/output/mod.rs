//! Writes files whole or not at all. One that exists keeps its links, its owner and its permissions.

mod interrupts;
mod stream;

use super::files::{cannot_write, is_stdin, shown};
use super::{Failure, Outcome};
use crate::base::messages::msg;
use same_file::Handle;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub(super) use stream::is_stream;

/// Whether writing `output` would replace what `input` reads, be it through a link or a redirection of stdin.
fn is_same_file(input: &Path, output: &Path) -> bool {
    // Opening a pipe to look at it could wait for ever.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    handle(output)
        .is_some_and(|output| Some(output) == if is_stdin(input) { Handle::stdin().ok() } else { handle(input) })
}

/// Never writes over one of `inputs`. `-` is stdout.
pub(super) fn write(path: &Path, bytes: &[u8], inputs: &[&Path]) -> Outcome {
    write_together(&[(path, bytes)], inputs)
}

/// As [`write`], for files that must match: none is replaced until all are ready.
pub(super) fn write_together(files: &[(&Path, &[u8])], inputs: &[&Path]) -> Outcome {
    for &(path, _) in files {
        if !is_stdin(path) && inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(Failure::Tool(msg!("output-is-input", path = shown(path))));
        }
        if path.is_symlink() && path.try_exists().is_ok_and(|exists| !exists) {
            return Err(Failure::Tool(msg!("output-is-dangling", path = shown(path))));
        }
    }
    let (streams, stored): (Vec<_>, Vec<_>) = files.iter().copied().partition(|(path, _)| is_stream(path));
    // A stream may wait for its reader, and Ctrl-C must end that wait.
    for (path, bytes) in streams {
        stream::append(path, bytes).map_err(|error| failure(path, error))?;
    }
    interrupts::held_during(|| store(&stored))
}

fn failure(path: &Path, error: io::Error) -> Failure {
    Failure::Tool(cannot_write(&if is_stdin(path) { "stdout".to_owned() } else { shown(path) }, &error))
}

fn store(files: &[(&Path, &[u8])]) -> Outcome {
    let (mut drafts, mut overwritten) = (Vec::new(), Vec::new());
    let outcome = files.iter().try_for_each(|&(path, bytes)| {
        let prepared = draft(path, bytes).and_then(|draft| match draft {
            Some(draft) => {
                drafts.push((path, bytes, draft));
                Ok(())
            }
            None => overwrite_keeping(path, bytes, &mut overwritten),
        });
        prepared.map_err(|error| failure(path, error))
    });
    let outcome = outcome.and_then(|()| {
        drafts.into_iter().try_for_each(|(path, bytes, (draft, real))| match draft.persist(real) {
            Ok(_) => Ok(()),
            // A file that is mounted by itself, as in a container, cannot be replaced.
            Err(_) if path.is_file() => {
                overwrite_keeping(path, bytes, &mut overwritten).map_err(|it| failure(path, it))
            }
            Err(refusal) => Err(failure(path, refusal.error)),
        })
    });
    if outcome.is_err() {
        overwritten.iter().for_each(|(path, old)| _ = overwrite(path, old));
    }
    outcome
}

/// The new contents beside the file, and the path that they are to take.
/// `None` if the file can be written, but a new one could not stand in for it.
fn draft(path: &Path, bytes: &[u8]) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let (real, existing) = match path.canonicalize() {
        Ok(real) => (real, Some(writable(path)?)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (path.to_owned(), None),
        Err(error) => return Err(error),
    };
    let folder = real.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = match tempfile::Builder::new().prefix(".gct").make_in(folder, |path| File::create_new(path)) {
        Err(_) if existing.is_some() => return Ok(None),
        made => made?,
    };
    if let Some(existing) = existing {
        if !can_stand_in(&file.as_file().metadata()?, &existing) {
            return Ok(None);
        }
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    Ok(Some((file, real)))
}

/// Replacing a file asks leave of its folder alone, so its own is asked here.
fn writable(path: &Path) -> io::Result<Metadata> {
    let metadata = File::options().write(true).open(path)?.metadata()?;
    if metadata.permissions().readonly() { Err(io::ErrorKind::PermissionDenied.into()) } else { Ok(metadata) }
}

#[cfg(unix)]
fn can_stand_in(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && (new.uid(), new.gid()) == (old.uid(), old.gid())
}

/// The standard library tells neither links nor owners here.
#[cfg(not(unix))]
fn can_stand_in(_: &Metadata, _: &Metadata) -> bool {
    false
}

/// Adds the old contents to `kept`, to be put back if anything fails.
fn overwrite_keeping<'p>(path: &'p Path, bytes: &[u8], kept: &mut Vec<(&'p Path, Vec<u8>)>) -> io::Result<()> {
    kept.extend(fs::read(path).ok().map(|old| (path, old)));
    overwrite(path, bytes)
}

/// The file is cut last, so that a full disk still has room for its old contents.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)
}
