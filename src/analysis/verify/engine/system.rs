//! A transition system as a sequential circuit, much as in the AIGER format: latches, free inputs, and goals.
//!
//! Every latch starts false. A bit that toggles is one latch whose next value is its own negation;
//! the goal "it is true" has a witness of two frames.

use crate::analysis::logic::{Bit, Circuit, Node};
use crate::base::id::{TiVec, ids};
use rustc_hash::FxHashSet;

ids! {
/// A goal of a problem, and the output of its circuit that says that it is reached.
pub(crate) struct GoalId;
}

#[derive(Clone, Copy)]
pub(crate) struct Latch {
    pub bit: Bit,
    /// Its value in the next frame.
    pub next: Bit,
}

pub(super) struct Rewritten {
    pub system: System,
    /// What the next value of each old latch has become.
    pub nexts: Vec<Bit>,
}

#[derive(Clone)]
pub(crate) struct System {
    pub circuit: Circuit,
    /// In the order of their nodes.
    pub latches: Vec<Latch>,
    pub inputs: Vec<Bit>,
    /// True in every frame that another follows.
    pub constraint: Bit,
    pub goals: TiVec<GoalId, Bit>,
    /// Groups of latches that are likely to exclude each other.
    pub mutex_groups: Vec<Vec<Bit>>,
    /// The results of products and divisions, which a solver is slow to see through.
    pub nonlinear: Vec<Bit>,
}

/// The value of each input, in each frame.
pub(crate) type Witness = Vec<Vec<bool>>;

/// What each node of a circuit has become: bits of another circuit, or its values in 64 runs at once.
pub(super) struct Image<T> {
    nodes: Vec<T>,
}

impl<T: Copy + std::ops::Not<Output = T>> Image<T> {
    pub fn of(&self, bit: Bit) -> T {
        if bit.is_negated() { !self.nodes[bit.node()] } else { self.nodes[bit.node()] }
    }
}

impl Default for System {
    fn default() -> Self {
        System {
            circuit: Circuit::default(),
            latches: Vec::new(),
            inputs: Vec::new(),
            constraint: Bit::TRUE,
            goals: TiVec::new(),
            mutex_groups: Vec::new(),
            nonlinear: Vec::new(),
        }
    }
}

impl System {
    pub fn latch(&mut self) -> Bit {
        let bit = self.circuit.free();
        self.latches.push(Latch { bit, next: Bit::FALSE });
        bit
    }

    pub fn input(&mut self) -> Bit {
        self.inputs.push(self.circuit.free());
        self.inputs[self.inputs.len() - 1]
    }

    /// Whichever its sign.
    pub fn latch_index(&self, bit: Bit) -> Option<usize> {
        self.latches.binary_search_by_key(&bit.node(), |latch| latch.bit.node()).ok()
    }

    pub fn set_next(&mut self, latch: Bit, next: Bit) {
        let index = self.latch_index(latch).expect("a latch");
        self.latches[index].next = next;
    }

    pub fn set_next_unless(&mut self, latch: Bit, next: Bit, cleared: Bit) {
        let next = self.circuit.and(next, !cleared);
        self.set_next(latch, next);
    }

    /// Computes one frame, from a value for each latch and each input. Gates that `is_needed` refuses get `zero`.
    pub(super) fn map<T: Copy + std::ops::Not<Output = T>>(
        &self,
        zero: T,
        latches: &[T],
        inputs: &[T],
        is_needed: impl Fn(usize) -> bool,
        mut and: impl FnMut(usize, T, T) -> T,
    ) -> Image<T> {
        let mut image = Image { nodes: vec![zero; self.circuit.nodes().len()] };
        self.latches.iter().zip(latches).for_each(|(latch, &value)| image.nodes[latch.bit.node()] = value);
        self.inputs.iter().zip(inputs).for_each(|(bit, &value)| image.nodes[bit.node()] = value);
        for (index, node) in self.circuit.nodes().iter().enumerate() {
            if let (Node::And(a, b), true) = (*node, is_needed(index)) {
                image.nodes[index] = and(index, image.of(a), image.of(b));
            }
        }
        image
    }

    /// Shows each frame of a witness to `visit`.
    pub fn play(&self, witness: &Witness, mut visit: impl FnMut(&dyn Fn(Bit) -> bool)) {
        let mut state = vec![false; self.latches.len()];
        for inputs in witness {
            let image = self.map(false, &state, inputs, |_| true, |_, a, b| a && b);
            visit(&|bit| image.of(bit));
            state = self.latches.iter().map(|latch| image.of(latch.next)).collect();
        }
    }

    /// Whether the goals depend on each node, in any number of frames.
    fn cone(&self, freed: &FxHashSet<usize>) -> Vec<bool> {
        let mut needed = vec![false; self.circuit.nodes().len()];
        let mut pending: Vec<Bit> = self.goals.iter().copied().chain([self.constraint]).collect();
        while let Some(bit) = pending.pop() {
            match self.circuit.nodes()[bit.node()] {
                _ if std::mem::replace(&mut needed[bit.node()], true) || freed.contains(&bit.node()) => {}
                Node::And(a, b) => pending.extend([a, b]),
                _ => pending.extend(self.latch_index(bit).map(|index| self.latches[index].next)),
            }
        }
        needed
    }

    /// A copy with the same inputs, in which each latch is replaced by the one that `same_as` gives,
    /// which comes no later, or by false, and each `freed` gate by one more input.
    pub(super) fn rewritten(
        &self,
        same_as: &[Option<usize>],
        freed: &FxHashSet<usize>,
        is_needed: impl Fn(usize) -> bool,
    ) -> Rewritten {
        let mut new = System::default();
        let inputs: Vec<Bit> = self.inputs.iter().map(|_| new.input()).collect();
        let mut latches: Vec<Bit> = Vec::new();
        for (index, same) in same_as.iter().enumerate() {
            latches.push(same.map_or(Bit::FALSE, |same| if same == index { new.latch() } else { latches[same] }));
        }
        let image = self.map(Bit::FALSE, &latches, &inputs, is_needed, |node, a, b| {
            if freed.contains(&node) { new.input() } else { new.circuit.and(a, b) }
        });
        let nexts: Vec<Bit> = self.latches.iter().map(|latch| image.of(latch.next)).collect();
        (0..nexts.len())
            .filter(|&index| same_as[index] == Some(index))
            .for_each(|index| new.set_next(latches[index], nexts[index]));
        (new.constraint, new.goals) =
            (image.of(self.constraint), self.goals.iter().map(|&goal| image.of(goal)).collect());
        new.mutex_groups =
            self.mutex_groups.iter().map(|group| group.iter().map(|&latch| image.of(latch)).collect()).collect();
        new.nonlinear = self
            .nonlinear
            .iter()
            .filter(|bit| !freed.contains(&bit.node()))
            .map(|&bit| image.of(bit))
            .filter(|&bit| bit != Bit::FALSE)
            .collect();
        Rewritten { system: new, nexts }
    }

    /// Without the latches and the gates that no goal depends on.
    pub fn cone_of_influence(&self) -> System {
        self.with_cut_points(&[])
    }

    /// The cone of influence, with a free input in place of each of these gates: an over-approximation.
    pub fn with_cut_points(&self, bits: &[Bit]) -> System {
        let freed = bits
            .iter()
            .map(|bit| bit.node())
            .filter(|&node| matches!(self.circuit.nodes()[node], Node::And(..)))
            .collect();
        let needed = self.cone(&freed);
        let kept: Vec<Option<usize>> =
            self.latches.iter().enumerate().map(|(index, latch)| needed[latch.bit.node()].then_some(index)).collect();
        self.rewritten(&kept, &freed, |node| needed[node]).system
    }
}
