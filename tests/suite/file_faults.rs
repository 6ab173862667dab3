//! What `gct` reads from files and writes to them, and how it shows a user's text.

use crate::command::{Folder, gct, root};
use unicode_width::UnicodeWidthStr;

/// With a copy of these files of `tests/faults`.
fn faults(names: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    names.iter().for_each(|name| folder.write(name, std::fs::read(root().join("tests/faults").join(name)).unwrap()));
    folder
}

#[test]
fn no_cell_of_a_trace_starts_a_formula_and_it_reads_back() {
    let folder = faults(&["formula.gct"]);
    assert_eq!(folder.gct("verify formula.gct --trace w.csv").code, 1);
    assert_eq!(folder.read("w.csv").lines().next(), Some("time,'-B1,'=A1+S1"));
    assert!(folder.gct("sim formula.gct w.csv --per-row --format csv").out.ends_with(",1,1\n"));
    let output = folder.gct("sim formula.gct --format csv").out;
    assert_eq!(output, "time,steps,Q\n0,'=2+3,0\n");
    folder.write("out.csv", &output);
    assert_eq!(folder.gct("sim formula.gct out.csv --format csv").out, output);
}

#[test]
fn a_counterexample_reads_back_whatever_the_names() {
    let names = ["\"=a\"", "\"'=a\"", "\"b;+c\"", "\"d, e\"", "«\"f\"»", "\" g \"", "\"h\u{1b}\"", "\"@i\"", "time"];
    let chart = format!("input {}\noutput Q\ninitial step 0: Q if {}\nnever Q\n", names.join(", "), names.join(" . "));
    let folder = Folder::with(&[("a.gct", &chart)]);
    assert_eq!(folder.gct("verify a.gct --trace w.csv").code, 1);
    let header = "time,'=a,''=a,b;'+c,\"d, e\",\"\"\"f\"\"\", g ,h\u{fffd},'@i,time";
    assert_eq!(folder.read("w.csv").lines().next(), Some(header));
    let run = folder.gct("sim a.gct w.csv --per-row --format csv");
    assert!(run.out.ends_with(",0,1\n"), "{}{}", run.out, run.err);
}

#[test]
fn a_time_that_may_hold_thousands_is_refused() {
    let folder = faults(&["follow.gct", "thousands.csv"]);
    let run = folder.gct("sim follow.gct thousands.csv");
    assert!(run.code == 1 && run.err.contains("row 3, column 1") && run.err.contains("`1,5` or `1500`"), "{}", run.err);
    for trace in [
        "time (s);a\n1.500;1",
        "time (min)\ta\n1,500\t1",
        "time (s)\ta\n1.500\t1",
        "time (s)\n1,500",
        "time (s);a\n0.5;0\n1,500;1",
        "time,a\n\"1,500 s\",1",
        "time,a\n\"T#1h1,500s\",1",
        "time,a\n1.000ms,1",
        "time (ms);a\n1,000;1",
        "time,a\n\"1,500\",1",
    ] {
        folder.write("in.csv", trace);
        let run = folder.gct("sim follow.gct in.csv");
        assert!(run.code == 1 && run.err.contains("thousands separator"), "{trace}: {}", run.err);
    }
}

#[test]
fn a_time_is_read_where_the_file_shows_its_decimal_mark() {
    let folder = faults(&["follow.gct"]);
    for trace in [
        "time (s),a\n1.500,1",
        "time (s);a\n1,500;1",
        "time,a\n1.500s,1",
        "time (s)\ta\n0.000\t0\n1.500\t1",
        "time (s);a\n0.25;0\n1.500;1",
        "time (s),a\n\"1,5000\",1",
    ] {
        folder.write("in.csv", trace);
        let run = folder.gct("sim follow.gct in.csv --per-row --format csv");
        assert!(run.out.ends_with("\n1500,1,1\n"), "{trace}: {}", run.err);
    }
}

#[test]
fn a_heading_may_change_case_where_one_name_fits() {
    let folder = Folder::with(&[("a.gct", "input départ, ab, Ab\noutput Q\ninitial step 0: Q if départ\n")]);
    folder.write("in.csv", "TIME,DÉPART,q\n0,1,0\n");
    assert_eq!(folder.gct("sim a.gct in.csv --format csv").out, "time,steps,Q\n0,0,1\n");
    folder.write("in.csv", "time,AB\n0,1\n");
    assert_eq!(folder.gct("sim a.gct in.csv").code, 1);
}

#[test]
fn a_stray_byte_leaves_the_utf8_whole() {
    let folder = faults(&["mixed-encodings.gct"]);
    let table = folder.gct("io mixed-encodings.gct").out;
    assert!(table.contains("Départ cycle") && table.contains("Vérin élévateur"), "{table}");
    for mark in [&b""[..], b"\xef\xbb\xbf"] {
        let saved = |gap: &str| [mark, format!("step{gap}1: Arrêt  # r").as_bytes(), b"\xe9vis\xe9\n"].concat();
        folder.write("a.gct", saved("   "));
        assert_eq!((folder.gct("fmt a.gct").code, std::fs::read(folder.path("a.gct")).unwrap()), (0, saved(" ")));
    }
}

#[test]
fn nothing_is_written_under_the_extension_of_another_format() {
    let folder = faults(&["follow.gct", "formula.gct"]);
    for (command, name, advice) in [
        ("draw follow.gct -o", "x.png", ".svg"),
        ("draw follow.gct -o", "x.PDF", ".svg"),
        ("doc follow.gct -o", "x.pdf", ".html"),
        ("import follow.gct -o", "x.svg", ".gct"),
        ("verify formula.gct --trace", "x.vcd", ".csv"),
        ("build follow.gct -o", "x.c", "--target c"),
        ("build follow.gct -t ladder -o", "x.png", ".svg"),
        ("build follow.gct -t pl7-ladder -o", "x.svg", "--target ladder"),
        ("build follow.gct -t m221 -o", "x.smbp", "--template"),
        ("build follow.gct -t bytecode -o", "x.hex", ".gbc"),
        ("build follow.gct -t control-expert-st -o", "x.XLD", "control-expert-ld"),
    ] {
        let run = folder.gct(&format!("{command} {name}"));
        assert!(run.code == 2 && run.err.contains(advice) && !folder.path(name).exists(), "{command}: {}", run.err);
    }
    for name in ["x.SVG", "x.txt", "x", "x.v2"] {
        assert!(folder.gct(&format!("draw follow.gct -o {name}")).code == 0 && folder.read(name).contains("<svg"));
    }
}

#[test]
fn what_an_archive_or_an_editor_leaves_is_no_chart() {
    let folder = faults(&["follow.gct"]);
    folder.write("class/a.gct", folder.read("follow.gct"));
    for litter in ["__MACOSX/._a.gct", "._a.gct", ".#a.gct", "~$a.gct", ".Trashes/501/a.gct"] {
        folder.write(&format!("class/{litter}"), b"\0\x05\x16\x07\0\x02\0\0Mac OS X");
    }
    for paths in ["class", "class/__MACOSX class/a.gct"] {
        let run = folder.gct(&format!("grade --against follow.gct {paths} --format csv"));
        assert_eq!((run.code, run.out.lines().count()), (0, 2), "{}{}", run.out, run.err);
    }
    for command in ["check", "test", "fmt"] {
        assert_eq!(folder.gct(&format!("{command} class")).code, 0, "{command}");
    }
    assert_eq!(folder.gct("check class/._a.gct").code, 1);
}

#[test]
fn no_report_passes_an_escape_to_the_terminal() {
    let chart = "input \"a~\" \"in~\"\ninput b\noutput \"Q~\" \"out~\"\nvar \"v~\"\ninitial step \"s~\"\nstep 1: \"Q~\"\n\
        step \"u~\"\n\"s~\" -> 1 when \"a~\"\n1 -> \"s~\" when b\nnever \"Q~\" \"why~\"\n\
        test \"t~\"\nset \"a~\"\nexpect /\"Q~\"\ntest \"loop~\"\nset \"a~\", b\nexpect b\n";
    let [chart, name] = [chart, "c~.gct"].map(|text| text.replace('~', "\u{1b}[2J"));
    let folder = Folder::with(&[(&name, &chart), ("ref.gct", &chart.replace("when b", "when /b"))]);
    folder.write("in.csv", "time,a\u{1b}[2J,b\n0,0,0\n10,1,0\n20,1,1\n");
    assert_eq!(folder.gct(&format!("build {name} -t bytecode -o c.gbc")).code, 0);
    for command in [
        "check FILE",
        "check FILE --format github",
        "sim FILE in.csv",
        "sim FILE in.csv --format csv",
        "sim c.gbc in.csv",
        "test FILE",
        "verify FILE",
        "verify FILE --against ref.gct",
        "grade --against ref.gct FILE",
        "grade --against ref.gct FILE --format csv",
        "io FILE",
        "io FILE --format csv",
        "io FILE --format markdown",
        "fmt --check FILE",
        "build FILE -t ladder",
        "disasm c.gbc",
        "firmware out --board uno --chart FILE",
    ] {
        let run = folder.gct(&command.replace("FILE", &name));
        let said = run.out + &run.err;
        assert!(said.contains("[2J") && !said.contains('\u{1b}'), "{command}: {said:?}");
    }
}

#[test]
fn a_name_that_holds_a_quote_is_shown_as_a_chart_reads_it() {
    let chart = "input «3\"-valve»\ninput n : int\noutput Q\ninitial step 0\nstep 1: Q\nstep 2\n\
        0 -> 1 when «3\"-valve»\n0 -> 2 when «3\"-valve»\n";
    let slip = chart.replace("2 when «3\"-valve»", "2 when «3\"-valv»");
    let folder = Folder::with(&[("a.gct", chart), ("slip.gct", &slip)]);
    for command in ["check a.gct", "check slip.gct", "draw a.gct"] {
        let said = folder.gct(command).out.replace("&quot;", "\"");
        assert!(said.contains("«3\"-valve»") && !said.contains("\"3\"-valve\""), "{command}: {said}");
    }
}

#[test]
fn the_rules_of_a_table_stay_in_line_under_wide_characters() {
    let folder = Folder::with(&[("a.gct", "input 起動, \"q\u{303}\"\noutput ポンプ\ninitial step 0: ポンプ\n")]);
    let table = folder.gct("sim a.gct").out;
    let widths: Vec<Vec<usize>> = table.lines().map(|line| line.split('│').take(3).map(str::width).collect()).collect();
    assert_eq!(widths, [[11, 8, 8]; 2], "{table}");
}

#[test]
fn a_french_report_names_severities_in_french() {
    let folder = faults(&["follow.gct"]);
    folder.write("class/warned.gct", folder.read("follow.gct") + "step 9\n");
    folder.write("class/wrong.gct", "step 1\n1 -> 2 when a\n");
    for command in [
        "check class",
        "check class --format junit",
        "test class --format junit",
        "verify class/wrong.gct --format junit",
        "grade --against follow.gct class",
        "grade --against follow.gct class --format csv",
    ] {
        let said = folder.gct(&format!("{command} --lang fr")).out;
        assert!(said.contains("erreur[") && !said.contains("error[") && !said.contains("warning["), "{said}");
    }
    assert!(folder.gct("check class --format json --lang fr").out.contains("\"severity\": \"warning\""));
}

#[test]
fn a_bad_value_of_an_option_is_refused_in_french() {
    let folder = Folder::with(&[("key.toml", "colour = 1"), ("empty.toml", "")]);
    for (command, expected) in [
        ("sim a.gct --per-row=3", "`--per-row` ne prend pas de valeur"),
        ("debug a.gct --port 99999", "un port va de 0 à 65535"),
        ("build a.gct -t pl7 --plc key.toml", "la clé `colour` n'existe pas"),
        ("build a.gct -t pl7 --plc empty.toml", "il manque la clé `name`"),
    ] {
        let said = folder.gct(&format!("{command} --lang fr")).err;
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_deep_enclosure_is_checked_to_its_bottom() {
    assert_eq!(gct(&["check", "tests/faults/deep-enclosure.gct", "--deny", "warnings"]).code, 0);
    let folder = faults(&["deep-enclosure.gct"]);
    // Step 2 excludes step 3, which is 59 levels above.
    let dead = "step 122\n121 -> 122 when b . X2\n122 -> 120 when a\n";
    folder.write("a.gct", folder.read("deep-enclosure.gct") + dead);
    let said = folder.gct("check a.gct").out;
    assert!(said.contains("[dead-transition]") && said.contains("121 -> 122"), "{said}");
}

#[cfg(unix)]
mod outputs {
    use super::faults;
    use crate::command::Folder;
    use crate::support::tools::{Source, skip};
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::Command;

    /// The exit code of a line of shell, in which `gct` is ours.
    fn shell(folder: &Folder, line: &str) -> Option<i32> {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("gct() {{ \"$0\" \"$@\"; }}; {line}")).arg(env!("CARGO_BIN_EXE_gct"));
        shell.current_dir(folder.path("")).output().unwrap().status.code()
    }

    fn listing(folder: &Folder) -> Vec<String> {
        let entries = fs::read_dir(folder.path("")).unwrap();
        let mut names: Vec<String> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[test]
    fn what_the_shell_has_opened_is_added_to() {
        let folder = faults(&["follow.gct", "formula.gct"]);
        for (target, way) in [("st", "/dev/stdout >>"), ("st", "/dev/stderr 2>>"), ("c", "/dev/fd/3 3>>")] {
            folder.write("log", "before\n");
            assert_eq!(shell(&folder, &format!("gct build follow.gct -t {target} -o {way} log")), Some(0));
            let built = folder.gct(&format!("build follow.gct -t {target}")).out;
            assert_eq!(folder.read("log"), format!("before\n{built}"), "{way}");
        }
        assert_eq!(shell(&folder, "gct verify formula.gct --trace /dev/stdout > log"), Some(1));
        assert!(folder.read("log").starts_with("time,") && folder.read("log").contains("never Q"));
    }

    #[test]
    fn a_read_only_file_and_a_dangling_link_are_refused() {
        let folder = faults(&["follow.gct"]);
        folder.write("kept.st", "old");
        fs::set_permissions(folder.path("kept.st"), fs::Permissions::from_mode(0o444)).unwrap();
        symlink("nowhere.st", folder.path("link.st")).unwrap();
        symlink("loop.st", folder.path("loop.st")).unwrap();
        for name in ["kept.st", "link.st", "loop.st"] {
            assert_eq!(folder.gct(&format!("build follow.gct -o {name}")).code, 2, "{name}");
        }
        assert!(folder.read("kept.st") == "old" && folder.path("link.st").is_symlink());
        assert_eq!(listing(&folder), ["follow.gct", "kept.st", "link.st", "loop.st"]);
    }

    #[test]
    fn a_file_keeps_its_links_and_its_mode() {
        for link in [fs::hard_link, symlink] as [fn(_, _) -> _; 2] {
            let folder = Folder::with(&[("a.gct", "step     1\n")]);
            fs::set_permissions(folder.path("a.gct"), fs::Permissions::from_mode(0o640)).unwrap();
            link(folder.path("a.gct"), folder.path("b.gct")).unwrap();
            assert_eq!(folder.gct("fmt b.gct").code, 0);
            assert_eq!([folder.read("a.gct"), folder.read("b.gct")], ["step 1\n"; 2]);
            assert_eq!(fs::metadata(folder.path("a.gct")).unwrap().mode() & 0o777, 0o640);
            assert_eq!(listing(&folder), ["a.gct", "b.gct"]);
        }
    }

    #[test]
    fn a_file_keeps_its_owner() {
        let folder = Folder::with(&[("a.gct", "step     1\n")]);
        if chown(folder.path("a.gct"), Some(4321), Some(4321)).is_err() {
            return skip("a file's owner", "only root can give a file to another user", Source::Elsewhere);
        }
        assert_eq!((folder.gct("fmt a.gct").code, folder.read("a.gct").as_str()), (0, "step 1\n"));
        let metadata = fs::metadata(folder.path("a.gct")).unwrap();
        assert_eq!((metadata.uid(), metadata.gid()), (4321, 4321));
    }

    #[test]
    fn a_write_that_fails_half_way_leaves_the_old_file_and_no_other() {
        let folder = faults(&["follow.gct"]);
        folder.write("alone.html", "old");
        folder.write("linked.html", "old");
        fs::hard_link(folder.path("linked.html"), folder.path("twin.html")).unwrap();
        for name in ["alone.html", "linked.html", "new.html"] {
            assert_eq!(shell(&folder, &format!("ulimit -f 1; gct doc follow.gct -o {name}")), Some(2), "{name}");
        }
        assert_eq!([folder.read("alone.html"), folder.read("linked.html")], ["old"; 2]);
        assert_eq!(listing(&folder), ["alone.html", "follow.gct", "linked.html", "twin.html"]);
    }
}
