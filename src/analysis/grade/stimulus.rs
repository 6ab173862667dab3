//! Chooses what an operator does next to the inputs that the plant leaves free.
//!
//! Inputs drawn at random would seldom clear `0 -> 1 when start . part . home`. So the operator mostly meets a
//! condition that the chart is waiting for, and sometimes all of it but one input, which shows a forgotten factor.

use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, Expr, MemoryKind, Role, VarId};
use crate::run::sim::{Machine, Simulator};
use fastrand::Rng;
use rustc_hash::FxHashMap;

pub(super) type Settings = Vec<(VarId, i32)>;

pub(super) struct Operator<'c> {
    chart: &'c Chart,
    pub random: Rng,
    free: Vec<VarId>,
    pub is_free: TiVec<VarId, bool>,
    /// The inputs that this operator lets go of after a moment, as one does a button.
    buttons: Vec<VarId>,
    /// The integers that the chart names.
    integers: Vec<i32>,
    /// How often each condition was aimed at.
    aims: FxHashMap<&'c Expr, u32>,
}

impl<'c> Operator<'c> {
    pub fn new(chart: &'c Chart, mut random: Rng) -> Self {
        let mut is_free: TiVec<VarId, bool> = ti_vec![false; chart.variables.len()];
        chart.with_role(Role::Input).for_each(|id| is_free[id] = true);
        chart.plant.written().for_each(|id| is_free[id] = false);
        let free: Vec<VarId> = is_free.keys().filter(|&id| is_free[id]).collect();
        let buttons = free.iter().copied().filter(|_| random.u8(..3) > 0).collect();
        let mut integers = vec![0, 1];
        for expr in chart.behaviour_expressions().chain(chart.properties.iter().map(|it| &it.condition)) {
            expr.each_leaf(&mut |leaf| integers.extend(leaf.constant_integer()));
        }
        Operator { chart, random, free, is_free, buttons, integers, aims: FxHashMap::default() }
    }

    pub fn act(&mut self, simulator: &Simulator) -> Settings {
        let mut settings = if self.random.u8(..4) > 0 { self.aim(simulator) } else { Vec::new() };
        if settings.is_empty() {
            let count = [1, 1, 1, 2][self.random.usize(..4)];
            return self.change_some(count, simulator);
        }
        if settings.len() > 1 && self.random.u8(..3) == 0 {
            let spoiled = self.random.usize(..settings.len());
            settings[spoiled].1 = self.other_than(settings[spoiled]);
        }
        settings
    }

    /// Puts back the buttons among `settings`.
    pub fn release(&self, settings: &Settings) -> Settings {
        let pressed = settings.iter().map(|&(id, _)| id).filter(|id| self.buttons.contains(id));
        pressed.map(|id| (id, self.chart.variables[id].initial)).collect()
    }

    /// Changes inputs that a broken assumption reads, so that it may hold.
    pub fn mend(&mut self, assumption: &Expr, simulator: &Simulator, settings: &mut Settings) {
        self.meet(assumption, true, simulator, settings);
    }

    fn change_some(&mut self, count: usize, simulator: &Simulator) -> Settings {
        let chosen = self.random.choose_multiple(self.free.iter().copied(), count);
        chosen.into_iter().map(|id| (id, self.other_than((id, simulator.values()[id])))).collect()
    }

    fn other_than(&mut self, (input, value): (VarId, i32)) -> i32 {
        if !self.chart.variables[input].is_integer() {
            return 1 - value;
        }
        self.integers[self.random.usize(..self.integers.len())].wrapping_add(self.random.i32(-1..=1))
    }

    /// At one of the conditions that the active steps wait for. Those that were least aimed at come first.
    fn aim(&mut self, simulator: &Simulator) -> Settings {
        let (chart, active) = (self.chart, simulator.situation());
        let enabled = chart.transitions.iter().filter(|it| it.from.iter().all(|&step| active[step]));
        let mut conditions: Vec<&Expr> = enabled.map(|it| &it.receptivity).collect();
        for step in simulator.active().iter().map(|&step| &chart.steps[step]) {
            conditions.extend(step.continuous.iter().map(|action| &action.condition));
            conditions.extend(step.on_event.iter().map(|(event, _)| event));
        }
        self.random.shuffle(&mut conditions);
        conditions.sort_by_key(|it| self.aims.get(it).copied().unwrap_or(0));
        for condition in conditions {
            let mut settings = Vec::new();
            self.meet(condition, !simulator.holds(condition), simulator, &mut settings);
            if settings.iter().any(|&(id, value)| simulator.values()[id] != value) {
                *self.aims.entry(condition).or_default() += 1;
                return settings;
            }
        }
        Vec::new()
    }

    /// Adds settings that bring `expr` nearer to being `wanted`.
    fn meet(&mut self, expr: &Expr, wanted: bool, simulator: &Simulator, settings: &mut Settings) {
        match expr {
            Expr::Var(id) if self.is_free[*id] => settings.push((*id, wanted.into())),
            Expr::Not(inner) => self.meet(inner, !wanted, simulator, settings),
            Expr::And(all) | Expr::Or(all) if matches!(expr, Expr::And(_)) == wanted => {
                all.iter().for_each(|operand| self.meet(operand, wanted, simulator, settings));
            }
            Expr::And(any) | Expr::Or(any) => {
                if let Some(operand) = self.random.choice(any) {
                    self.meet(operand, wanted, simulator, settings);
                }
            }
            Expr::Memory(id) => {
                let memory = &self.chart.memories[*id];
                match memory.kind {
                    MemoryKind::Delay { .. } => self.meet(&memory.operand, wanted, simulator, settings),
                    // The edge comes at this change, or at the next.
                    _ if wanted => self.meet(&memory.operand, !simulator.holds(&memory.operand), simulator, settings),
                    _ => {}
                }
            }
            Expr::Compare(comparison, left, right) => {
                for (side, other, comparison) in [(left, right, *comparison), (right, left, comparison.mirrored())] {
                    let Expr::Var(id) = **side else { continue };
                    let bound = simulator.evaluate(other);
                    let fits = |&value: &i32| self.chart.variables[id].is_integer() || matches!(value, 0 | 1);
                    let mut near = [0, 1, -1].map(|step| bound.wrapping_add(step)).into_iter().filter(fits);
                    let value = near.find(|&value| self.is_free[id] && comparison.holds(value, bound) == wanted);
                    if let Some(value) = value {
                        return settings.push((id, value));
                    }
                }
                self.disturb(expr, simulator, settings);
            }
            _ => self.disturb(expr, simulator, settings),
        }
    }

    /// For arithmetic and `xor`: changes one of the inputs that it reads, and hopes.
    fn disturb(&mut self, expr: &Expr, simulator: &Simulator, settings: &mut Settings) {
        let mut read = Vec::new();
        expr.each_leaf(&mut |leaf| read.extend(if let Expr::Var(id) = *leaf { Some(id) } else { None }));
        read.retain(|&id| self.is_free[id]);
        if let Some(input) = self.random.choice(read) {
            let set = settings.iter().rfind(|(id, _)| *id == input).copied();
            settings.push((input, self.other_than(set.unwrap_or((input, simulator.values()[input])))));
        }
    }
}
