//! Each warning of `verify`, on a chart that draws it and on a near one that does not.

use super::{PATIENT, column, list, verify};
use crate::command::Folder;

const HEAD: &str = "input a, b\ninput n : int\noutput y\nvar k : int\n";

#[track_caller]
fn draws(rules: &str, chart: &str) {
    assert_eq!(column(&verify(&format!("{HEAD}{chart}"))["warnings"], "rule"), rules, "{chart}");
}

#[test]
fn deadlock() {
    let chart = |wait: &str| format!("initial step 0\n0 -> 1 when ↑a do k := n\nstep 1: y\n1 -> 0 when b . {wait}\n");
    draws("deadlock", &chart("[k * 3 <> 370370367]"));
    draws("", &chart("[n * 3 = 370370367]"));
    draws("", &chart("24h/X1"));
    draws("", &format!("{}step 2\ninitial step 3: k := 0 on ↓b\n3 -> 2 when ↑a\n2 -> 3 when ↓a", chart("k = 0")));
}

#[test]
fn two_grafcets_that_wait_for_each_other() {
    let chart = |released: &str| {
        format!(
            "grafcet A\ninitial step 0\n0 -> 1 when ↑a\nstep 1\n1 -> 0 when X10
             grafcet B\ninitial step 10\n10 -> 11 when ↑b\nstep 11\n11 -> 10 when {released}"
        )
    };
    draws("deadlock", &chart("X0"));
    draws("", &chart("X0 + /b"));
}

#[test]
fn a_last_step_and_a_forced_grafcet_are_no_deadlock() {
    draws("", "initial step 0\n0 -> 1 when a\nstep 1: y");
    draws(
        "",
        "grafcet A\ninitial step 0\n0 -> 1 when b\nstep 1: B{INIT}, k := 0\n1 -> 0 when /b
         grafcet B\ninitial step 10\n10 -> 11 when ↑a do k := n\nstep 11\n11 -> 10 when k = 3",
    );
}

#[test]
fn a_step_that_only_a_forbidden_scan_enters_is_unreachable() {
    // The scan that breaks the assumption takes more rounds than any other, and passes through step 2.
    let chain: String = (2..12).map(|step| format!("step {step}\n{step} -> {} when 1\n", step + 1)).collect();
    let chart = |assumption: &str| {
        format!("initial step 0, 20\n0 -> 2 when ↑a\n{chain}step 12\n12 -> 0 when /a\nassume {assumption}\n")
    };
    draws("unreachable-step", &chart("/(↑a)"));
    draws("", &chart("/(↑b)"));
}

#[test]
fn unreachable_step() {
    let chart = |top: u32| {
        format!(
            "initial step 0: k := k + 1 on ↑a . k < 3\n0 -> 1 when ↑b . k = {top}\nstep 1, 2\n1 -> 2 when 1\n2 -> 0 when /b\n0 -> 0 when ↓b"
        )
    };
    draws("unreachable-step", &chart(4));
    // Step 1 is only ever passed through.
    draws("", &chart(3));
    draws("unreachable-step", &format!("{}\nassume /a", chart(3)));
}

#[test]
fn reactivated_step() {
    let chart = |guard: &str| format!("initial step 0\n0 -> 0, 1 when ↑a . {guard}\nstep 1: y\n1 -> when b");
    draws("reactivated-step", &chart("(/X1 + [n * 3 = 370370367])"));
    draws("", &chart("/X1"));
    // A step that is left as it is entered stays active, by rule 5.
    draws("", &chart("(/X1 + b)"));
}

#[test]
fn no_stable_situation() {
    let chart = "initial step 0\n0 -> 1 when a\nstep 1: y\n1 -> 0 when b\n";
    draws("no-stable-situation", chart);
    draws("", &format!("{chart}assume /(a . b)"));
    draws("", &format!("{chart}evolution scan"));
}

#[test]
fn an_assumption_that_few_values_keep_is_possible() {
    draws("", "initial step 0: y\nassume [n * 3 = 370370367]");
}

#[test]
fn warnings_fail_the_command_only_when_denied() {
    let chart = "initial step 0\n0 -> 1 when a\nstep 1: y\n1 -> 0 when b\n";
    let folder = Folder::with(&[("chart.gct", chart)]);
    let run = |options: &str| folder.gct(&format!("verify chart.gct {PATIENT}{options}"));
    assert_eq!([run("").code, run(" --deny warnings").code], [0, 1]);
    let allowed = run(" --deny warnings --allow no-stable-situation");
    assert!(allowed.code == 0 && !allowed.out.contains("no-stable-situation"), "{}", allowed.out);
    assert_eq!(list(&verify(chart)["warnings"][0]["trace"]).len(), 1);
}
