//! The plant in every command but `verify` and `grade`.

mod generated;
mod language;
mod lints;
mod running;

use crate::command::{Folder, Run};

pub const DECLARATIONS: &str = "input  dcy, a0, a1, h, b\noutput CLAMP, FREE, DOWN, UP\n";
pub const PLANT: &str =
    "plant\n  cylinder clamp: a0, a1 by CLAMP, FREE\n  axis     drill: h, b   by DOWN, UP in 1s..3s\n";
/// From `dcy`, a cycle takes 1 s, 2 s, 2 s and 1 s.
pub const CYCLE: &str = "initial step 0\n0 -> 1 when ↑dcy . a0 . h\nstep 1: CLAMP\n1 -> 2 when a1\nstep 2: DOWN\n\
                         2 -> 3 when b\nstep 3: UP\n3 -> 4 when h\nstep 4: FREE\n4 -> 0 when a0\n";

pub fn drill() -> String {
    [DECLARATIONS, PLANT, CYCLE].concat()
}

fn run(command: &str, chart: &str) -> Run {
    Folder::with(&[("chart.gct", chart)]).gct(&format!("{command} chart.gct"))
}

/// The rule and the line of each finding of `check`.
fn findings(chart: &str) -> Vec<String> {
    let report: serde_json::Value = serde_json::from_str(&run("check --format json", chart).out).unwrap();
    report.as_array().unwrap().iter().map(|it| format!("{}:{}", it["rule"].as_str().unwrap(), it["line"])).collect()
}
