//! `test` and `sim`.

use super::{CYCLE, DECLARATIONS, PLANT, drill, run};
use crate::command::Folder;
use serde_json::Value;

/// `pass`, or the time and the message of the failure.
fn outcome(chart: &str) -> String {
    let report: Value = serde_json::from_str(&run("test --format json", chart).out).unwrap();
    if report[0]["status"] == "pass" {
        "pass".into()
    } else {
        format!("{}: {}", report[0]["time"], report[0]["message"])
    }
}

#[track_caller]
fn fails(chart: &str, time: u64, words: &str) {
    let outcome = outcome(chart);
    assert!(outcome.starts_with(&format!("{time}: ")) && outcome.contains(words), "{outcome}");
}

#[test]
fn a_test_sees_the_sensors_move() {
    let test = "test\n expect a0 . h\n set dcy\n wait 90ms\n expect a0\n wait 10ms\n expect /a0 . /a1\n\
                wait until X2 within 900ms\n expect a1\n wait 1990ms\n expect X2\n wait 10ms\n expect X3 . b\n wait until X0\n";
    assert_eq!(outcome(&(drill() + test)), "pass");
    fails(&(drill() + &test.replace("900ms", "899ms")), 1009, "after a wait of 899ms");
}

#[test]
fn wait_until_takes_no_time_if_it_is_true_and_gives_up_after_an_hour() {
    fails(&(drill() + "test\n wait until X0\n expect 0\n"), 0, "false");
    fails(&(drill() + "test\n wait until X1\n"), 3_600_000, "after a wait of 1h");
    // A scan for each period would be 200 million.
    assert_eq!(outcome("initial step 0\n0 -> 1 when T#23d/X0\nstep 1\ntest\n wait until X1 within T#24d\n"), "pass");
}

#[test]
fn each_wait_for_an_edge_takes_a_new_one() {
    let chart = "input cam\noutput M\nplant\n wheel table: cam by M in 2s\ninitial step 0: M\ntest\n";
    fails(&format!("{chart} wait until ↑cam\n wait until ↑cam\n wait until cam\n expect 0\n"), 4000, "false");
}

#[test]
fn what_a_test_sets_is_off_from_its_start() {
    let stuck = drill() + "test\n expect h . /a0\n set a0\n set dcy\n wait until X2 within 1min\n";
    fails(&stuck, 60_020, "still false");
    assert!(run("test", &stuck).out.contains("sets one of their sensors: clamp"));
    let oven = "input hot\noutput HEAT\nplant\n hot := 20s/HEAT\ninitial step 0: HEAT\n0 -> 1 when hot\nstep 1\ntest\n";
    assert_eq!(outcome(&format!("{oven} wait until X1 within 20s10ms\n")), "pass");
    assert_eq!(outcome(&format!("{oven} wait 1min\n expect X0\n set hot\n expect X1\n")), "pass");
}

#[test]
fn a_bounded_eventually_is_watched() {
    let with = |line: &str| format!("{}{line}\ntest\n set dcy\n wait 1min\n", drill());
    assert_eq!(outcome(&with("eventually X0 when X1 within 6s")), "pass");
    fails(&with("eventually X0 when X1 within 5995ms"), 6005, "since 10 ms");
    fails(&with("eventually X1 within 30s"), 31_010, "since 1010 ms");
    assert_eq!(outcome(&with("eventually X1")), "pass");
    // Nothing is late because of the period.
    let chain = "initial step 0\n0 -> 1 when 25ms/X0\nstep 1\n1 -> 2 when 25ms/X1\nstep 2\n";
    assert_eq!(outcome(&format!("{chain}eventually X2 within 50ms\ntest\n wait 1s\n")), "pass");
    fails(&format!("{chain}eventually X2 within 49ms\ntest\n wait 1s\n"), 49, "since 0 ms");
}

#[test]
fn a_file_of_tests_lends_its_plant_or_leaves_the_chart_its_own() {
    let test = "test\n set dcy\n wait until DOWN within 1s\n";
    let own_variable =
        format!("{DECLARATIONS}var n : int\n{PLANT}  n := n + 1 if ↑a1\n{CYCLE}{test} wait 1s\n expect n = 1\n");
    let slow = drill().replace("FREE\n  axis", "FREE in 5s\n  axis");
    let bare = [DECLARATIONS, "var n\n", CYCLE].concat();
    for (chart, tests, code) in [
        (&bare, own_variable.as_str(), 0),
        (&slow, &own_variable, 0),
        (&own_variable, &own_variable, 0),
        (&drill(), test, 0),
        (&slow, test, 1),
        (&bare, test, 1),
    ] {
        let run = Folder::with(&[("a.gct", chart), ("b.gct", tests)]).gct("test a.gct --tests b.gct");
        assert!(
            run.code == code && !run.out.contains("lacks") && !run.out.contains("ERROR"),
            "{chart}{tests}{}",
            run.out
        );
    }
}

fn sim(options: &str) -> crate::command::Run {
    let (start, stuck) = ("time,dcy\n0,0\n10,1\n", "time,dcy,b\n0,0,0\n10,1,0\n");
    let chart = drill().replace("plant\n", "var holes : int\nplant\n  holes := holes + 1 if ↑b\n");
    Folder::with(&[("drill.gct", &chart), ("start.csv", start), ("stuck.csv", stuck)])
        .gct(&format!("sim drill.gct {options}"))
}

#[test]
fn sim_moves_the_sensors_that_have_no_column() {
    let whole = "time,steps,CLAMP,FREE,DOWN,UP\n0,0,0,0,0,0\n10,1,1,0,0,0\n1010,2,0,0,1,0\n3010,3,0,0,0,1\n5010,4,0,1,0,0\n6010,0,0,0,0,0\n";
    assert_eq!(sim("start.csv --until 1min --format csv").out, whole);
    assert_eq!(sim("stuck.csv --until 1min --format csv --show a0,h,steps").out, "time,a0,h,steps\n0,1,0,0\n");
    let table = sim("start.csv --until 1min").out;
    assert!(table.contains("holes") && table.contains(" 1210 "), "{table}");
}

#[test]
fn show_chooses_the_columns_and_the_rows_of_every_format() {
    let shown = |format: &str| sim(&format!("start.csv --until 1min --show b,holes --show X4 --format {format}")).out;
    assert_eq!(shown("csv"), "time,b,holes,X4\n0,0,0,0\n3010,1,1,0\n3210,0,1,0\n5010,0,1,1\n6010,0,1,0\n");
    assert_eq!(shown("table").lines().count(), 6);
    for text in ["table", "vcd", "svg"].map(shown) {
        assert!(
            text.contains("holes") && text.contains("X4") && !text.contains("dcy") && !text.contains("X3"),
            "{text}"
        );
    }
    let slip = sim("--show steps,Down");
    assert!(slip.code == 2 && slip.out.is_empty() && slip.err.contains("did you mean `DOWN`?"), "{}", slip.err);
}

#[test]
fn each_kind_of_device_moves_as_the_manual_says() {
    for (device, rows) in [
        // The order is given from 0 to 1.5 s.
        ("axis d: p, q, r by A", "0,1,0,0 100,0,0,0 1000,0,1,0 1100,0,0,0"),
        ("cylinder d: p, q, r by A, B", "0,1,0,0 100,0,0,0 1000,0,1,0 1100,0,0,0 2000,0,0,1"),
        ("cylinder d: p, _, r by A", "0,1,0,0 100,0,0,0 3000,1,0,0"),
        ("wheel d: p, q by A in 500ms from q", "0,0,1,0 50,0,0,0 500,1,0,0 550,0,0,0 1000,0,1,0 1050,0,0,0 1500,1,0,0"),
        ("tank d: /p, q, r by A in 600ms", "0,1,0,0 600,0,0,0 1200,0,1,0"),
        ("tank d: p\u{305}, q by A", "0,1,0,0 1000,0,0,0"),
        ("tank d: p, q, r by B, A from r", "0,1,1,1 1000,1,1,0"),
    ] {
        let chart = format!("input p, q, r\noutput A, B\nplant\n{device}\ninitial step 0: A for 1500ms\n");
        let out = run("sim --format csv --show p,q,r", &chart).out;
        assert_eq!(out.lines().skip(1).collect::<Vec<_>>().join(" "), rows, "{device}");
    }
}
