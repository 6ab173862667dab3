//! What the rules need to know of a chart, worked out once.

mod assumptions;
mod links;
mod together;
mod values;

pub(super) use assumptions::Assumptions;
pub(super) use links::{Giver, Links};
pub(super) use together::Together;
pub(super) use values::{Moment, Values, Writer, evaluate};

use super::prover::Effort;
use crate::front::chart::{Chart, Expr, MemoryId, Role};

pub(super) struct Facts<'c> {
    pub chart: &'c Chart,
    pub links: Links<'c>,
    /// The steps that the links lead to, whatever the receptivities.
    pub reachable: Vec<bool>,
    pub values: Values<'c>,
    pub assumptions: Assumptions<'c>,
    /// The grafcets that nothing commands, and that read only inputs and their own steps.
    pub is_independent: Vec<bool>,
    pub effort: Effort,
}

impl<'c> Facts<'c> {
    pub fn new(chart: &'c Chart) -> Self {
        let links = Links::new(chart);
        let is_independent = (0..chart.grafcets.len()).map(|id| {
            let is_own = |leaf: &Expr| matches!(leaf, Expr::Step(step) if chart.steps[*step].grafcet == id);
            let mut receptivities = chart.grafcets[id].transitions.iter().map(|&it| &chart.transitions[it].receptivity);
            !links.is_commanded(id)
                && receptivities.all(|it| !reads(chart, it, |leaf| is_state(chart, leaf) && !is_own(leaf)))
        });
        Facts {
            chart,
            is_independent: is_independent.collect(),
            reachable: links.reach(|_| true),
            values: Values::new(chart, &links),
            links,
            assumptions: Assumptions::new(chart),
            effort: Effort::default(),
        }
    }
}

/// Visits the leaves of an expression, and those of its edges and delays.
pub(super) fn each_read<'e>(chart: &'e Chart, expr: &'e Expr, visit: &mut dyn FnMut(&'e Expr)) {
    expr.each_leaf(&mut |leaf| {
        visit(leaf);
        if let Expr::Memory(id) = leaf {
            each_read(chart, &chart.memories[*id].operand, visit);
        }
    });
}

/// The first of those leaves of which `pick` makes something.
pub(super) fn find_read<T>(chart: &Chart, expr: &Expr, mut pick: impl FnMut(&Expr) -> Option<T>) -> Option<T> {
    let mut found = None;
    each_read(chart, expr, &mut |leaf| found = found.take().or_else(|| pick(leaf)));
    found
}

pub(super) fn reads(chart: &Chart, expr: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    find_read(chart, expr, |leaf| test(leaf).then_some(())).is_some()
}

/// Whether a leaf is something that the chart itself changes.
pub(super) fn is_state(chart: &Chart, leaf: &Expr) -> bool {
    match leaf {
        Expr::Var(id) => chart.variables[*id].role != Role::Input,
        Expr::Step(_) | Expr::Grafcet(_) | Expr::Macro(_) => true,
        _ => false,
    }
}

/// Whether the form of an expression shows that it is false unless one of these edges or delays is true.
pub(super) fn needs_memory(expr: &Expr, test: &impl Fn(MemoryId) -> bool) -> bool {
    match expr {
        Expr::Memory(id) => test(*id),
        Expr::And(factors) => factors.iter().any(|factor| needs_memory(factor, test)),
        Expr::Or(terms) => terms.iter().all(|term| needs_memory(term, test)),
        _ => false,
    }
}

/// Such an edge can be true in the first round of a scan only.
pub(super) fn is_input_edge(chart: &Chart, id: MemoryId) -> bool {
    let memory = &chart.memories[id];
    memory.kind.is_edge() && !reads(chart, &memory.operand, |leaf| is_state(chart, leaf))
}
