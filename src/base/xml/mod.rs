//! The one place that reads and writes XML.

pub(crate) mod read;
mod write;

pub(crate) use write::*;
