//! What `gct fmt` does to files: their bytes, the exit codes, and when it keeps its hands off.

use crate::command::{Folder, gct_in, root};
use std::fs;

const UNTIDY: &str = "# Séchage, 5 €\n\n\ninitial step 0:« Arrêt »\n0->0 when\u{a0}a\n";
const TIDY: &str = "# Séchage, 5 €\n\ninitial step 0: « Arrêt »\n0 -> 0 when a\n";

#[test]
fn encodings_marks_and_line_endings_are_kept() {
    let encoders: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encoders {
        for ending in ["\n", "\r\n", "\r"] {
            folder.write("été 1.gct", encode(&UNTIDY.replace('\n', ending)));
            assert_eq!(folder.gct("fmt .").code, 0);
            assert_eq!(fs::read(folder.path("été 1.gct")).unwrap(), encode(&TIDY.replace('\n', ending)));
        }
    }
}

#[test]
fn bytes_that_could_not_be_written_back_stop_the_formatter() {
    let lone_surrogate = "\u{feff}step  1 # ".encode_utf16().chain([0xd800, 10]);
    let (folder, bytes) = (Folder::with(&[]), lone_surrogate.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    folder.write("a.gct", &bytes);
    let run = folder.gct("fmt a.gct");
    assert!(run.code == 1 && run.err.contains("would be lost"), "{}", run.err);
    assert_eq!(fs::read(folder.path("a.gct")).unwrap(), bytes);
}

#[test]
fn check_lists_the_files_and_writes_nothing() {
    let folder = Folder::with(&[("a.gct", UNTIDY), ("b.gct", TIDY)]);
    let run = folder.gct("fmt --check a.gct b.gct");
    assert_eq!((run.code, run.out.as_str()), (1, "a.gct\n"));
    assert_eq!(run.err, "1 file to format, 1 already in order\n");
    assert_eq!(folder.read("a.gct"), UNTIDY);
    assert_eq!(folder.gct("fmt --check b.gct").code, 0);
    let piped = gct_in(root(), &["fmt", "--check", "-"], UNTIDY.as_bytes());
    assert_eq!((piped.code, piped.out.as_str()), (1, "<stdin>\n"));
}

#[test]
fn a_tidy_file_is_not_written() {
    let folder = Folder::with(&[("a.gct", TIDY)]);
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    fs::File::options().write(true).open(folder.path("a.gct")).unwrap().set_modified(long_ago).unwrap();
    assert_eq!(folder.gct("fmt a.gct").code, 0);
    assert_eq!(fs::metadata(folder.path("a.gct")).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn a_file_that_is_refused_does_not_stop_the_others() {
    let broken = "step  1\n1 -> when (a\n";
    let folder = Folder::with(&[("a.gct", broken), ("b.gct", UNTIDY), ("c.gct", UNTIDY)]);
    let run = folder.gct("fmt a.gct b.gct");
    assert!(run.code == 1 && run.out.is_empty() && run.err.contains("a.gct:2:"), "{}", run.err);
    assert_eq!([folder.read("a.gct"), folder.read("b.gct")], [broken, TIDY]);
    assert_eq!(folder.gct("fmt missing.gct c.gct").code, 2);
    assert_eq!(folder.read("c.gct"), TIDY);
    let piped = gct_in(root(), &["fmt", "-"], broken.as_bytes());
    assert_eq!((piped.code, piped.out.as_str()), (1, ""));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::with(&[("a.gct", UNTIDY)]);
    let mut permissions = fs::metadata(folder.path("a.gct")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.gct"), permissions).unwrap();
    assert_eq!((folder.gct("fmt a.gct").code, folder.read("a.gct").as_str()), (2, UNTIDY));
}
