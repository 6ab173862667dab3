//! The marks of `gct grade`: several references, names, the number, students, and the plant.

use super::grade::{class, rows};
use super::{PATIENT, column, json, list};
use crate::command::{Folder, Run, gct, root};
use serde_json::Value;

pub(super) const LAMP: &str = "input a\noutput y\ninitial step 0: y if a\n";
const LIGHTS: &str = "output R, G, O\ninitial step 0: R\n0 -> 1 when 5s/X0\nstep 1: G\n1 -> 2 when 4s/X1\nstep 2: O\n\
    2 -> 0 when 1s/X2\n";

/// A file of the drill's class. The verdicts that the names of its solutions give are model-labelled.
pub(super) fn drill(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/drill/{name}.gct"))).unwrap().replace("\r\n", "\n")
}

/// The drill's reference, up to a line that starts so.
fn drill_up_to(line: &str) -> String {
    drill("reference").split(&format!("\n{line}")).next().unwrap().to_owned() + "\n"
}

#[track_caller]
pub(super) fn with(chart: &str, right: &str, wrong: &str) -> String {
    assert!(chart.contains(right), "{right}");
    chart.replace(right, wrong)
}

fn run(references: &[&str], solutions: &[&str], options: &str) -> Run {
    let (folder, mut command) = (Folder::with(&[]), format!("grade c {PATIENT} {options}"));
    for (index, reference) in references.iter().enumerate() {
        folder.write(&format!("ref{index}.gct"), reference);
        command += &format!(" --against ref{index}.gct");
    }
    solutions.iter().enumerate().for_each(|(index, text)| folder.write(&format!("c/{index:02}.gct"), text));
    folder.gct(&command)
}

fn graded(references: &[&str], solutions: &[&str]) -> Value {
    json(&run(references, solutions, "--format json").out)
}

fn marks(reference: &str, solutions: &[impl AsRef<str>]) -> Vec<f64> {
    let solutions: Vec<&str> = solutions.iter().map(AsRef::as_ref).collect();
    list(&graded(&[reference], &solutions)).iter().map(|it| it["mark"].as_f64().unwrap()).collect()
}

#[track_caller]
fn rise_strictly(marks: &[f64]) {
    assert!(marks.windows(2).all(|pair| pair[0] < pair[1]), "{marks:?}");
}

#[test]
fn the_drill_is_marked_as_its_files_are_named() {
    let run = gct(&["grade", "--against=tests/drill/reference.gct", "tests/drill", "--format=json", "--timeout=10min"]);
    let class = json(&run.out);
    assert_eq!((run.code, list(&class).len()), (1, 20));
    for row in list(&class) {
        let (name, mark) = (row["student"].as_str().unwrap(), row["mark"].as_f64().unwrap());
        let (verdict, is_fair) = match name.split('-').next().unwrap() {
            "right" => ("pass", mark == 20.0),
            "blank" => ("fail", mark == 0.0),
            _ => ("fail", 0.0 < mark && mark < 20.0),
        };
        assert!(row["verdict"] == verdict && is_fair && row["out_of"] == 20, "{row}");
        assert_eq!([&row["tests"], &row["properties"], &row["reference_notes"]].map(|it| list(it).len()), [2, 5, 0]);
    }
}

#[test]
fn a_solution_that_equals_any_reference_passes_though_it_fails_a_test_of_the_first() {
    let first = drill("reference") + "test \"held\"\n  set dcy\n  set p\n  expect SERRER\n";
    let (edge, level) = (drill("solutions/other-starts-on-edge"), drill("solutions/right-checks-top"));
    let (checks_top, slow) = (with(&edge, "when a1", "when a1 . h"), with(&edge, "2s/", "3s/"));
    let stops = drill("solutions/wrong-no-return");
    let alone = graded(&[&first], &[&slow]);
    let class = graded(&[&first, &with(&edge, "ROT", "Rot")], &[&checks_top, &level, &slow, &stops]);
    assert_eq!(column(&class, "verdict"), "pass pass fail fail");
    assert!(class[0]["mark"] == 20 && column(&class[0]["tests"], "status") == "pass pass fail", "{}", class[0]);
    assert!(class[0]["notes"].to_string().contains("behaves as ref1.gct"));
    assert!(class[2]["reason"].as_str().unwrap().contains("`MONT`"), "{}", class[2]);
    assert_eq!(class[3]["equivalence"]["property"], "behaves as ref0.gct");
    rise_strictly(&[&alone[0], &class[2]].map(|it| it["mark"].as_f64().unwrap()));
}

#[test]
fn another_reference_is_examined_too() {
    for (other, code, said) in [
        ("input a : int\noutput y\ninitial step 0: y if a > 0\n", 1, "is an integer here"),
        ("input a\ninitial step 0\n", 1, "has no output"),
        ("input a\noutput z\ninitial step 0: z if a\n", 0, "lacks these outputs of the first reference"),
    ] {
        let run = run(&[LAMP, other], &[LAMP], "--format csv");
        assert!(run.code == code && run.err.contains(said), "{}", run.err);
    }
}

#[test]
fn names_are_paired_up_to_case_and_accents_if_only_one_fits() {
    let reference = "input départ, b, B\noutput Y\ninitial step 0: Y if départ . b . /B\n";
    let solutions = ["DEPART . b . /B", "départ . b . /B . /Départ", "DEPART . Depart . b . /B"];
    let solutions = solutions.map(|condition| format!("initial step 0: y if {condition}\n"));
    let class = graded(&[reference], &solutions.each_ref().map(String::as_str));
    assert_eq!(column(&class, "verdict"), "pass fail fail");
    assert!(class[0]["notes"].to_string().contains("`y` → `Y`, `DEPART` → `départ`"), "{}", class[0]);
    let ambiguous = graded(&["input é, è\noutput y\ninitial step 0: y if é . è\n"], &["initial step 0: y if e\n"]);
    assert!(ambiguous[0]["reason"].as_str().unwrap().contains("`e` in this solution, and `é`, `è`"));
}

#[test]
fn a_name_with_no_partner_is_said_first() {
    let said = "names with no partner: `pièce` in this solution, and `p` in the exercise";
    let (reference, solution) = (drill("reference"), drill("solutions/other-name") + "step 9\n");
    assert!(rows(&run(&[&reference], &[&solution], "--format csv"))[0]["reason"].starts_with(said));
    let text = run(&[&reference], &[&solution], "--format text").out;
    assert!(text.contains(&format!("\nc/00.gct\n    {said}\n")), "{text}");
}

#[test]
fn the_later_a_chart_stops_the_higher_its_mark() {
    let right = drill_up_to("plant");
    let stops = ["dcy . p . a0 . h", "a1", "b", "2s/X3", "h", "a0"];
    let mut class = stops.map(|condition| with(&right, &format!("when {condition}\n"), "when 0\n")).to_vec();
    class.extend([with(&right, "2s/", "3s/"), right.clone()]);
    // With tests, with the plant alone, and with neither.
    for reference in [drill("reference"), drill_up_to("never"), right] {
        let marks = marks(&reference, &class);
        rise_strictly(&marks);
        assert_eq!([marks[0], marks[7]], [0.0, 20.0]);
    }
}

#[test]
fn doing_nothing_or_everything_earns_nothing() {
    let all_on = "initial step 0: SERRER, DESSERRER, DESC, MONT, ROT\n";
    assert_eq!(marks(&drill("reference"), &["initial step 0\n", all_on, "step ->"]), [0.0; 3]);
    assert_eq!(marks(LIGHTS, &["initial step 0: R\n", "initial step 0: R, G, O\n"]), [0.0; 2]);
}

#[test]
fn one_slip_leaves_the_rest_of_the_work_its_marks() {
    let (right, counter) = (drill_up_to("plant"), "input a\noutput n : int\ninitial step 0: n := n + 1 on ↑a\n");
    let packer = "input go, cell, out\noutput BELT, PUSH\nvar n : int\ninitial step 0\n0 -> 1 when go do n := 0\n\
        step 1: BELT, n := n + 1 on ↓cell\n1 -> 2 when n >= 2\nstep 2: PUSH\n2 -> 0 when out\n\
        plant\n  wheel belt: _, cell by BELT in 1s\n  cylinder ram: _, out by PUSH in 1s\n";
    for (reference, slip, least) in [
        (drill_up_to("never").as_str(), with(&right, "step 1: SERRER", "step 1"), 12.0),
        (&drill_up_to("never"), right.clone() + "evolution scan\n", 15.0),
        (LIGHTS, with(LIGHTS, "5s", "50s"), 15.0),
        (LIGHTS, with(LIGHTS, "5s", "500ms"), 15.0),
        (LIGHTS, with(LIGHTS, "4s/X1", "1"), 4.0),
        (packer, with(packer, "n >= 2", "n >= 3"), 11.0),
        (counter, with(counter, "+ 1", "+ 2"), 9.0),
    ] {
        let mark = marks(reference, &[&slip])[0];
        assert!(least <= mark && mark <= 19.0, "{mark}:\n{slip}");
    }
}

#[test]
fn the_trial_runs_get_past_a_code_and_a_long_count() {
    let reference = "input k : int\ninput a, b\noutput y, z\nvar n : int\nassume a xor b\ninitial step 0\n\
        0 -> 1 when k = 4321 . b\nstep 1: y, n := n + 1 on ↑a\n1 -> 2 when n >= 30\nstep 2: z\n";
    let slips = [with(reference, "step 1: y,", "step 1:"), with(reference, "step 2: z", "step 2")];
    let marks = marks(reference, &slips);
    assert!(marks.iter().all(|&mark| 0.0 < mark && mark < 19.0), "{marks:?}");
}

#[test]
fn worth_weighs_tests_and_properties() {
    let slip = [with(LIGHTS, "step 2: O", "step 2: O, G")];
    let mark = |broken: u32, kept: u32| {
        marks(&format!("{LIGHTS}never G . O worth {broken}\ntest \"red\" worth {kept}\nexpect R\n"), &slip)[0]
    };
    let (plain, found) = (marks(LIGHTS, &slip)[0], [mark(1, 0), mark(3, 1), mark(1, 1), mark(1, 3), mark(0, 1)]);
    for (found, factor) in found.into_iter().zip([0.5, 0.625, 0.75, 0.875, 1.0]) {
        assert!((found - plain * factor).abs() < 0.011, "{found} is not {factor} of {plain}");
    }
}

#[test]
fn only_a_pass_has_the_whole_of_out_of() {
    let warned = format!("{LAMP}input unread\n");
    let sheet = rows(&run(&[LAMP], &[LAMP, &warned], "--format csv --out-of 2,5 --deny warnings"));
    let cells: Vec<_> = sheet.iter().map(|row| ["verdict", "mark", "out_of"].map(|it| row[it].as_str())).collect();
    assert_eq!(cells, [["pass", "2.5", "2.5"], ["fail", "2.38", "2.5"]]);
    let table = run(&[LAMP], &[LAMP], "--out-of 2.5 --lang fr").out;
    assert!(table.lines().nth(1).unwrap().ends_with("identique     2,5/2,5"), "{table}");
    for bad in ["0", "-3", "1001", "1.234", "nan", "1e2", "", "99999999999"] {
        let run = run(&[LAMP], &[LAMP], &format!("--out-of={bad}"));
        assert!(run.code == 2 && run.err.contains("from 1 to 1000"), "{bad}: {}", run.err);
    }
}

#[test]
fn a_mark_depends_on_neither_the_run_nor_the_rest_of_the_class() {
    let (reference, slip) = (drill_up_to("never"), drill("solutions/wrong-no-part"));
    let alone = marks(&reference, &[&slip])[0];
    assert_eq!(marks(&reference, &[&drill("solutions/wrong-delay"), &slip, &slip])[1..], [alone; 2]);
}

#[test]
fn the_student_comes_from_the_file_or_its_folder() {
    for (arguments, paths, students) in [
        ("c", &["c/ana.gct", "c/ben.v2.gct"][..], "ana|ben.v2"),
        ("c", &["c/ana/press.gct"], "ana"),
        ("c/ana.gct", &["c/ana.gct"], "ana"),
        ("c", &["c/ana/src/press.gct", "c/ben/old.gct", "c/ben/press.gct", "c/cy.gct"], "ana|ben|ben|cy"),
        ("c/ana c/ben", &["c/ana/press.gct", "c/ben/mine.gct"], "ana|ben"),
        ("c/ana/press.gct c/ben/press.gct", &["c/ana/press.gct", "c/ben/press.gct"], "ana|ben"),
        (".", &["c/zip/ana/press.gct", "c/zip/ben/press.gct"], "ana|ben"),
        ("c", &["c/mon/ana.gct", "c/mon/ben.gct", "c/tue/cy.gct", "c/tue/di.gct"], "ana|ben|cy|di"),
        ("c", &["c/Zoé Le_Gall_12345_assignsubmission_file_tp_1.gct"], "Zoé Le_Gall"),
        ("c", &["c/A B_1_assignsubmission_file_/x.gct", "c/C D_22_assignsubmission_file/tp/x.gct"], "A B|C D"),
    ] {
        let folder = class(LAMP, &paths.iter().map(|&path| (path, LAMP)).collect::<Vec<_>>());
        let sheet = rows(&folder.gct(&format!("grade --against ref.gct {arguments} {PATIENT} --format csv")));
        assert_eq!(sheet.iter().map(|row| row["student"].as_str()).collect::<Vec<_>>().join("|"), students);
    }
}

#[test]
fn a_solution_s_own_plant_and_timing_are_ignored() {
    let jammed = "plant\n  axis clamp: a0, a1 by 0\n";
    let [wrong, right] = ["wrong-delay", "right-two-delays"].map(|name| drill(&format!("solutions/{name}")));
    let class = graded(&[&drill("reference")], &[&(wrong + jammed), &(right.clone() + "timing any\n" + jammed)]);
    assert_eq!(column(&class, "verdict"), "fail pass");
    let own_plant = right + "plant" + drill_up_to("never").split("\nplant").nth(1).unwrap();
    assert_eq!(column(&graded(&[&drill_up_to("plant")], &[&own_plant]), "verdict"), "fail");
}

#[test]
fn a_solution_need_not_read_every_sensor_nor_exclude_what_the_plant_does() {
    let reference = "input go, l, m, r\noutput F, B\ninitial step 0: F if go\nplant\n  axis cart: l, m, r by F, B\n";
    let solution = "input go, l, m, r\noutput F, B\ninitial step 0: F if go, B if 0\ngrafcet Watch\ninitial step 1\n\
        1 -> 2 when l\n1 -> 3 when r\nstep 2\nstep 3\n2 -> 1 when /l\n3 -> 1 when /r\n";
    assert_eq!(rows(&run(&[reference], &[solution], "--format csv"))[0]["rules"], "");
}

#[test]
fn every_report_says_under_which_plant_its_verdicts_hold() {
    let (reference, solution) = (drill_up_to("never"), drill_up_to("plant"));
    let conditions = graded(&[&reference], &[&solution])[0]["conditions"].as_str().unwrap().to_owned();
    assert!(conditions.contains("prompt"), "{conditions}");
    for format in ["text", "csv"] {
        let run = run(&[&reference], &[&solution], &format!("--format {format}"));
        assert!(if format == "csv" { run.err } else { run.out }.contains(&conditions), "{format}");
    }
    assert!(graded(&[LAMP], &[LAMP])[0]["conditions"].is_null());
}

#[test]
fn waits_and_responses_are_asked_of_a_solution_or_named_as_left_out() {
    let reference = drill_up_to("never")
        + "eventually MONT when b\neventually h when X4\n\
        test \"waits\"\nset dcy, p\nwait until MONT within 9s\n\
        test \"cut\"\nset dcy, p\nwait until DESC\nwait until X4\nexpect MONT\n";
    let mark = &graded(&[&reference], &[&with(&drill_up_to("plant"), "when 2s/X3", "when 0")])[0];
    assert_eq!([column(&mark["tests"], "status"), column(&mark["properties"], "verdict")], ["fail pass", "fails"]);
    let notes = mark["reference_notes"].to_string();
    assert!(notes.contains("`eventually h when X4` is left out") && notes.contains("`wait until X4` reads"), "{notes}");
}

#[test]
fn a_test_that_sticks_a_sensor_cannot_fail_an_equal_solution() {
    let reference = drill_up_to("never") + "test \"stuck\"\nset dcy, p, h\nset /h\nwait until DESC within 5s\n";
    let mark = &graded(&[&reference], &[&drill("solutions/right-checks-top")])[0];
    assert!(mark["verdict"] == "pass" && mark["mark"] == 20 && mark["tests"][0]["status"] == "inconclusive", "{mark}");
}
