//! Marks solutions against one or several references.
//!
//! A `reference` is examined once, and keeps only what can fairly be asked of a solution. Each solution is then
//! checked, given the references' `names`, compared with them, and held to the tests and the properties of the first.
//! One that does not pass is played on `scenarios` that were drawn from a reference: its `likeness` there, with the
//! tests and the properties that it keeps, gives its `points`.
//!
//! Invariant: a mark is data, with messages that are not yet worded. Time comes only from the [`Clock`].
//! Invariant: scenarios and likeness come from seeds and counted work, and never read the clock.

mod likeness;
mod mark;
mod names;
mod points;
mod reference;
mod scans;
mod scenarios;
mod stimulus;
mod students;

pub(crate) use mark::{Mark, Reason, TestOutcome, Tested};
pub(crate) use points::Points;
pub(crate) use reference::{Reference, Refusal};
pub(crate) use students::students;

use super::review::{Clock, LintPolicy};

/// What is the same for a whole class.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub lints: &'a LintPolicy,
    /// The mark of a pass.
    pub out_of: Points,
    /// The time for each solution, and for each reference.
    pub timeout_ms: u64,
    pub clock: Clock<'a>,
}
