//! What people look at: drawings, the dossier and reports.

pub(crate) mod dossier;
pub(crate) mod draw;
pub(crate) mod reports;
