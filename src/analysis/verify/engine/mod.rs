//! Reachability in a sequential circuit, as a hardware model checker does it. Nothing here knows of GRAFCET.
//!
//! Given a [`System`] and one of its goals, `bmc` finds a shortest witness, and `pdr` finds a witness
//! or a proof. `correspondence` shrinks the circuit beforehand, and `houdini` hands PDR easy invariants.
//! Each engine stops when its work budget is spent, and goes on from there when it is called again.

mod bmc;
mod correspondence;
mod houdini;
mod pdr;
mod simulation;
mod system;

pub(super) use bmc::Bmc;
pub(super) use correspondence::merge_equal_latches;
pub(super) use houdini::binary_invariants;
pub(super) use pdr::Pdr;
pub(super) use system::{GoalId, Latch, System, Witness};

use crate::analysis::logic::Answer;

/// What an engine has settled about a goal, in its circuit.
pub(super) enum Decision {
    Reached(Witness),
    Unreachable,
}

/// The budget ran out. The engine can go on later.
pub(super) struct OutOfBudget;

fn is_possible(answer: Answer) -> Result<bool, OutOfBudget> {
    match answer {
        Answer::Possible => Ok(true),
        Answer::Impossible => Ok(false),
        Answer::Unknown => Err(OutOfBudget),
    }
}
