//! Marks solutions against a reference.
//!
//! The reference is examined once, and keeps only what can fairly be asked of a solution. Each solution is then
//! checked, compared with it, and held to its tests and its properties.
//!
//! Invariant: a mark is data, with messages that are not yet worded. Time comes only from the [`Clock`].

mod mark;
mod reference;

pub(crate) use mark::{Mark, Reason, TestOutcome, Tested};
pub(crate) use reference::{Reference, Refusal};

use super::review::{Clock, LintPolicy};

/// What is the same for a whole class.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub lints: &'a LintPolicy,
    /// The time for each solution, and for the reference.
    pub timeout_ms: u64,
    pub clock: Clock<'a>,
}
