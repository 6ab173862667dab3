//! What can be said of every run of a chart: warnings, proofs and marks.

pub(crate) mod grade;
pub(crate) mod lint;
pub(crate) mod logic;
pub(crate) mod review;
pub(crate) mod verify;
