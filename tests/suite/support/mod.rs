//! What the tests of every target share: charts with inputs, the simulator's verdict on them, and
//! ways to run emitted code.

pub mod agrafe;
pub mod beremiz;
pub mod boards;
mod case;
pub mod cases;
pub mod control_expert;
pub mod firmware;
pub mod firmware_script;
pub mod ladder;
pub mod matiec;
pub mod native;
pub mod plc;
pub mod plcopen;
pub mod random;
pub mod seeds;
pub mod st;
pub mod tools;

pub use case::{Case, Observed, Row, judge_all};
