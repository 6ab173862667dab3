//! `gct grade`, on the worked class and on files that try to stop it.

use super::claims::HOPELESS;
use super::{PATIENT, column, json, list};
use crate::command::{Folder, Run, files, gct};
use std::collections::BTreeMap;

const LAMP: &str = "input a\noutput y\ninitial step 0: y if a\n";
const WRONG: &str = "input a\noutput y\ninitial step 0: y\n";

pub(super) fn rows(run: &Run) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(run.out.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn verdicts(run: &Run) -> Vec<String> {
    rows(run).iter().map(|row| format!("{} {}", row["file"], row["verdict"])).collect()
}

pub(super) fn class(reference: &str, solutions: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(solutions);
    folder.write("ref.gct", reference);
    folder
}

fn worked_class(kind: &str, timeout: &str) -> Run {
    let paths = files("examples/class/solutions", ".gct");
    let paths = paths.iter().filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with(kind));
    let options = ["grade", "--against=examples/class/reference.gct", "--format=csv", timeout];
    gct(&options.into_iter().chain(paths.map(|path| path.to_str().unwrap())).collect::<Vec<_>>())
}

#[test]
fn the_slips_of_the_worked_class_fail_with_a_difference() {
    let run = worked_class("slip-", "--timeout=10min");
    assert_eq!((run.code, rows(&run).len()), (1, 5), "{}", run.err);
    for row in rows(&run) {
        assert_eq!(["verdict", "equivalence", "errors"].map(|field| row[field].as_str()), ["fail", "fails", "0"]);
        assert!(row["reason"].contains("the reference has") && row["inputs"].contains("start = 1"), "{row:?}");
    }
}

/// Their proofs are too long for a debug build: the benchmark wants a `pass` of each.
#[test]
fn the_right_solutions_of_the_worked_class_never_fail() {
    let run = worked_class("right-", "--timeout=1s");
    assert!(matches!(run.code, 0 | 3) && rows(&run).len() == 3, "{}", run.out);
    assert!(rows(&run).iter().all(|row| row["rules"].is_empty()), "{}", run.out);
}

#[test]
fn every_format_gives_the_same_verdicts_and_progress_goes_to_stderr() {
    let folder = class(LAMP, &[("c/a.gct", LAMP), ("c/b<&.gct", WRONG), ("c/c.gct", "step ->")]);
    let grade = |format: &str| {
        let run = folder.gct(&format!("grade --against ref.gct c {PATIENT} --format {format}"));
        assert!(run.code == 1 && run.err.contains("[3/3]") && !run.out.contains("[3/3]"), "{}", run.err);
        run
    };
    let csv = grade("csv");
    assert_eq!(verdicts(&csv), ["c/a.gct pass", "c/b<&.gct fail", "c/c.gct error"]);
    let headings = "file,verdict,errors,warnings,tests_passed,tests,properties_held,properties,equivalence,reason,\
        inputs,rules,student,mark,out_of";
    assert_eq!(csv.out.lines().next(), Some(headings));
    assert_eq!(verdicts(&grade("csv --lang fr")), verdicts(&csv));
    assert_eq!(column(&json(&grade("json").out), "verdict"), "pass fail error");

    let in_table = |run: Run| -> Vec<String> {
        run.out.lines().skip(1).take(3).map(|row| row.split_whitespace().nth(1).unwrap().into()).collect()
    };
    assert_eq!(in_table(grade("text")), ["pass", "fail", "error"]);
    assert_eq!(in_table(grade("text --lang fr")), ["juste", "faux", "erreur"]);

    let xml = grade("junit").out;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let cases =
        cases.map(|it| (it.attribute("name").unwrap(), it.first_element_child().map(|it| it.tag_name().name())));
    assert!(cases.eq([("c/a.gct", None), ("c/b<&.gct", Some("failure")), ("c/c.gct", Some("error"))]), "{xml}");
}

#[test]
fn a_broken_file_does_not_stop_the_class() {
    let folder = class(LAMP, &[("c/broken.gct", "initial step (\n"), ("c/empty.gct", ""), ("c/right.gct", LAMP)]);
    folder.write("c/binary.gct", (0..=255).cycle().take(4000).collect::<Vec<u8>>());
    let run = folder.gct(&format!("grade --against ref.gct c gone.gct {PATIENT} --format csv"));
    let wanted =
        ["c/binary.gct error", "c/broken.gct error", "c/empty.gct error", "c/right.gct pass", "gone.gct error"];
    assert_eq!((verdicts(&run), run.code), (wanted.map(String::from).to_vec(), 1));
    assert!(rows(&run).iter().all(|row| row["reason"].is_empty() == (row["verdict"] == "pass")), "{}", run.out);
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_still_has_its_row() {
    let folder = class(LAMP, &[("c/right.gct", LAMP)]);
    std::os::unix::fs::symlink("nowhere", folder.path("c/link.gct")).unwrap();
    let run = folder.gct(&format!("grade --against ref.gct c {PATIENT} --format csv"));
    assert_eq!(verdicts(&run), ["c/link.gct error", "c/right.gct pass"]);
}

#[test]
fn an_endless_file_does_not_stop_the_class() {
    let reference = "input a\noutput y\ninitial step 0\ntest \"a day\"\nwait 24h\nexpect /y\n";
    let spinning =
        "output y\nvar n : int\nevolution stable limit 2000000000\ninitial step 0\n0 -> 0 when 1 do n := n + 1";
    let blinking = "output y\nvar n : int\ninitial step 0\n0 -> 1 when 10ms/X0 do n := n + 1\nstep 1: y if n < 0\n1 -> 0 when 10ms/X1";
    let folder =
        class(reference, &[("c/blinking.gct", blinking), ("c/hard.gct", HOPELESS), ("c/spinning.gct", spinning)]);
    let run = folder.gct("grade --against ref.gct c --timeout 400ms --format csv");
    assert!(rows(&run).len() == 3 && rows(&run).iter().all(|row| row["verdict"] != "pass"), "{}", run.out);
    assert_eq!(folder.gct("grade --against ref.gct c/hard.gct --timeout 200ms").code, 3);
}

#[test]
fn no_cell_is_a_formula() {
    let reference =
        "input \"=a\"\noutput \"@y\"\ninitial step 0: \"@y\" if \"=a\"\ntest \"=1+1;=2\"\nset \"=a\"\nexpect \"@y\"";
    let folder = class(reference, &[("=x.gct", WRONG), ("+y;@z.gct", "=")]);
    let run = folder.gct(&format!("grade --against ref.gct =x.gct +y;@z.gct {PATIENT} --format csv"));
    assert_eq!(verdicts(&run), ["'=x.gct fail", "'+y;'@z.gct error"]);
    for row in rows(&run) {
        let mut pieces = row.values().flat_map(|cell| cell.split(';'));
        assert!(!pieces.any(|piece| piece.trim_start().starts_with(['=', '+', '-', '@'])), "{row:?}");
    }
}

#[test]
fn exit_codes() {
    let folder = class(LAMP, &[("right.gct", LAMP), ("wrong.gct", WRONG), ("broken.gct", "->")]);
    folder.write("vacuous.gct", format!("{LAMP}assume a . /a\n"));
    for (arguments, code) in [
        ("ref.gct right.gct", 0),
        ("ref.gct right.gct wrong.gct", 1),
        ("ref.gct right.gct broken.gct", 1),
        ("broken.gct right.gct", 1),
        ("vacuous.gct wrong.gct", 1),
        ("missing.gct right.gct", 2),
        ("ref.gct", 2),
    ] {
        assert_eq!(folder.gct(&format!("grade {PATIENT} --against {arguments}")).code, code, "{arguments}");
    }
}

#[test]
fn a_solution_is_not_held_to_the_reference_s_steps_nor_helped_by_its_own_assumptions() {
    let reference = format!("{LAMP}always X0\nalways y = a\ntest \"on\"\nset a\nexpect y . X0\n");
    let renumbered = "input a\noutput y\ninitial step 5\n5 -> 0 when a\nstep 0: y\n0 -> 5 when /a\n";
    let folder = class(&reference, &[("c/a.gct", renumbered), ("c/b.gct", &format!("{WRONG}assume a\n"))]);
    let marks = json(&folder.gct(&format!("grade --against ref.gct c {PATIENT} --format json")).out);
    assert_eq!(column(&marks, "verdict"), "pass fail");
    let properties: Vec<String> = list(&marks).iter().map(|mark| column(&mark["properties"], "verdict")).collect();
    assert_eq!(properties, ["holds", "fails"]);
}

#[test]
fn a_reference_that_anything_equals_is_refused_and_an_unstable_one_is_shown() {
    let unstable = |when: &str| format!("{LAMP}input b\nstep 1\n0 -> 1 when {when}\n1 -> 0 when {when}\n");
    for (reference, code, said) in [
        (LAMP.replace("output", "var"), 1, "has no output"),
        (unstable("1"), 1, "nothing is compared"),
        (unstable("b"), 0, "any behaviour is accepted"),
    ] {
        let folder = class(&reference, &[("a.gct", LAMP)]);
        let run = folder.gct(&format!("grade --against ref.gct a.gct {PATIENT}"));
        assert!(run.code == code && run.err.contains(said) && run.out.is_empty() == (code == 1), "{}", run.err);
        let run = folder.gct(&format!("verify a.gct --against ref.gct {PATIENT}"));
        assert_eq!(run.code, i32::from(said == "nothing is compared"), "{reference}");
        assert!(run.out.contains(said), "{reference}");
    }
    let folder = class(&format!("{}assume /b\n", unstable("b")), &[("a.gct", LAMP)]);
    assert!(!folder.gct(&format!("grade --against ref.gct a.gct {PATIENT}")).err.contains("stab"));
}

fn only_mark(reference: &str, solution: &str, timeout: &str) -> serde_json::Value {
    let folder = class(reference, &[("a.gct", solution)]);
    json(&folder.gct(&format!("grade --against ref.gct a.gct {timeout} --format json")).out)[0].take()
}

#[test]
fn a_test_starts_from_the_reference_s_initial_inputs() {
    let reference = "input a = 1\ninput b\noutput y\ninitial step 0: y if a\ntest \"t\"\nexpect y\n";
    let mark = only_mark(reference, "input a\ninput b = 1\noutput y\ninitial step 0: y if a . /b\n", PATIENT);
    assert_eq!([&mark["verdict"], &mark["tests"][0]["status"]], ["fail", "pass"]);
}

#[test]
fn a_test_that_breaks_the_assumptions_neither_fails_an_equal_solution_nor_counts_as_passed() {
    let reference =
        "input a, b\noutput y\ninitial step 0: y if a . /b\nassume /(a . b)\ntest \"t\"\nset a, b\nexpect /y\n";
    let mark = only_mark(reference, LAMP, PATIENT);
    assert_eq!([&mark["verdict"], &mark["tests"][0]["status"]], ["pass", "inconclusive"]);
}

#[test]
fn a_property_that_is_not_proved_of_the_reference_is_not_handed_on() {
    // It is false, but only after two million scans.
    let counter = "input a\noutput n : int\ninitial step 0: n := n + 1 on ↑a\n";
    let mark = only_mark(&format!("{counter}never n = 1000003\n"), counter, "--timeout 1500ms");
    assert!(mark["verdict"] != "fail" && mark["properties"][0]["verdict"] == "inconclusive", "{mark}");
}
