//! The `assume` lines, indexed by the variables that they read.
//!
//! A query about `a` then takes in `assume /(a . b)`, and those about `b` in turn, but no other.

use super::{each_read, is_state, reads};
use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, Expr, MemoryId, PropertyKind, Role, VarId};

pub(in crate::analysis::lint) struct Assumption<'c> {
    pub condition: &'c Expr,
    /// One that reads a step or an output is promised at the end of a scan only.
    pub holds_in_rounds: bool,
    pub edges: Vec<MemoryId>,
}

#[derive(Default)]
pub(in crate::analysis::lint) struct Assumptions<'c> {
    pub all: Vec<Assumption<'c>>,
    by_variable: TiVec<VarId, Vec<usize>>,
}

impl<'c> Assumptions<'c> {
    pub fn new(chart: &'c Chart) -> Self {
        let mut all = Vec::new();
        let mut by_variable: TiVec<VarId, Vec<usize>> = ti_vec![Vec::new(); chart.variables.len()];
        for property in chart.properties.iter().filter(|property| property.kind == PropertyKind::Assume) {
            let (condition, index, mut edges) = (&property.condition, all.len(), Vec::new());
            // A query knows nothing of the plant's variables, so only the walk keeps a line that reads one.
            let is_of_plant = |leaf: &Expr| matches!(*leaf, Expr::Var(id) if chart.variables[id].role == Role::Plant);
            let is_indexed = !reads(chart, condition, is_of_plant);
            each_read(chart, condition, &mut |leaf| match *leaf {
                Expr::Var(id) if is_indexed && by_variable[id].last() != Some(&index) => by_variable[id].push(index),
                Expr::Memory(id) if chart.memories[id].kind.is_edge() => edges.push(id),
                _ => {}
            });
            let holds_in_rounds = !reads(chart, condition, |leaf| is_state(chart, leaf));
            all.push(Assumption { condition, holds_in_rounds, edges });
        }
        Assumptions { all, by_variable }
    }

    /// The indexes of those that read a variable.
    pub fn about(&self, variable: VarId) -> &[usize] {
        self.by_variable.get(variable).map_or(&[], Vec::as_slice)
    }
}
