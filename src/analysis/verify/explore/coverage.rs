//! The coverage metric: whether a state shows something that no run has shown, and so is worth starting from.
//!
//! It counts each grafcet's situation, each variable's value, and how near each goal is. For the goal
//! `X3 . [n > 100]`, a state is new if it makes other parts true, or halves the distance from `n` to 100.
//!
//! With a plant, random runs must get far with no solver's help. So the situation of all the grafcets
//! together counts too, and the many values of a measure that `pre` scales do not.

use crate::analysis::verify::encode::{Interval, Ranges};
use crate::analysis::verify::engine::GoalId;
use crate::analysis::verify::problem::{Goal, Problem};
use crate::analysis::verify::run::Run;
use crate::base::id::TiVec;
use crate::front::chart::{Chart, Expr, PartLine, Role, VarId, Variable};
use crate::run::sim::{Machine, Simulator};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::{BuildHasher, Hash};
use std::ops::RangeInclusive;

/// The most parts of one goal that are watched, and the most goals at a time.
const MOST_PARTS: usize = 12;
const MOST_GOALS: usize = 8;
/// Bounds the memory: past this many, nothing is new.
const MOST_SEEN: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gain {
    None,
    /// Of the charts' steps or variables.
    State,
    /// Of the parts of this goal.
    Goal(GoalId),
}

pub(super) struct Coverage<'p> {
    problem: &'p Problem<'p>,
    seen: FxHashSet<u64>,
    /// Each of these values counts by itself. Others count by their sign and their length.
    named: RangeInclusive<i32>,
    /// For each goal, the bits and the comparisons that it is made of.
    parts: TiVec<GoalId, Vec<&'p Expr>>,
    /// For each chart, the variables that count only by their sign and their length.
    measures: Vec<Vec<VarId>>,
    /// The least and the most that each variable of each chart has been.
    extremes: Vec<TiVec<VarId, Interval>>,
}

fn add_parts<'p>(chart: &'p Chart, expr: &'p Expr, parts: &mut Vec<&'p Expr>) {
    match expr {
        _ if parts.len() >= MOST_PARTS => {}
        Expr::Not(inner) => add_parts(chart, inner, parts),
        Expr::And(all) | Expr::Or(all) => all.iter().for_each(|operand| add_parts(chart, operand, parts)),
        Expr::Memory(id) => {
            parts.push(expr);
            add_parts(chart, &chart.memories[*id].operand, parts);
        }
        _ => parts.push(expr),
    }
}

fn magnitude(value: i64) -> i64 {
    value.signum() * i64::from(64 - value.unsigned_abs().leading_zeros())
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl<'p> Coverage<'p> {
    /// `integers` are those that the charts name, in order.
    pub fn new(problem: &'p Problem<'p>, integers: &[i32]) -> Self {
        let parts_of = |goal: &'p Goal| {
            let mut parts = Vec::new();
            if let Goal::Observed(condition) = goal {
                add_parts(problem.subject(), condition, &mut parts);
            }
            parts
        };
        let from_zero = |variable: &Variable| Interval { low: variable.initial.min(0), high: variable.initial.max(0) };
        let measures = |chart: &&Chart| {
            let computed = chart.pre.iter().filter_map(PartLine::target);
            computed.filter(|&id| problem.is_timed() && chart.variables[id].is_integer()).collect()
        };
        Coverage {
            problem,
            measures: problem.charts.iter().map(measures).collect(),
            seen: FxHashSet::default(),
            named: integers[0].max(-1 << 16)..=integers[integers.len() - 1].min(1 << 16),
            parts: problem.goals.iter().map(parts_of).collect(),
            extremes: problem.charts.iter().map(|chart| chart.variables.iter().map(from_zero).collect()).collect(),
        }
    }

    /// Records the state.
    pub fn record(&mut self, run: &Run, open: &[GoalId]) -> Gain {
        if self.seen.len() > MOST_SEEN {
            return Gain::None;
        }
        let (before, mut situations) = (self.seen.len(), Vec::new());
        for (side, (chart, simulator)) in self.problem.charts.iter().zip(&run.simulators).enumerate() {
            for (id, grafcet) in chart.grafcets.iter_enumerated() {
                let active = grafcet.steps.iter().filter(|&&step| simulator.situation()[step]);
                situations.push(active.fold(hash((side, id)), |so_far, step| hash((so_far, step))));
            }
            self.note_values(side, simulator);
        }
        self.seen.extend(&situations);
        self.seen.extend(self.problem.is_timed().then(|| hash(&situations)));
        let mut gain = if self.seen.len() > before { Gain::State } else { Gain::None };
        for &goal in open.iter().take(MOST_GOALS) {
            if self.note_parts(goal, run.subject(), &situations) {
                gain = Gain::Goal(goal);
            }
        }
        gain
    }

    /// Each variable's value, and the integers together.
    fn note_values(&mut self, side: usize, simulator: &Simulator) {
        let mut counters = side as u64;
        for (id, variable) in self.problem.charts[side].variables.iter_enumerated() {
            let (value, Interval { low, high }) = (simulator.values()[id], self.extremes[side][id]);
            self.extremes[side][id] = Interval { low: low.min(value), high: high.max(value) };
            match variable.role {
                Role::Input => {}
                _ if self.named.contains(&value) && !self.measures[side].contains(&id) => {
                    self.seen.insert(hash((side, id, value)));
                    counters = if variable.is_integer() { hash((counters, value)) } else { counters };
                }
                _ => _ = self.seen.insert(hash((side, id, "long", magnitude(value.into())))),
            }
        }
        self.seen.insert(counters);
    }

    /// Whether the true parts of a goal are new in some grafcet's situation, or a comparison is newly near or far.
    fn note_parts(&mut self, goal: GoalId, simulator: &Simulator, situations: &[u64]) -> bool {
        let (before, parts) = (self.seen.len(), &self.parts[goal]);
        let truths =
            parts.iter().fold(usize::from(goal) as u64, |so_far, part| so_far << 1 | u64::from(simulator.holds(part)));
        for (index, part) in parts.iter().enumerate() {
            if let Expr::Compare(_, left, right) = part {
                let gap = i64::from(simulator.evaluate(left)) - i64::from(simulator.evaluate(right));
                self.seen.insert(hash((goal, index, truths, magnitude(gap))));
            }
        }
        if !parts.is_empty() {
            self.seen.extend(situations.iter().map(|situation| hash((goal, truths, situation))));
        }
        self.seen.len() > before
    }

    /// Guesses that an integer which has stayed near the charts' constants always will.
    pub fn ranges(&self) -> Ranges {
        let farthest = self.named.start().unsigned_abs().max(self.named.end().unsigned_abs()).min(1 << 12) + 1;
        let guess = |(variable, &Interval { low, high }): (&Variable, &Interval)| {
            (variable.is_integer() && low.unsigned_abs().max(high.unsigned_abs()) <= farthest)
                .then_some(Interval { low, high: high.saturating_add(1) })
        };
        self.problem
            .charts
            .iter()
            .zip(&self.extremes)
            .map(|(chart, all)| chart.variables.iter().zip(all).map(guess).collect())
            .collect()
    }
}
