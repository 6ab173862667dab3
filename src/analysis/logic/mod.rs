//! Logic for the lints and the prover: circuits of AND gates, 32-bit words on them, and a SAT solver.

mod budget;
mod circuit;
mod clauses;
mod solver;
mod word;

pub(crate) use budget::Budget;
pub(crate) use circuit::{Bit, Circuit, Node};
pub(crate) use solver::{Answer, Solver};
pub(crate) use word::Word;
