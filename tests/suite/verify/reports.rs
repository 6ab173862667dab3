//! What `verify` prints, and its exit codes.

use super::claims::{Claimed, HOPELESS};
use super::{PATIENT, column, json, list};
use crate::command::Folder;
use crate::support::random::Options;

const DOOR: &str = "input push, shut\noutput OPEN, CLOSE\ninitial step 0\n0 -> 1 when ↑push\nstep 1: OPEN
1 -> 2 when 2s/X1\nstep 2: CLOSE\n2 -> 0 when shut\nnever OPEN . CLOSE\nnever CLOSE . push\nreachable X1 . X2\n";

fn door(options: &str) -> crate::command::Run {
    Folder::with(&[("door.gct", DOOR)]).gct(&format!("verify door.gct {PATIENT}{options}"))
}

#[track_caller]
fn assert_says(text: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert!(text.contains(piece), "no `{piece}` in:\n{text}"));
}

#[test]
fn a_counterexample_is_told_in_both_languages() {
    let (english, french) = (door(""), door(" --lang fr"));
    assert_eq!((english.code, french.code), (1, 1));
    assert_says(&english.out, &["door.gct:10: never CLOSE . push", "push = 1", "at 2010 ms", "1 proved, 2 refuted"]);
    assert_says(&french.out, &["prouvé", "ÉCHEC", "étapes", "à 2010 ms", "aucune suite d'entrées"]);
}

#[test]
fn json_keeps_its_fields() {
    let report = json(&door(" --format json --lang fr").out);
    let keys = |value: &serde_json::Value| {
        let mut keys: Vec<String> = value.as_object().unwrap().keys().cloned().collect();
        keys.sort();
        keys.join(" ")
    };
    assert_eq!(keys(&report), "against errors file notes properties stability verdict warnings");
    assert_eq!(keys(&report["properties"][1]), "depth line message property trace verdict");
    assert_eq!(keys(&report["properties"][1]["trace"][0]), "inputs steps time");
    assert_eq!(column(&report["properties"], "verdict"), "holds fails fails");
}

#[test]
fn junit_has_a_case_for_each_property() {
    let xml = door(" --format junit").out;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let failed: Vec<bool> = cases.map(|case| case.children().any(|it| it.has_tag_name("failure"))).collect();
    assert_eq!(failed, [false, true, true]);
}

#[test]
fn the_trace_has_the_time_and_the_inputs_and_never_replaces_a_chart() {
    let folder = Folder::with(&[("door.gct", DOOR)]);
    assert_eq!(folder.gct(&format!("verify door.gct {PATIENT} --trace t.csv")).code, 1);
    assert!(folder.read("t.csv").starts_with("time,push,shut\n"));
    assert!(folder.gct("sim door.gct t.csv --per-row --format csv").out.ends_with("2010,2,0,1\n"));
    assert_eq!(folder.gct(&format!("verify door.gct {PATIENT} --trace door.gct")).code, 2);
    assert_eq!(folder.read("door.gct"), DOOR);
}

#[test]
fn running_out_of_time_is_inconclusive() {
    let folder = Folder::with(&[("hard.gct", HOPELESS), ("off.gct", "input a\noutput y\ninitial step 0")]);
    for arguments in ["hard.gct", "hard.gct --against off.gct"] {
        let run = folder.gct(&format!("verify {arguments} --timeout 300ms --format json"));
        let report = json(&run.out);
        assert!(run.code == 3 && report["verdict"] == "inconclusive", "{report}");
        assert!(report["properties"][0]["depth"].is_u64(), "{report}");
    }
}

/// The time runs out in the middle of a long question: a solver that does not stop hangs this test.
#[test]
fn a_timeout_stops_the_solver() {
    let chart = Claimed::new(24, &Options::default()).source();
    let folder = Folder::with(&[("hard.gct", &chart)]);
    for timeout in ["300ms", "600ms"] {
        let run = folder.gct(&format!("verify hard.gct --timeout {timeout} --format json"));
        assert!(matches!(run.code, 0 | 1 | 3), "{}", run.err);
        assert_eq!(list(&json(&run.out)["properties"]).len(), 4);
    }
}

#[test]
fn errors_and_missing_files() {
    let folder = Folder::with(&[("door.gct", DOOR), ("bad.gct", "initial step 0\n0 -> 1 when a\n")]);
    for (arguments, code) in [
        ("bad.gct", 1),
        ("door.gct --against bad.gct", 1),
        ("missing.gct", 2),
        ("door.gct --against missing.gct", 2),
        ("door.gct --timeout soon", 2),
    ] {
        assert_eq!(folder.gct(&format!("verify {arguments}")).code, code, "{arguments}");
    }
    assert_eq!(column(&json(&folder.gct("verify bad.gct --format json").out)["errors"], "rule"), "unknown-step");
}

#[test]
fn the_tsx47_profile_adds_its_run_time_limits() {
    let loops = |count: usize, exits: usize| {
        let one = |step: usize| {
            let exits: String =
                (0..exits).map(|exit| format!("{step} -> when ↓a{step} . [n - 1 = {exit}]\n")).collect();
            format!("step {step}\n-> {step} when ↑a{step} . /X{step}\n{exits}")
        };
        format!("initial step 0\n{}", (1..=count).map(one).collect::<String>())
    };
    // Step 0 is active too, and a source transition is always enabled.
    for (chart, verdicts) in [
        (loops(15, 0), "holds holds"),
        (loops(16, 0), "fails holds"),
        (loops(6, 3), "holds holds"),
        (loops(5, 4), "holds fails"),
    ] {
        let run =
            Folder::with(&[("c.gct", &chart)]).gct(&format!("verify c.gct --profile tsx47 --format json {PATIENT}"));
        assert_eq!(column(&json(&run.out)["properties"], "verdict"), verdicts, "{chart}{}", run.out);
    }
}

#[test]
fn a_fault_that_needs_a_late_scan_says_so() {
    let start = "input a\noutput y\ninitial step 0\n0 -> 1 when ↑a\nstep 1: y\n";
    let halves =
        |second: &str| format!("{start}1 -> 2 when 2s/X1\nstep 2: y\n2 -> 0 when {second}/X2\nnever 5001ms/y\n");
    let whole = format!("{start}1 -> 0 when 5s/X1\n");
    let folder = Folder::with(&[("ref.gct", &whole), ("same.gct", &halves("3s")), ("long.gct", &halves("4s"))]);
    let verify = |arguments: &str| folder.gct(&format!("verify {arguments} {PATIENT}")).out;
    assert_says(&verify("same.gct --against ref.gct"), &["FAILS", "late scan: a delay ends at 2010 ms"]);
    assert_says(&verify("same.gct --against ref.gct --format json"), &["(after a late scan)"]);
    assert_says(&verify("same.gct"), &["FAILS", "late scan"]);
    let long = verify("long.gct --against ref.gct");
    assert!(long.contains("FAILS") && !long.contains("late scan"), "{long}");
}

#[test]
fn a_trace_that_one_chart_cannot_run_comes_with_a_remark() {
    let folder = Folder::with(&[
        ("lamp.gct", "input a\noutput y\ninitial step 0: y if a\n"),
        ("keyed.gct", "input a, key\noutput y\ninitial step 0: y if a . /key\n"),
    ]);
    for pair in ["lamp.gct --against keyed.gct", "keyed.gct --against lamp.gct"] {
        let run = folder.gct(&format!("verify {pair} {PATIENT} --trace t.csv"));
        assert!(run.err.lines().count() == 1 && run.err.contains("lamp.gct lacks: key;"), "{}", run.err);
        assert_eq!(folder.gct(&format!("verify {pair} {PATIENT}")).err, "");
    }
}
