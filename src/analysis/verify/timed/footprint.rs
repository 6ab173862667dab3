//! The variables and the memories of a problem that can matter to its goals, and so make up a state.

use crate::analysis::verify::problem::{Problem, REFERENCE};
use crate::base::id::{TiVec, ti_vec};
use crate::front::chart::{Chart, Expr, LineEffect, MemoryId, Operation, Role, Store, VarId, Zone};

/// One chart's share of a state.
pub(in crate::analysis::verify) struct Footprint {
    /// All that a scan can change. A free input is not among them: each scan gives it anew.
    pub written: Vec<VarId>,
    /// The same, without the counters that nothing reads. Those would make every state a new one.
    pub kept: Vec<VarId>,
    pub memories: Vec<MemoryId>,
}

/// The expressions that the problem reads on one of its charts, beside the chart's own.
pub(super) fn observed<'p>(problem: &'p Problem, side: usize) -> impl Iterator<Item = &'p Expr> {
    let chart = problem.charts[side];
    let orders = chart.plant.devices.iter().flat_map(|device| [&device.forward].into_iter().chain(&device.back));
    let equations = chart.plant.equations.iter().flat_map(|line| match &line.effect {
        LineEffect::Equation(store) => [&line.condition, &store.value],
        LineEffect::Orders(_) => [&line.condition; 2],
    });
    let of_reference = orders.chain(equations).chain(problem.assumptions().map(|it| it as &Expr));
    let is_subject = side + 1 == problem.charts.len();
    of_reference.filter(move |_| side == REFERENCE).chain(problem.conditions().filter(move |_| is_subject))
}

/// `n := n + 1`
fn is_count(store: &Store) -> bool {
    let is_step = |(operation, by): &(Operation, Expr)| {
        matches!(operation, Operation::Add | Operation::Subtract) && by.constant_integer().is_some()
    };
    matches!(&store.value, Expr::Fold(first, rest) if **first == Expr::Var(store.target) && rest.iter().all(is_step))
}

/// Whether each variable is an integer that only counts, or is reset, and that nothing else reads.
fn idle_counters(problem: &Problem, side: usize) -> TiVec<VarId, bool> {
    let chart: &Chart = problem.charts[side];
    let mut reads: TiVec<VarId, isize> = ti_vec![0; chart.variables.len()];
    let mut count = |leaf: &Expr| {
        if let Expr::Var(id) = *leaf {
            reads[id] += 1;
        }
    };
    chart.behaviour_expressions().for_each(|expr| expr.each_leaf(&mut count));
    observed(problem, side).for_each(|expr| chart.each_leaf_within(expr, &mut count));
    let is_compared = |role: Role| role == Role::Output && problem.is_pair();
    let mut is_idle: TiVec<VarId, bool> =
        chart.variables.iter().map(|it| it.is_integer() && !is_compared(it.role)).collect();
    let equations = chart.pre.iter().chain(&chart.post).filter_map(|line| match &line.effect {
        LineEffect::Equation(store) => Some(store),
        LineEffect::Orders(_) => None,
    });
    for store in chart.stored_actions().chain(equations) {
        reads[store.target] -= isize::from(is_count(store));
        is_idle[store.target] &= is_count(store) || store.value.constant_integer().is_some();
    }
    is_idle.iter().zip(reads).map(|(&is_idle, reads)| is_idle && reads == 0).collect()
}

impl Footprint {
    pub fn of(problem: &Problem, side: usize) -> Footprint {
        let chart = problem.charts[side];
        let mut is_sampled: TiVec<MemoryId, bool> =
            chart.memories.iter().map(|memory| matches!(memory.zone, Zone::Part | Zone::Charts)).collect();
        for expr in observed(problem, side) {
            chart.each_leaf_within(expr, &mut |leaf| {
                if let Expr::Memory(id) = *leaf {
                    is_sampled[id] = true;
                }
            });
        }
        let own = chart.with_role(Role::Output).chain(chart.with_role(Role::Internal));
        let mut written: Vec<VarId> = own.chain(chart.plant.written().filter(|_| side == REFERENCE)).collect();
        written.sort_unstable();
        written.dedup();
        let is_idle = idle_counters(problem, side);
        let is_kept = |&id: &VarId| !is_idle[id] || matches!(chart.variables[id].role, Role::Input | Role::Plant);
        Footprint {
            kept: written.iter().copied().filter(is_kept).collect(),
            written,
            memories: is_sampled.keys().filter(|&id| is_sampled[id]).collect(),
        }
    }
}
