//! Runs the `gct` binary as a user does, in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// The rules on how a text is read.
pub const DOUBTS: [&str; 2] = ["ambiguous", "zero-divisor"];

impl Run {
    /// What stderr holds beside the warnings on how the text is read, which a random chart may well draw.
    pub fn complaints(&self) -> String {
        let is_doubt = |block: &&str| {
            DOUBTS.iter().any(|rule| {
                ["warning", "avertissement"].iter().any(|word| block.starts_with(&format!("{word}[{rule}]")))
            })
        };
        self.err.split_inclusive("\n\n").filter(|block| !is_doubt(block)).collect()
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of a folder of the repository that end in `suffix`, sorted.
pub fn files(folder: &str, suffix: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = entries.filter(|path| path.to_str().unwrap().ends_with(suffix)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "nothing in {folder}");
    paths
}

pub fn gct_in(folder: &Path, arguments: &[&str], stdin: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gct"));
    command.args(arguments).current_dir(folder).env("LC_ALL", "C");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(stdin);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { code: output.status.code().expect("not killed"), out: text(&output.stdout), err: text(&output.stderr) }
}

/// From the root of the repository.
pub fn gct(arguments: &[&str]) -> Run {
    gct_in(root(), arguments, b"")
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn gct(&self, arguments: &str) -> Run {
        gct_in(self.0.path(), &arguments.split(' ').collect::<Vec<_>>(), b"")
    }
}
