//! The ways in: the programs, and the functions that other programs call.
//! Nothing else touches a file, a clock or the terminal, and `api` does not either.

pub(crate) mod api;
#[cfg(feature = "cli")]
pub(crate) mod cli;
#[cfg(feature = "cli")]
pub(crate) mod debugger;
#[cfg(feature = "cli")]
pub(crate) mod lsp;
