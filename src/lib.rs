//! Checks, simulates and compiles textual GRAFCET.
//!
//! ```
//! let chart = gct::compile(
//!     "initial step 0
//!      0 -> 1 when ↑push
//!      step 1: lamp
//!      1 -> 0 when 3s/X1",
//! )
//! .expect("a sound chart");
//!
//! let mut simulator = gct::Simulator::new(&chart);
//! simulator.scan(0)?;
//! simulator.set("push", 1)?;
//! simulator.scan(10)?;
//! assert_eq!(simulator.get("lamp"), Some(1));
//!
//! let built = gct::build(&chart, gct::Target::St, &gct::BuildOptions::new("stairs")).expect("it fits");
//! assert!(built.text().contains("FUNCTION_BLOCK stairs"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`findings()`], [`format()`], [`draw()`], [`verify()`] and [`compare()`] do the work of `gct check`, `fmt`, `draw`
//! and `verify`. Nothing here reads a file or a clock.

// Without the command line, what only it calls is still built, so that a page can call it too.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
mod apps;
mod backend;
mod base;
mod front;
#[cfg(fuzzing)]
mod fuzzing;
mod ir;
mod run;
mod views;

pub use apps::api::{Claim, FormatError, Refusal, Verdict, Verification, compare, draw, findings, format, verify};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use apps::cli::run_command_line;
pub use backend::{BuildOptions, Built, Controller, ControllerError, Target, build};
pub use base::diagnostic::Diagnostic;
pub use base::messages::Lang;
pub use front::chart::{Chart, Variable};
pub use front::check::compile;
pub use run::sim::{InputError, Simulator, Unstable};
