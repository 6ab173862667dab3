//! Exit codes, files and output formats.

use crate::command::{Folder, gct, gct_in, root};

const LAMP: &str =
    "input push\noutput lamp\ninitial step 0\n0 -> 1 when push\nstep 1: lamp\n1 -> 0 when 3s/X1 . /push\n";

#[test]
fn json_gives_lines_and_columns_in_characters() {
    let run = gct_in(
        root(),
        &["check", "-", "--format", "json"],
        "input é\r\ninitial step 1\r\n1 -> 1 when é . zz".as_bytes(),
    );
    let findings: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    let expected =
        serde_json::json!({"file": "<stdin>", "line": 3, "column": 17, "severity": "error", "rule": "unknown-name"});
    assert!(expected.as_object().unwrap().iter().all(|(key, value)| &findings[0][key] == value), "{findings}");
    assert_eq!(run.code, 1);
}

#[test]
fn a_faulty_chart_leaves_no_output_file() {
    let folder = Folder::with(&[("bad.gct", "step 1\n1 ->")]);
    assert_eq!(folder.gct("build bad.gct -o bad.st").code, 1);
    assert!(!folder.path("bad.st").exists());
}

#[test]
fn what_cannot_be_done_exits_with_2() {
    let folder = Folder::with(&[("lamp.gct", LAMP)]);
    for arguments in [
        "check missing.gct lamp.gct",
        "build lamp.gct -o ./lamp.gct",
        "build lamp.gct -o no/where.st",
        "build lamp.gct --target cobol",
        "sim lamp.gct --period 0s",
        "test - --tests -",
    ] {
        assert_eq!(folder.gct(arguments).code, 2, "{arguments}");
    }
    assert_eq!(folder.read("lamp.gct"), LAMP);
}

#[test]
fn an_input_is_not_overwritten_under_another_name() {
    let folder = Folder::with(&[("lamp.gct", LAMP)]);
    std::fs::hard_link(folder.path("lamp.gct"), folder.path("link.st")).unwrap();
    assert_eq!(folder.gct("build lamp.gct -o link.st").code, 2);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_gct"));
    command.args(["build", "-", "-o"]).arg(folder.path("lamp.gct"));
    let run = command.stdin(std::fs::File::open(folder.path("lamp.gct")).unwrap()).output().unwrap();
    assert_eq!((run.status.code(), folder.read("lamp.gct")), (Some(2), LAMP.into()));
}

#[test]
fn a_c_source_is_not_replaced_without_its_header() {
    let folder = Folder::with(&[("lamp.gct", LAMP), ("lamp.c", "old"), ("lamp.h/in the way", "")]);
    assert_eq!((folder.gct("build lamp.gct -t c -o lamp.c").code, folder.read("lamp.c")), (2, "old".into()));
}

#[test]
fn build_fails_on_a_lint_only_if_it_is_denied() {
    let build = |flags: &[&str]| gct(&[&["build", "tests/findings/unstable-loop.gct"], flags].concat());
    assert_eq!((build(&[]).code, build(&["--deny", "dead-end"]).code), (0, 0));
    for denied in ["warnings", "unstable-loop"] {
        let run = build(&["--deny", denied]);
        assert!(run.code == 1 && run.out.is_empty() && run.err.contains("[unstable-loop]"), "{}", run.err);
    }
    assert!(build(&["--strip"]).err.contains("`--strip` has no effect"));
}

#[test]
fn a_heading_of_a_trace_runs_no_formula_and_is_read_back() {
    let folder =
        Folder::with(&[("a.gct", "output \"=1+1\"\noutput -KM1\ninitial step 0: -KM1"), ("in.csv", "time\n0")]);
    let output = folder.gct("sim a.gct in.csv --format csv").out;
    assert_eq!(output, "time,steps,'=1+1,'-KM1\n0,0,0,1\n");
    folder.write("in.csv", &output);
    assert_eq!(folder.gct("sim a.gct in.csv --format csv").out, output);
}

#[test]
fn findings_stop_at_200_with_a_count_of_the_rest() {
    let run = Folder::with(&[("noise.gct", &"?\n".repeat(5000))]).gct("check noise.gct");
    assert_eq!(run.out.matches("error[syntax]").count(), 200);
    assert!(run.out.contains("and 4800 more findings"));
}

#[test]
fn sim_scans_between_rows_and_prints_the_changes() {
    let folder = Folder::with(&[("lamp.gct", LAMP), ("in.csv", "time,push\n0,0\n1s,1\n1500,0\n24h,\n")]);
    assert_eq!(folder.gct("sim lamp.gct in.csv --format csv").out, "time,steps,lamp\n0,0,0\n1000,1,1\n4000,0,0\n");
}

#[test]
fn the_table_marks_transient_steps() {
    insta::assert_snapshot!(
        gct(&["sim", "tests/conformance/transient-stable.gct", "tests/conformance/transient-stable.in.csv"]).out
    );
}

#[test]
fn sim_reports_a_loop() {
    let run = gct_in(root(), &["sim", "tests/findings/unstable-loop.gct", "-"], b"time,push\n0,0\n50,1\n");
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.err);
}

#[test]
fn a_failed_test_shows_the_time_the_steps_and_the_values() {
    let tests = "test \"too soon\"\nset push\nset /push\nwait 2s\nexpect /lamp + push\ntest \"held\"\nset push\nwait 24h\nexpect lamp\nnever 5s/lamp\ntest \"idle\"\nwait 24h\nexpect X0";
    let folder = Folder::with(&[("lamp.gct", LAMP), ("tests.gct", tests)]);
    let run = folder.gct("test lamp.gct --tests tests.gct");
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.out);
    assert!(
        folder
            .gct("test lamp.gct --tests tests.gct --format junit")
            .out
            .contains(r#"<testsuites name="gct" tests="3" failures="2" errors="0">"#)
    );
}

#[test]
fn junit_shows_a_file_that_cannot_be_read() {
    let folder = Folder::with(&[("a.gct", "initial step 0\ntest \"t\"\n  expect X0\n")]);
    for command in ["check", "test"] {
        let run = folder.gct(&format!("{command} a.gct missing.gct --format junit"));
        let report = roxmltree::Document::parse(&run.out).unwrap();
        assert_eq!((run.code, report.root_element().attribute("errors")), (2, Some("1")), "{}", run.out);
        assert_eq!(report.root_element().attribute("tests"), Some("2"));
        assert!(run.out.contains("missing.gct"));
    }
}
