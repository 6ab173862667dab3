//! The programs around the library. Nothing else touches a file, a clock or the terminal.

pub(crate) mod cli;
pub(crate) mod debugger;
pub(crate) mod lsp;
