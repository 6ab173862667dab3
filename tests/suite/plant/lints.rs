//! What `check` makes of a plant.

use super::{drill, findings};

fn choice(device: &str, one: &str, other: &str) -> Vec<String> {
    findings(&format!(
        "input p, q, r\noutput A\nplant\n{device}\ninitial step 0: A\n0 -> 1 when {one}\n0 -> 2 when {other}\nstep 1, 2\n\
         1 -> 0 when 1s/X1\n2 -> 0 when 1s/X2\n"
    ))
}

#[test]
fn check_uses_what_the_devices_imply() {
    for (device, one, other, rule) in [
        ("axis d: p, q, r by A", "p", "r", ""),
        ("wheel d: p, _, /q, r by A", "p", "/q", ""),
        ("wheel d: p, _, /q, r by A", "p", "q", "non-exclusive-choice"),
        ("cylinder d: p, q by A", "p", "r", "non-exclusive-choice"),
        ("tank d: p, _, q, r by A", "/p", "r", ""),
        ("tank d: /p, q, r by A", "p", "r", ""),
        ("tank d: p, q, r by A", "p", "r", "non-exclusive-choice"),
    ] {
        let rules: Vec<String> =
            choice(device, one, other).iter().map(|it| it.split(':').next().unwrap().into()).collect();
        assert_eq!(rules.concat(), rule, "{device}: {one}, {other}");
    }
    assert_eq!(choice("axis d: p, q, r by A", "p . q", "r"), ["dead-transition:6"]);
}

#[test]
fn a_plant_raises_no_false_alarm() {
    assert_eq!(findings(&drill()), [""; 0]);
    let chart = "input go, jam, seen, spare, a0, a1, hot\noutput A\nvar warm\nconst T = 2s\nplant\n warm := T/A\n hot := warm\n\
                 cylinder d: a0, spare, a1 by A . /jam\nassume /go + warm\neventually X0 when seen\n\
                 initial step 0: A\n0 -> 1 when go\nstep 1\n1 -> 0 when /go\n";
    assert_eq!(findings(chart), [""; 0]);
}

#[test]
fn an_order_that_nothing_gives_is_reported() {
    assert_eq!(findings(&drill().replace("step 4: FREE", "step 4")), ["unused-variable:2"]);
    let misspelt = "plant\n cylinder d: a0, a1 by PUHS\ninitial step 0\n0 -> 1 when a0\nstep 1: PUSH\n1 -> 0 when a1\n";
    assert_eq!(findings(misspelt), ["unused-variable:2"]);
}

#[test]
fn the_walk_shows_only_conflicts_that_the_plant_allows() {
    let chart = |time: &str| {
        format!(
            "input a1, b1\noutput A\nvar n : int\nplant\n cylinder a: _, a1 by A in 1s\n cylinder b: _, b1 by A in {time}\n\
             grafcet G\ninitial step 0: A\n0 -> 1 when a1 do n := 1\nstep 1: A\n1 -> 0 when /a1\n\
             grafcet H\ninitial step 2\n2 -> 3 when b1 do n := 2\nstep 3\n3 -> 2 when /b1\n"
        )
    };
    assert_eq!(findings(&chart("2s")), [""; 0]);
    assert!(findings(&chart("1s")).concat().starts_with("write-conflict"));
}
