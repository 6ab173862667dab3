//! An and-inverter graph (AIG) with structural hashing: two-input ANDs with negations, where equal gates are one.
//!
//! `or(a, b)` is `!and(!a, !b)`, and `and(a, !a)` is false with no gate at all. A [`Bit`] is what
//! the literature calls a literal.

use rustc_hash::FxHashMap;

/// A node's output, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bit(u32);

#[derive(Clone, Copy)]
pub(crate) enum Node {
    False,
    Free,
    /// Its operands are earlier nodes.
    And(Bit, Bit),
}

#[derive(Clone)]
pub(crate) struct Circuit {
    nodes: Vec<Node>,
    /// How many gates read each node, up to 255.
    readers: Vec<u8>,
    gates: FxHashMap<(Bit, Bit), Bit>,
}

impl Bit {
    pub const FALSE: Bit = Bit(0);
    pub const TRUE: Bit = Bit(1);

    pub fn constant(value: bool) -> Bit {
        Bit(value.into())
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its node's output.
    pub fn plain(self) -> Bit {
        Bit(self.0 & !1)
    }

    /// The bit that is true when this one has `value`.
    pub fn equals(self, value: bool) -> Bit {
        if value { self } else { !self }
    }

    pub fn negated_if(self, negate: bool) -> Bit {
        Bit(self.0 ^ u32::from(negate))
    }
}

impl std::ops::Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        self.negated_if(true)
    }
}

impl Default for Circuit {
    fn default() -> Self {
        Circuit { nodes: vec![Node::False], readers: vec![0], gates: FxHashMap::default() }
    }
}

impl Circuit {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// One for each node.
    pub fn outputs(&self) -> impl Iterator<Item = Bit> + use<> {
        (0..self.nodes.len() as u32).map(|node| Bit(node << 1))
    }

    /// Whether it is a gate that one other reads.
    pub(super) fn has_one_reader(&self, bit: Bit) -> bool {
        self.readers[bit.node()] == 1 && matches!(self.nodes[bit.node()], Node::And(..))
    }

    fn add(&mut self, node: Node) -> Bit {
        self.nodes.push(node);
        self.readers.push(0);
        Bit((self.nodes.len() as u32 - 1) << 1)
    }

    /// A new variable.
    pub fn free(&mut self) -> Bit {
        self.add(Node::Free)
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bit::FALSE || a == !b {
            return Bit::FALSE;
        }
        if a == Bit::TRUE || a == b {
            return b;
        }
        if let Some(&gate) = self.gates.get(&(a, b)) {
            return gate;
        }
        let gate = self.add(Node::And(a, b));
        self.gates.insert((a, b), gate);
        [a, b].map(Bit::node).into_iter().for_each(|node| self.readers[node] = self.readers[node].saturating_add(1));
        gate
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let (a, b) = (a.min(b), a.max(b));
        self.choose(a, !b, b)
    }

    pub fn choose(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Bit::TRUE, _) => self.or(condition, otherwise),
            (_, Bit::TRUE) => self.or(!condition, then),
            _ => {
                let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
                self.or(then, otherwise)
            }
        }
    }

    /// The operands are sorted, so that their order makes no other gate.
    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut bits: Vec<Bit> = bits.into_iter().collect();
        bits.sort_unstable();
        bits.dedup();
        bits.into_iter().fold(Bit::TRUE, |so_far, bit| self.and(so_far, bit))
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(|bit| !bit))
    }

    pub fn at_least_two(&mut self, bits: &[Bit]) -> Bit {
        let (mut one, mut two) = (Bit::FALSE, Bit::FALSE);
        for &bit in bits {
            let second = self.and(one, bit);
            (one, two) = (self.or(one, bit), self.or(two, second));
        }
        two
    }
}
