//! Rungs: a network of contacts that drives coils or one block.
//!
//! Invariant: only the last action of a rung may write what its network reads, so a controller
//! may evaluate the network once, or once for each coil.

use crate::front::chart::Comparison;
use crate::ir::scan::{Arithmetic, Scan, SlotId, TimerId};

pub(crate) struct Ladder {
    /// The slots and timers, helpers included. Its statements have become the rungs.
    pub scan: Scan,
    pub rungs: Vec<Rung>,
}

#[derive(Clone)]
pub(crate) struct Rung {
    /// The title of the section that this rung opens.
    pub heading: Option<String>,
    pub comment: Option<String>,
    /// Whether [`Action::Jump`] comes back here.
    pub opens_round: bool,
    pub net: Net,
    pub actions: Vec<Action>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Net {
    Test(Test),
    /// Empty for a plain wire.
    Series(Vec<Net>),
    Parallel(Vec<Net>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// `negated` for a normally closed contact.
    Contact {
        bit: Bit,
        negated: bool,
    },
    Compare(Comparison, Operand, Operand),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bit {
    Slot(SlotId),
    Elapsed(TimerId),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operand {
    Slot(SlotId),
    Int(i32),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    Coil(Coil, SlotId),
    /// `target := first`, or `target := first operator second`, when the network conducts.
    Operate {
        target: SlotId,
        first: Operand,
        rest: Option<(Arithmetic, Operand)>,
    },
    Timer(TimerId),
    /// Runs another round.
    Jump,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coil {
    Plain,
    Set,
    Reset,
}

/// The size of a target's rungs, and the room that its elements take in them.
pub(crate) trait Shape {
    fn size(&self) -> RungSize;
    /// Cells between the rails.
    fn cells(&self) -> usize;
    fn test_cells(&self, scan: &Scan, test: &Test) -> usize;
    fn action_cells(&self, scan: &Scan, action: &Action) -> usize;
    /// The cells of a helper's contact.
    fn helper_cells(&self) -> usize {
        1
    }
    /// False if a comparison needs a rung of its own, with a coil.
    fn compares_in_line(&self) -> bool {
        true
    }
    /// False if branches may not hold branches, nor mix lone contacts with series where they leave the rail.
    fn branches_freely(&self) -> bool {
        true
    }

    /// Whether a compare block takes a constant only as its second operand.
    fn wants_constant_second(&self) -> bool {
        false
    }
}

/// At least 2 by 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RungSize {
    /// Tests in series.
    pub contacts: usize,
    pub rows: usize,
}

impl Net {
    pub const WIRE: Net = Net::Series(Vec::new());

    pub fn contact(slot: SlotId, negated: bool) -> Net {
        Net::Test(Test::Contact { bit: Bit::Slot(slot), negated })
    }

    pub fn series(parts: impl IntoIterator<Item = Net>) -> Net {
        let mut all = Vec::new();
        for part in parts {
            match part {
                Net::Series(inner) => all.extend(inner),
                other => all.push(other),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Net::Series(all) }
    }

    pub fn parallel(branches: impl IntoIterator<Item = Net>) -> Net {
        let mut all = Vec::new();
        for branch in branches {
            match branch {
                Net::Parallel(inner) => all.extend(inner),
                other => all.push(other),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Net::Parallel(all) }
    }

    /// For a network by which `slot` holds itself, what resets it and what then sets it.
    pub fn as_latch(&self, slot: SlotId) -> Option<(Net, Net)> {
        let Net::Parallel(branches) = self else { return None };
        let (holding, setting): (Vec<Net>, Vec<Net>) = branches.iter().cloned().partition(|it| it.reads(slot));
        let [Net::Series(parts)] = &holding[..] else { return None };
        let (own, stays): (Vec<Net>, Vec<Net>) = parts.iter().cloned().partition(|it| it.reads(slot));
        (own == [Net::contact(slot, false)]).then(|| (Net::series(stays).opposite(), Net::parallel(setting)))
    }

    fn opposite(self) -> Net {
        match self {
            Net::Test(Test::Contact { bit, negated }) => Net::Test(Test::Contact { bit, negated: !negated }),
            Net::Test(Test::Compare(sign, left, right)) => Net::Test(Test::Compare(sign.negated(), left, right)),
            Net::Series(parts) => Net::parallel(parts.into_iter().map(Net::opposite)),
            Net::Parallel(branches) => Net::series(branches.into_iter().map(Net::opposite)),
        }
    }

    pub fn reads(&self, slot: SlotId) -> bool {
        match self {
            Net::Test(Test::Contact { bit, .. }) => *bit == Bit::Slot(slot),
            Net::Test(Test::Compare(_, left, right)) => [left, right].contains(&&Operand::Slot(slot)),
            Net::Series(all) | Net::Parallel(all) => all.iter().any(|part| part.reads(slot)),
        }
    }
}

impl Coil {
    /// What is written between its brackets.
    pub fn letter(self) -> char {
        match self {
            Coil::Plain => ' ',
            Coil::Set => 'S',
            Coil::Reset => 'R',
        }
    }
}

impl Operand {
    pub fn spell(self, name: impl FnOnce(SlotId) -> String) -> String {
        match self {
            Operand::Slot(slot) => name(slot),
            Operand::Int(value) => value.to_string(),
        }
    }
}
