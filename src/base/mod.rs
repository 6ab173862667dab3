//! What every other part needs, and that knows nothing of GRAFCET.

pub(crate) mod diagnostic;
pub(crate) mod duration;
pub(crate) mod id;
pub(crate) mod identifiers;
pub(crate) mod limits;
pub(crate) mod messages;
pub(crate) mod text;
pub(crate) mod xml;
