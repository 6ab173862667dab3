//! A chart as the code of each step, for an evolution that visits the active steps only.
//!
//! Invariant: expressions read only cells, steps and memories, and their chains are short.
//! The evolution that calls this code is `targets/firmware/gct_evolution.h`.

use crate::front::chart::{Expr, StepId, Type};

pub(crate) type CellId = usize;
pub(crate) type RoutineId = usize;
pub(crate) type Code = Vec<Instruction>;

pub(crate) struct Tables {
    /// The chart's variables first. [`Expr::Var`] is an index into these.
    pub cells: Vec<(String, Type)>,
    /// [`Expr::Memory`] is below `memories`, and below `delays` for a delay.
    pub memories: usize,
    pub delays: usize,
    /// Indexed by [`Section`].
    pub steps: Vec<[Code; 8]>,
    /// Those of [`Routine`], then event actions, clearing actions and situations.
    pub routines: Vec<Code>,
    pub first_clearing: RoutineId,
    pub first_situation: RoutineId,
    /// Empty unless a grafcet is forced or enclosed. Sorted by level.
    pub grafcets: Vec<Grafcet>,
    /// The index in `grafcets` of each step's grafcet, then of each routine's.
    pub owners: Vec<usize>,
}

pub(crate) struct Grafcet {
    pub level: u8,
    /// The enclosing step, and the situation of the activation links.
    pub enclosure: Option<(StepId, RoutineId)>,
}

/// When a step's code runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Section {
    /// At the start of a round, while it is active and once after.
    Sample,
    Clear,
    Drive,
    Events,
    Entry,
    Exit,
    Orders,
    /// As soon as it changes.
    Tally,
}

/// The routines that every chart has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Routine {
    Init,
    Start,
    Pre,
    Sample,
    Sources,
    Orders,
    /// Before the continuous actions.
    Undrive,
    Post,
    /// Before and after the clearing actions of a round that changed nothing else.
    Remember,
    Compare,
}

pub(crate) const SECTION_NAMES: [&str; 8] = ["sample", "clear", "drive", "events", "entry", "exit", "orders", "tally"];
pub(crate) const ROUTINE_NAMES: [&str; 10] =
    ["init", "start", "pre", "sample", "sources", "orders", "undrive", "post", "remember", "compare"];

pub(crate) struct Instruction {
    pub when: Expr,
    pub effect: Effect,
    pub comment: Option<String>,
}

pub(crate) enum Effect {
    Store(CellId, Expr),
    /// For these two, `when` is the operand. A falling edge is the rise of a negation.
    Edge(usize),
    Delay {
        memory: usize,
        on: u32,
        off: u32,
    },
    /// A delay on the step whose code this is.
    StepDelay {
        memory: usize,
        on: u32,
    },
    /// A transition, in the code of its first step. `joined` are its other upstream steps.
    Clear {
        joined: Vec<StepId>,
        to: Vec<StepId>,
        action: Option<RoutineId>,
    },
    Defer(RoutineId),
    /// No situation freezes.
    Order {
        grafcet: usize,
        situation: Option<RoutineId>,
    },
    Put(StepId),
    /// Counts this step in or out of a cell.
    Tally(CellId),
    Again,
}
