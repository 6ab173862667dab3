//! Whose work each file is, from its path alone.

use crate::base::text::{printable, tidy_name};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// One name for each of `paths`. `roots` are the folders in which they were looked for.
pub(crate) fn students(paths: &[PathBuf], roots: &[&Path]) -> Vec<String> {
    let shared_with_first = |root: &&Path| root.iter().zip(roots[0]).take_while(|(own, first)| own == first).count();
    let top = roots.iter().map(shared_with_first).min().unwrap_or(0);
    let parts: Vec<Vec<&OsStr>> = paths.iter().map(|path| path.iter().collect()).collect();
    let depth = (top..).find(|&depth| !holds_groups(&parts, depth)).unwrap_or(top);
    let student = |(path, parts): (&PathBuf, &Vec<&OsStr>)| {
        let own = if depth + 1 < parts.len() { Some(parts[depth]) } else { path.file_stem() };
        let name = parts.iter().find_map(|part| in_moodle(&part.to_string_lossy()));
        printable(&tidy_name(&name.unwrap_or_else(|| own.unwrap_or_default().to_string_lossy().into()))).into_owned()
    };
    paths.iter().zip(&parts).map(student).collect()
}

/// Whether the folders at this depth hold several students each, as `monday/ana.gct` and `monday/ben.gct` do.
/// Students' own folders hold few names between them, be there several files in each.
fn holds_groups(paths: &[Vec<&OsStr>], depth: usize) -> bool {
    let mut folders = BTreeMap::<_, usize>::new();
    let mut inside = BTreeSet::new();
    for parts in paths.iter().filter(|parts| depth + 1 < parts.len()) {
        *folders.entry(parts[depth]).or_default() += 1;
        inside.insert(parts[depth + 1]);
    }
    let wraps_the_class = paths.len() > 1 && folders.values().any(|&files| files == paths.len());
    wraps_the_class || (!folders.is_empty() && inside.len() >= 2 * folders.len())
}

/// Moodle names a file or a folder `Ana Lopez_12345_assignsubmission_file_…`.
fn in_moodle(name: &str) -> Option<String> {
    let (student, number) = name.split_once("_assignsubmission_")?.0.rsplit_once('_')?;
    (!student.is_empty() && number.bytes().all(|it| it.is_ascii_digit())).then(|| student.to_owned())
}
