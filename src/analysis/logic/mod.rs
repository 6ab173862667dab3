//! Propositional logic for the lints and the model checker: circuits, integers on them, and a SAT solver.
//!
//! A question is built as a [`Circuit`], with [`Word`]s for its integers, and put to a [`Solver`]. For
//! "can `n > 3` and `n < 2` hold together?", make a free word, compare it twice, and solve for both bits.
//! The solver draws on a [`Budget`], so there are three answers: "unknown" is never "impossible".

mod budget;
mod circuit;
mod clauses;
mod solver;
mod word;

pub(crate) use budget::Budget;
pub(crate) use circuit::{Bit, Circuit, Node};
pub(crate) use solver::{Answer, Solver};
pub(crate) use word::Word;
