//! Rewrites the chart's expressions over cells and shared memories.

use super::{ALWAYS, Builder, CellId, Effect, Instruction, Section};
use crate::front::chart::{Comparison, Expr, Operation, StepId, Type, Zone};
use std::collections::HashMap;

/// Operations of a chain that one expression may nest: C compilers bound their depth.
const CHAIN: usize = 8;

impl Builder<'_> {
    /// Numbers the delays, then the edges. Equal ones in the charts see the same samples, so they are one.
    pub(super) fn share_memories(&mut self) {
        let written = &self.chart.memories;
        self.memories = vec![(0, false); written.len()];
        let mut shared = HashMap::new();
        for edges in [false, true] {
            self.tables.delays = self.tables.memories;
            for (id, memory) in written
                .iter()
                .enumerate()
                .filter(|(_, memory)| memory.kind.is_edge() == edges && memory.zone != Zone::Observers)
            {
                let fresh = self.tables.memories;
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

    pub(super) fn expr(&mut self, expr: &Expr) -> Expr {
        let chart = self.chart;
        match expr {
            Expr::Bool(_) | Expr::Int(_) | Expr::Step(_) => expr.clone(),
            Expr::Var(id) => Expr::Var(*self.copies.get(id).unwrap_or(id)),
            Expr::Memory(id) => Expr::Memory(self.memories[*id].0),
            Expr::Grafcet(id) => self.any_active(expr, &chart.grafcets[*id].name, &chart.grafcets[*id].steps),
            Expr::Macro(id) => self.any_active(expr, &chart.macros[*id].label, &chart.macros[*id].steps),
            Expr::Not(inner) => Expr::Not(self.expr(inner).into()),
            Expr::And(all) => Expr::And(all.iter().map(|factor| self.expr(factor)).collect()),
            Expr::Or(all) => Expr::Or(all.iter().map(|term| self.expr(term)).collect()),
            Expr::Compare(comparison, left, right) => {
                Expr::Compare(*comparison, self.expr(left).into(), self.expr(right).into())
            }
            Expr::Fold(first, rest) => {
                let ty = if matches!(rest[0].0, Operation::Or | Operation::Xor) { Type::Bool } else { Type::Int };
                let (mut result, mut running): (Expr, Option<CellId>) = (self.expr(first), None);
                for (index, chunk) in rest.chunks(CHAIN).enumerate() {
                    if index > 0 {
                        let cell = *running.get_or_insert_with(|| self.cell("partial".into(), ty));
                        self.push(ALWAYS, Effect::Store(cell, std::mem::replace(&mut result, Expr::Var(cell))), None);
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

    fn any_active(&mut self, group: &Expr, name: &str, steps: &[StepId]) -> Expr {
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
        Expr::Compare(Comparison::Unequal, Expr::Var(self.tallies[group]).into(), Expr::Int(0).into())
    }
}
