//! Rewrites the chart's expressions over cells and shared memories.

use super::{ALWAYS, Builder, CellId, Effect, Expr, Instruction, Section, SharedMemoryId};
use crate::base::id::ti_vec;
use crate::front::chart::{self, Comparison, Operation, StepId, Type, Zone};
use std::collections::HashMap;

/// Operations of a chain that one expression may nest: C compilers bound their depth.
const CHAIN: usize = 8;

impl Builder<'_> {
    /// Numbers the delays, then the edges. Equal ones in the charts see the same samples, so they are one.
    pub(super) fn share_memories(&mut self) {
        let written = &self.chart.memories;
        self.memories = ti_vec![(SharedMemoryId::default(), false); written.len()];
        let mut shared = HashMap::new();
        for edges in [false, true] {
            self.tables.delays = self.tables.memories;
            for (id, memory) in written
                .iter_enumerated()
                .filter(|(_, memory)| memory.kind.is_edge() == edges && memory.zone != Zone::Observers)
            {
                let fresh = SharedMemoryId::from(self.tables.memories);
                let number = if memory.zone == Zone::Charts {
                    *shared.entry((memory.kind, &memory.operand)).or_insert(fresh)
                } else {
                    fresh
                };
                self.memories[id] = (number, number == fresh);
                self.tables.memories += usize::from(number == fresh);
            }
        }
    }

    pub(super) fn expr(&mut self, expr: &chart::Expr) -> Expr {
        let chart = self.chart;
        match expr {
            chart::Expr::Bool(value) => Expr::Bool(*value),
            chart::Expr::Int(value) => Expr::Int(*value),
            chart::Expr::Step(id) => Expr::Step(*id),
            chart::Expr::Var(id) => Expr::Cell(self.copies.get(id).copied().unwrap_or(CellId::of(*id))),
            chart::Expr::Memory(id) => Expr::Memory(self.memories[*id].0),
            chart::Expr::Grafcet(id) => self.any_active(expr, &chart.grafcets[*id].name, &chart.grafcets[*id].steps),
            chart::Expr::Macro(id) => self.any_active(expr, &chart.macros[*id].label, &chart.macros[*id].steps),
            chart::Expr::Not(inner) => Expr::Not(self.expr(inner).into()),
            chart::Expr::And(all) => Expr::And(all.iter().map(|factor| self.expr(factor)).collect()),
            chart::Expr::Or(all) => Expr::Or(all.iter().map(|term| self.expr(term)).collect()),
            chart::Expr::Compare(comparison, left, right) => {
                Expr::Compare(*comparison, self.expr(left).into(), self.expr(right).into())
            }
            chart::Expr::Fold(first, rest) => {
                let ty = if matches!(rest[0].0, Operation::Or | Operation::Xor) { Type::Bool } else { Type::Int };
                let (mut result, mut running): (Expr, Option<CellId>) = (self.expr(first), None);
                for (index, chunk) in rest.chunks(CHAIN).enumerate() {
                    if index > 0 {
                        let cell = *running.get_or_insert_with(|| self.cell("partial".into(), ty));
                        self.push(ALWAYS, Effect::Store(cell, std::mem::replace(&mut result, Expr::Cell(cell))), None);
                    }
                    result = Expr::Fold(
                        result.into(),
                        chunk.iter().map(|(operation, operand)| (*operation, self.expr(operand))).collect(),
                    );
                }
                result
            }
        }
    }

    fn any_active(&mut self, group: &chart::Expr, name: &str, steps: &[StepId]) -> Expr {
        if !self.tallies.contains_key(group) {
            let cell = self.cell(format!("active_in_{name}"), Type::Int);
            self.tallies.insert(group.clone(), cell);
            for &step in steps {
                self.tables.steps[step][Section::Tally as usize].push(Instruction {
                    when: ALWAYS,
                    effect: Effect::Tally(cell),
                    comment: None,
                });
            }
        }
        Expr::Compare(Comparison::Unequal, Expr::Cell(self.tallies[group]).into(), Expr::Int(0).into())
    }
}
