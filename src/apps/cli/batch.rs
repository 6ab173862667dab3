//! Runs one job over many files.

use super::console::Console;
use super::{Failure, Outcome, files};
use crate::analysis::review::Status;
use crate::views::reports::junit::Case;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// The files that a job could not be done on.
pub(super) struct Troubles {
    /// Holds the last one. The others have been told on stderr.
    pub outcome: Outcome,
    /// So that a report does not look whole without them.
    pub cases: Vec<Case>,
}

/// Does a job on each file, in parallel, and keeps their order. A file that cannot be read does not stop the others.
pub(super) fn each_file<T: Send>(
    paths: &[PathBuf],
    console: &Console,
    job: impl Fn(&Path) -> Outcome<T> + Sync,
) -> (Vec<T>, Troubles) {
    let pool = (paths.len() > 1)
        .then(|| rayon::ThreadPoolBuilder::new().stack_size(crate::base::limits::STACK_BYTES).build().ok())
        .flatten();
    let results: Vec<Outcome<T>> = match pool {
        Some(pool) => pool.install(|| paths.par_iter().map(|path| job(path)).collect()),
        None => paths.iter().map(|path| job(path)).collect(),
    };
    let (mut done, mut outcome, mut cases) = (Vec::new(), Ok(()), Vec::new());
    for (path, result) in paths.iter().zip(results) {
        if let Err(Failure::Tool(message)) = &result {
            cases.push(Case { name: files::shown(path), status: Status::Error, details: message.text(console.lang) });
        }
        match result.map(|value| done.push(value)) {
            Ok(()) => {}
            failed => {
                if let Err(Failure::Tool(earlier)) = std::mem::replace(&mut outcome, failed) {
                    console.error(&earlier);
                }
            }
        }
    }
    (done, Troubles { outcome, cases })
}
