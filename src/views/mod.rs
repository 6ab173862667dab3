//! What people look at: drawings, the dossier, reports and feedback pages.

pub(crate) mod dossier;
pub(crate) mod draw;
pub(crate) mod feedback;
mod html;
pub(crate) mod reports;
