//! The run-time limits of the TSX 27 and 47's own GRAFCET.

use crate::base::id::TiSlice;
use crate::base::messages::{Message, msg};
use crate::front::chart::{Chart, Comparison, Expr, Operation, StepId};

const ACTIVE_STEPS: usize = 16;
const ENABLED_TRANSITIONS: usize = 24;

pub(crate) struct Capacity {
    /// Such as "at most 16 active steps".
    pub title: Message,
    limit: usize,
    /// Each counts for one while all its steps are active.
    counted: Vec<Vec<StepId>>,
}

pub(crate) fn of_tsx47(chart: &Chart) -> Vec<Capacity> {
    vec![
        Capacity {
            title: msg!("tsx47-active-steps", limit = ACTIVE_STEPS),
            limit: ACTIVE_STEPS,
            counted: chart.steps.keys().map(|step| vec![step]).collect(),
        },
        Capacity {
            title: msg!("tsx47-enabled-transitions", limit = ENABLED_TRANSITIONS),
            limit: ENABLED_TRANSITIONS,
            counted: chart.transitions.iter().map(|transition| transition.from.clone()).collect(),
        },
    ]
}

impl Capacity {
    pub fn is_exceeded(&self, situation: &TiSlice<StepId, bool>) -> bool {
        self.counted.iter().filter(|steps| steps.iter().all(|&step| situation[step])).count() > self.limit
    }

    /// [`Capacity::is_exceeded`], for the prover.
    pub fn excess(&self) -> Expr {
        if self.counted.len() <= self.limit {
            return Expr::Bool(false);
        }
        let term =
            |steps: &Vec<StepId>| (Operation::Add, Expr::And(steps.iter().map(|&step| Expr::Step(step)).collect()));
        let count = Expr::Fold(Box::new(Expr::Int(0)), self.counted.iter().map(term).collect());
        Expr::Compare(Comparison::Greater, Box::new(count), Box::new(Expr::Int(self.limit as i32)))
    }
}
