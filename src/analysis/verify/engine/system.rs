//! A sequential circuit: latches that all start false, free inputs, and goals.

use crate::analysis::logic::{Bit, Circuit, Node};
use rustc_hash::FxHashSet;

#[derive(Clone)]
pub(crate) struct System {
    pub circuit: Circuit,
    /// Each with its value in the next frame. In the order of their nodes.
    pub latches: Vec<(Bit, Bit)>,
    pub inputs: Vec<Bit>,
    /// True in every frame that another follows.
    pub constraint: Bit,
    pub goals: Vec<Bit>,
    /// Groups of latches that are likely to exclude each other.
    pub kin: Vec<Vec<Bit>>,
    /// The results of products and divisions, which a solver is slow to see through.
    pub opaque: Vec<Bit>,
}

/// The value of each input, in each frame.
pub(crate) type Witness = Vec<Vec<bool>>;

/// What each node of a circuit has become: bits of another circuit, or its values in 64 runs at once.
pub(super) struct Image<T>(Vec<T>);

impl<T: Copy + std::ops::Not<Output = T>> Image<T> {
    pub fn of(&self, bit: Bit) -> T {
        if bit.is_negated() { !self.0[bit.node()] } else { self.0[bit.node()] }
    }
}

impl Default for System {
    fn default() -> Self {
        System {
            circuit: Circuit::default(),
            latches: Vec::new(),
            inputs: Vec::new(),
            constraint: Bit::TRUE,
            goals: Vec::new(),
            kin: Vec::new(),
            opaque: Vec::new(),
        }
    }
}

impl System {
    pub fn latch(&mut self) -> Bit {
        self.latches.push((self.circuit.free(), Bit::FALSE));
        self.latches[self.latches.len() - 1].0
    }

    pub fn input(&mut self) -> Bit {
        self.inputs.push(self.circuit.free());
        self.inputs[self.inputs.len() - 1]
    }

    /// Whichever its sign.
    pub fn latch_index(&self, bit: Bit) -> Option<usize> {
        self.latches.binary_search_by_key(&bit.node(), |(latch, _)| latch.node()).ok()
    }

    pub fn set_next(&mut self, latch: Bit, next: Bit) {
        let index = self.latch_index(latch).expect("a latch");
        self.latches[index].1 = next;
    }

    pub fn set_next_unless(&mut self, latch: Bit, next: Bit, cleared: Bit) {
        let next = self.circuit.and(next, !cleared);
        self.set_next(latch, next);
    }

    /// Computes one frame, from a value for each latch and each input. Gates that `is_needed` refuses get `zero`.
    pub(super) fn map<T: Copy + std::ops::Not<Output = T>>(
        &self,
        zero: T,
        (latches, inputs): (&[T], &[T]),
        is_needed: impl Fn(usize) -> bool,
        mut and: impl FnMut(usize, T, T) -> T,
    ) -> Image<T> {
        let mut image = Image(vec![zero; self.circuit.nodes().len()]);
        self.latches.iter().zip(latches).for_each(|((bit, _), &value)| image.0[bit.node()] = value);
        self.inputs.iter().zip(inputs).for_each(|(bit, &value)| image.0[bit.node()] = value);
        for (index, node) in self.circuit.nodes().iter().enumerate() {
            if let (Node::And(a, b), true) = (*node, is_needed(index)) {
                image.0[index] = and(index, image.of(a), image.of(b));
            }
        }
        image
    }

    /// Shows each frame of a witness to `visit`.
    pub fn play(&self, witness: &Witness, mut visit: impl FnMut(&dyn Fn(Bit) -> bool)) {
        let mut state = vec![false; self.latches.len()];
        for inputs in witness {
            let image = self.map(false, (&state, inputs), |_| true, |_, a, b| a && b);
            visit(&|bit| image.of(bit));
            state = self.latches.iter().map(|&(_, next)| image.of(next)).collect();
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
                _ => pending.extend(self.latch_index(bit).map(|index| self.latches[index].1)),
            }
        }
        needed
    }

    /// A copy with the same inputs, in which each latch is replaced by the one that `same_as` gives,
    /// which comes no later, or by false, and each `freed` gate by one more input.
    /// Also returns what the next value of each old latch has become.
    pub(super) fn rewritten(
        &self,
        same_as: &[Option<usize>],
        freed: &FxHashSet<usize>,
        is_needed: impl Fn(usize) -> bool,
    ) -> (System, Vec<Bit>) {
        let mut new = System::default();
        let inputs: Vec<Bit> = self.inputs.iter().map(|_| new.input()).collect();
        let mut latches: Vec<Bit> = Vec::new();
        for (index, same) in same_as.iter().enumerate() {
            latches.push(same.map_or(Bit::FALSE, |same| if same == index { new.latch() } else { latches[same] }));
        }
        let image = self.map(Bit::FALSE, (&latches, &inputs), is_needed, |node, a, b| {
            if freed.contains(&node) { new.input() } else { new.circuit.and(a, b) }
        });
        let nexts: Vec<Bit> = self.latches.iter().map(|&(_, next)| image.of(next)).collect();
        (0..nexts.len())
            .filter(|&index| same_as[index] == Some(index))
            .for_each(|index| new.set_next(latches[index], nexts[index]));
        (new.constraint, new.goals) =
            (image.of(self.constraint), self.goals.iter().map(|&goal| image.of(goal)).collect());
        new.kin = self.kin.iter().map(|group| group.iter().map(|&latch| image.of(latch)).collect()).collect();
        new.opaque = self
            .opaque
            .iter()
            .filter(|bit| !freed.contains(&bit.node()))
            .map(|&bit| image.of(bit))
            .filter(|&bit| bit != Bit::FALSE)
            .collect();
        (new, nexts)
    }

    /// Without the latches and the gates that no goal depends on.
    pub fn trimmed(&self) -> System {
        self.loosened(&[])
    }

    /// Trimmed, with an input in place of each of these gates: it can do all that this one can, and more.
    pub fn loosened(&self, bits: &[Bit]) -> System {
        let freed = bits
            .iter()
            .map(|bit| bit.node())
            .filter(|&node| matches!(self.circuit.nodes()[node], Node::And(..)))
            .collect();
        let needed = self.cone(&freed);
        let kept: Vec<Option<usize>> =
            self.latches.iter().enumerate().map(|(index, (bit, _))| needed[bit.node()].then_some(index)).collect();
        self.rewritten(&kept, &freed, |node| needed[node]).0
    }
}
