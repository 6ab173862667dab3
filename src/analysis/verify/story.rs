//! A counterexample as a reader follows it: the time, what changed, the active steps, what was expected.
//!
//! A [`Story`] is the whole trace and a [`Scene`] is one scan of it, such as "at 10 ms `start` rose,
//! step 1 is active and `motor` is on". Both are data, read from a replay and worded by the caller.

use super::engine::GoalId;
use super::late::late_scan;
use super::problem::{Problem, Row};
use super::run::Run;
use crate::analysis::logic::Budget;
use crate::base::messages::Message;
use crate::base::text::name_key;
use crate::front::chart::{Chart, Role};
use crate::run::sim::{Interrupt, Machine};
use std::collections::HashSet;

pub(crate) struct Story {
    /// The inputs that a trace of it must name.
    pub inputs: Vec<String>,
    pub scenes: Vec<Scene>,
    /// What is wrong at the last scan.
    pub ending: Vec<Message>,
    /// Says so if it would not happen with a scan at the end of each delay.
    pub late_scan: Option<Message>,
}

/// One scan of the chart that is judged.
pub(crate) struct Scene {
    pub time_ms: u64,
    pub inputs: Vec<i32>,
    /// Since the scan before, or from the initial values.
    pub changes: Vec<Reading>,
    /// The steps that were entered and left again.
    pub passed: Vec<String>,
    pub steps: Vec<String>,
    /// Those that are not 0.
    pub outputs: Vec<Reading>,
}

pub(crate) struct Reading {
    pub name: String,
    pub value: i32,
    pub is_integer: bool,
}

pub(super) struct Replay<'p> {
    pub story: Story,
    /// As it stands after the last scan.
    pub run: Run<'p>,
}

/// `rows` reach the goal.
pub(super) fn tell<'p>(problem: &'p Problem<'p>, goal: GoalId, rows: &[Row], interrupt: Interrupt) -> Replay<'p> {
    let (chart, budget) = (problem.subject(), Budget::new(0, &|| false));
    // `gct sim` refuses a column that its chart lacks, so one that only one chart has is left out if it can be.
    let is_named = |&index: &usize| {
        let input = &problem.inputs[index];
        input.ids[..problem.charts.len()].iter().all(Option::is_some)
            || rows.iter().any(|row| row.inputs[index] != input.initial)
    };
    let named: Vec<usize> = (0..problem.inputs.len()).filter(is_named).collect();
    let (mut run, mut before) = (Run::new(problem, &|| false), problem.initial_inputs());
    let scene = |row: &Row| {
        run.scan(row, &budget);
        let simulator = run.subject();
        let old = std::mem::replace(&mut before, row.inputs.clone());
        let changed = problem.inputs.iter().zip(&row.inputs).zip(old).filter(|((_, new), old)| *new != old);
        let outputs = chart.with_role(Role::Output).map(|id| (&chart.variables[id], simulator.values()[id]));
        Scene {
            time_ms: run.time_ms,
            inputs: named.iter().map(|&index| row.inputs[index]).collect(),
            changes: changed
                .map(|((it, &value), _)| Reading { name: it.name.to_owned(), value, is_integer: it.is_integer })
                .collect(),
            passed: simulator.passed().iter().map(|&step| simulator.label(step).to_owned()).collect(),
            steps: simulator.active_steps().map(str::to_owned).collect(),
            outputs: outputs
                .filter(|(_, value)| *value != 0)
                .map(|(it, value)| Reading { name: it.name.clone(), value, is_integer: it.is_integer() })
                .collect(),
        }
    };
    let scenes = rows.iter().map(scene).collect();
    let story = Story {
        inputs: named.iter().map(|&index| problem.inputs[index].name.to_owned()).collect(),
        scenes,
        ending: Vec::new(),
        late_scan: late_scan(problem, &problem.goals[goal], rows, interrupt),
    };
    Replay { story, run }
}

impl Story {
    /// The columns of its trace that `gct sim` refuses on this chart.
    pub fn inputs_unknown_to(&self, chart: &Chart) -> Vec<&str> {
        let known: HashSet<_> = chart.variables.iter().map(|variable| name_key(&variable.name)).collect();
        self.inputs.iter().map(String::as_str).filter(|name| !known.contains(&name_key(name))).collect()
    }

    /// An input file for `gct sim --per-row`.
    pub fn trace(&self) -> Vec<u8> {
        crate::run::trace::writers::inputs_csv(
            &self.inputs,
            self.scenes.iter().map(|scene| (scene.time_ms, &scene.inputs[..])),
        )
    }
}
