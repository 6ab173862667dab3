//! Cases whose verdicts follow from the manual by a short argument. They hold the brute force to account too.

use super::judge::{judge_comparison, judge_properties};

/// Each property comes after its verdict.
#[track_caller]
fn expect(machine: &str, claims: &[(&str, &str)]) {
    let properties: String = claims.iter().map(|(_, property)| format!("{property}\n")).collect();
    let verdicts = judge_properties(&format!("{machine}\n{properties}")).unwrap_or_else(|fault| panic!("{fault}"));
    for ((expected, property), verdict) in claims.iter().zip(verdicts) {
        assert!(verdict.contains(expected), "`{property}`: {verdict}");
    }
}

/// Goes out while `push` is held, and back otherwise.
fn jogged(device: &str) -> String {
    format!("input push, a0, a1\noutput OUT, IN\ninitial step 0: OUT if push, IN if /push\nplant\n{device}")
}

#[test]
fn a_travel_takes_its_time_unless_it_was_turned_round() {
    let once = "input a0, a1\noutput OUT\ninitial step 0: OUT\nplant\naxis A: a0, a1 by OUT in 3ms..5ms";
    expect(
        once,
        &[
            ("holds", "never a1 . /(3ms/OUT)"),
            ("fails", "never a1 . /(4ms/OUT)"),
            ("holds", "never a0 . 6ms/OUT"),
            ("holds", "reachable a0 . 5ms/OUT"),
            ("holds", "eventually a1 within 5ms"),
            ("fails", "eventually a1 within 4ms"),
        ],
    );
    expect(
        &jogged("axis A: a0, a1 by OUT, IN in 3ms..5ms"),
        &[
            ("fails", "never ↑a1 . OUT . /(1ms/OUT)"),
            ("holds", "never ↑a1 . ↓a0"),
            ("holds", "eventually a1 + IN when OUT within 5ms"),
            ("fails (Loop)", "eventually a0 + a1"),
        ],
    );
}

#[test]
fn a_device_that_is_pushed_against_its_end_is_at_rest_again() {
    // A pulse of 1 ms, in which the rod does not leave `a0`; then it is pushed back, and sent out again.
    for (pushed_ms, verdict) in [(4, "fails"), (5, "holds")] {
        let chart = format!(
            "input a0, a1\noutput OUT, IN\ninitial step 0: OUT\n0 -> 1 when 1ms/X0 . a0\nstep 1: IN\n\
             1 -> 2 when {pushed_ms}ms/X1\nstep 2: OUT\nplant\naxis A: a0, a1 by OUT, IN in 3ms..5ms"
        );
        expect(&chart, &[(verdict, "never X2 . a1 . /(3ms/X2)")]);
    }
}

#[test]
fn a_tank_fills_level_by_level_and_a_wheel_comes_round() {
    let driven = |device: &str| format!("input a, b\noutput ON\ninitial step 0: ON\nplant\n{device}");
    let tank = [
        ("holds", "never a . b"),
        ("holds", "never b . /(6ms/ON)"),
        ("holds", "eventually b within 9ms"),
        ("fails", "eventually b within 8ms"),
        ("fails (Wait)", "eventually a when b"),
    ];
    expect(&driven("tank T: /a, _, b by ON in 2ms..3ms"), &tank);
    let wheel = [
        ("holds", "eventually a when b within 3ms"),
        ("holds", "eventually b when a within 6ms"),
        ("fails", "eventually b when a within 5ms"),
    ];
    expect(&driven("wheel W: a, _, b by ON in 2ms..3ms from b"), &wheel);
}

#[test]
fn an_assumption_may_hurry_the_machine_but_not_stop_it() {
    let chart = "input a0, a1\noutput OUT\ninitial step 0: OUT\n0 -> 1 when a1\nstep 1\nplant\naxis A: a0, a1 by OUT";
    for (rest, verdict) in [
        (" in 1ms..5ms\nassume /(2ms/X0)", "holds"),
        (" in 3ms..5ms\nassume /(2ms/X0)", "DeadEnd"),
        (" in 3ms..5ms\nassume a0", "DeadEnd"),
        ("\nassume /a1", "DeadEnd"),
    ] {
        expect(&format!("{chart}{rest}"), &[(verdict, "eventually X1")]);
    }
}

#[test]
fn a_driven_device_arrives_but_in_no_set_time() {
    let claims = [
        ("holds", "eventually a1 + IN when OUT"),
        ("fails", "eventually a1 + IN when OUT within 30ms"),
        ("fails (Loop)", "eventually a0 + a1"),
        ("fails", "eventually a1"),
    ];
    expect(&jogged("axis A: a0, a1 by OUT, IN"), &claims);
}

#[test]
fn a_valve_remembers_an_order_and_a_motor_does_not() {
    for (kind, verdict) in [("cylinder", "holds"), ("axis", "fails")] {
        let chart = "input a0, a1\noutput OUT, IN\ninitial step 0: OUT for 1ms";
        expect(&format!("{chart}\nplant\n{kind} A: a0, a1 by OUT, IN"), &[(verdict, "eventually a1")]);
    }
}

#[test]
fn a_loop_that_takes_no_time_is_no_counterexample() {
    let chart = "input push\noutput L\ninitial step 0\n0 -> 1 when 3ms/X0\nstep 1: L\n\
                 grafcet GB\ninitial step 10\n10 -> 11 when ↑push\nstep 11\n11 -> 10 when ↓push";
    expect(chart, &[("holds", "eventually L"), ("holds", "eventually L within 3ms")]);
}

#[test]
fn a_change_is_followed_by_a_scan_within_10_ms() {
    // The equation sees the order at the next scan, and its delay starts there.
    let chart = "input hot\noutput HEAT\ninitial step 0: HEAT\nplant\nhot := 2ms/HEAT";
    expect(chart, &[("holds", "eventually hot within 12ms"), ("fails", "eventually hot within 11ms")]);
    expect(chart, &[("holds", "never /hot . 12ms/HEAT"), ("fails", "never /hot . 11ms/HEAT")]);
    let late = format!("timing any\n{chart}");
    expect(&late, &[("fails", "never /hot . 30ms/HEAT"), ("holds", "eventually hot within 12ms")]);
}

#[test]
fn a_run_that_ends_in_debt_fails() {
    let chart = "input push\noutput L\ninitial step 0\n0 -> 1 when 2ms/X0\nstep 1: L\n\
                 grafcet GB\ninitial step 10\n10 -> 11 when push\nstep 11\n11 -> 10 when push";
    expect(chart, &[("fails (Scan)", "eventually L"), ("holds", "eventually L when X1")]);
    expect(&format!("{chart}\nassume /push"), &[("holds", "eventually L")]);
}

#[test]
fn the_next_scan_comes_though_nothing_says_when() {
    // If `go` falls at 4 ms, that scan changes nothing, and no delay is left to call for another.
    let chart = "input go\noutput L\ninitial step 0\npost\nL := 1 if 4ms/X0 . /↓go";
    expect(chart, &[("holds", "eventually L"), ("fails", "eventually L within 50ms")]);
}

#[test]
fn two_delays_make_one_under_prompt_timing_only() {
    let start = "input go\noutput L\ninitial step 0\n0 -> 1 when ↑go\nstep 1: L";
    let two = format!("{start}\n1 -> 2 when 2ms/X1\nstep 2: L\n2 -> 0 when 3ms/X2\n");
    for (timing, verdict) in [("prompt", "against holds"), ("any", "against fails (Scan)")] {
        let one = format!("{start}\n1 -> 0 when 5ms/X1\ntiming {timing}\n");
        assert_eq!(judge_comparison(&two, &one), Ok(vec![verdict.into()]));
    }
}
