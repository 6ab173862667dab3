//! The chart, sorted the ways that a scan walks it.

use crate::front::chart::{Chart, Expr, MemoryId, Order, StepId, TransitionId, VarId, Zone};

pub(super) struct Index<'c> {
    /// For each grafcet.
    pub step_orders: Vec<Vec<(StepId, &'c Order)>>,
    pub pre_orders: Vec<Vec<(usize, &'c Order)>>,
    /// For each step, the transitions that list it first among those that they leave.
    pub leaving: Vec<Vec<TransitionId>>,
    pub sources: Vec<TransitionId>,
    /// The targets of continuous actions.
    pub driven: Vec<VarId>,
    /// For each step, the edges and delays of the charts whose operand is that step alone.
    pub step_memories: Vec<Vec<MemoryId>>,
    /// The other edges and delays of the charts, inner ones first.
    pub other_memories: Vec<MemoryId>,
    pub observer_memories: Vec<MemoryId>,
}

impl<'c> Index<'c> {
    pub fn new(chart: &'c Chart) -> Self {
        let drivers = chart.drivers();
        let mut index = Index {
            step_orders: chart.step_orders().raw,
            pre_orders: chart.pre_orders().raw,
            leaving: vec![Vec::new(); chart.steps.len()],
            sources: Vec::new(),
            driven: (0..drivers.len()).filter(|&id| !drivers[id].is_empty()).collect(),
            step_memories: vec![Vec::new(); chart.steps.len()],
            other_memories: Vec::new(),
            observer_memories: chart.memories_in(Zone::Observers).collect(),
        };
        for (id, transition) in chart.transitions.iter().enumerate() {
            match transition.from.first() {
                Some(&step) => index.leaving[step].push(id),
                None => index.sources.push(id),
            }
        }
        for id in chart.memories_in(Zone::Charts) {
            match chart.memories[id].operand {
                Expr::Step(step) => index.step_memories[step].push(id),
                _ => index.other_memories.push(id),
            }
        }
        index
    }
}
