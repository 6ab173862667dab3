//! Proofs under a plant and under prompt timing, and of `eventually` lines.
//!
//! Here it matters how long things take: a step of 2 s and then one of 3 s equal one step of 5 s, and a
//! cylinder arrives before its watchdog ends. So the problem is read as a timed automaton (`automaton`),
//! whose clocks are the running delays and the devices on their way (`wait`), and its zone graph is
//! explored (`graph`, `zone`). The edges of that automaton are scans of the simulator itself.
//!
//! ```text
//! automaton ─► graph ─┬─ reach     is a goal reached?          ─┐
//!                     └─ response  is there a fair cycle?      ─┴─► concrete ─► replay (world)
//! ```
//!
//! A smaller graph, without the least travel times, is tried first (`hasty`).
//! A graph that does not fit has two fallbacks. Random runs find faults (`hunt`, and the explorer), and
//! the SAT-based prover proves what holds whatever the times (`untimed`, `lasso`).
//!
//! Invariant: "holds" comes from a whole graph in which no integer was sampled, or from the untimed chart.
//! Invariant: every run that is shown has been replayed under the plant and the timing.

mod automaton;
mod concrete;
mod cycles;
mod device;
mod footprint;
mod free_inputs;
mod graph;
mod hasty;
mod hunt;
mod input_edges;
mod lasso;
mod reach;
mod response;
mod untimed;
mod wait;
mod world;
mod zone;

pub(super) use reach::decide;
pub(super) use response::{Breach, Ending, Response, response, timelock};
pub(super) use world::{Devices, World};

/// The work of the first turn, in which the graph of an exercise is done.
const FIRST_SLICE: i64 = 4_000_000;
const WORK_TO_REPLAY: i64 = 20_000_000;
