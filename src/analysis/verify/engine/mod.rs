//! Reachability in a sequential circuit. Nothing here knows of GRAFCET.

mod bounded;
mod induction;
mod merge;
mod pairs;
mod sample;
mod system;

pub(super) use bounded::Bounded;
pub(super) use induction::Induction;
pub(super) use merge::merge_equal_latches;
pub(super) use pairs::excluded_pairs;
pub(super) use system::{System, Witness};

use crate::analysis::logic::Answer;

/// The budget ran out. The engine can go on later.
pub(super) struct Spent;

fn is_possible(answer: Answer) -> Result<bool, Spent> {
    match answer {
        Answer::Possible => Ok(true),
        Answer::Impossible => Ok(false),
        Answer::Unknown => Err(Spent),
    }
}
