//! Outside programs: finding them, running them, and saying so when one is missing.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, Once};

/// Whether a package registry has a tool, in which case CI has no excuse for lacking it.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Registry,
    Elsewhere,
}

/// The program's real path, or `None` after saying that `test` is skipped.
pub fn find(program: &str, source: Source, test: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let file = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let found = std::env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| path.is_file());
    if found.is_none() {
        skip(test, &format!("`{program}` is not on PATH"), source);
    }
    found.map(|path| path.canonicalize().unwrap())
}

/// Notes `test` for the last line of the run.
pub fn skip(test: &str, reason: &str, source: Source) {
    assert!(
        source == Source::Elsewhere || std::env::var_os("CI").is_none(),
        "{test} may not be skipped in CI: {reason}"
    );
    SKIPS.lock().unwrap().add(test, reason);
    list_skips_at_exit();
}

/// The tests that were skipped, by reason.
pub struct Skips(BTreeMap<String, BTreeSet<String>>);

static SKIPS: Mutex<Skips> = Mutex::new(Skips::new());

impl Skips {
    pub const fn new() -> Self {
        Skips(BTreeMap::new())
    }

    pub fn add(&mut self, test: &str, reason: &str) {
        // A compiler's complaint may have many lines.
        self.0.entry(reason.lines().next().unwrap_or_default().into()).or_default().insert(test.into());
    }

    pub fn line(&self) -> String {
        if self.0.is_empty() {
            return "No test was skipped.".into();
        }
        let group =
            |(reason, tests): (_, &BTreeSet<_>)| format!(" [{reason}] {}", Vec::from_iter(tests.clone()).join("; "));
        format!("SKIPPED, though counted as passed:{}", self.0.iter().map(group).collect::<String>())
    }
}

/// The harness has no hook after its last test, but the C library has.
pub fn list_skips_at_exit() {
    unsafe extern "C" {
        safe fn atexit(callback: extern "C" fn()) -> std::ffi::c_int;
    }
    extern "C" fn list() {
        say(&SKIPS.lock().unwrap().line());
    }
    static ONCE: Once = Once::new();
    ONCE.call_once(|| assert_eq!(atexit(list), 0));
}

/// Prints even when the test passes: the harness captures only the `print!` macros.
pub fn say(line: &str) {
    std::io::stderr().write_all(format!("{line}\n").as_bytes()).unwrap();
}

/// The standard output of a command that succeeds, or else the start of its complaint.
pub fn run(command: &mut Command) -> Result<String, String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| format!("{program}: {error}"))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(format!(
            "{program}: {}: {}",
            output.status,
            complaint.lines().take(20).collect::<Vec<_>>().join("\n")
        ));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
