//! Runs a chart: the reference semantics, and the traces that go in and out.

pub(crate) mod sim;
pub(crate) mod trace;
