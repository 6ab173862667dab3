//! The forms that a chart is lowered to, in which no GRAFCET is left.

pub(crate) mod ladder;
pub(crate) mod scan;
pub(crate) mod tables;
