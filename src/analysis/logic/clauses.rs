//! From gates to clauses (CNF): gives a gate few clauses, by taking in the gates that only it reads.
//!
//! Tseitin's encoding gives the three gates of `c ? a : b` three variables and nine clauses. Taken as
//! one function of `a`, `b` and `c`, they need one variable and four.

use super::{Bit, Circuit, Node};

/// A truth table of this many operands fills 64 bits.
const MOST_OPERANDS: usize = 6;
/// The truth table of each operand.
const COLUMNS: [u64; MOST_OPERANDS] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];
/// Bounds the gates that are taken in.
const MOST_TRIES: usize = 12;
/// A gate costs three clauses by itself, so it is taken in if it adds fewer.
const MOST_ADDED_CLAUSES: usize = 2;

/// A product: the operands that are true in it and those that are false, a bit for each.
#[derive(Clone, Copy, Default)]
struct Product {
    set: u8,
    clear: u8,
}

/// A product, and the value that it gives the gate.
struct Implicant {
    product: Product,
    value: bool,
}

/// A gate as a function of some earlier nodes.
#[derive(Default)]
pub(super) struct Definition {
    /// None is negated.
    pub operands: Vec<Bit>,
    implicants: Vec<Implicant>,
}

impl Definition {
    /// `gate` is not negated. A node that `is_kept` stays an operand.
    pub fn of(circuit: &Circuit, gate: Bit, is_kept: impl Fn(Bit) -> bool) -> Definition {
        let (mut best, mut trial) = (Definition::default(), Definition::default());
        best.take_in(circuit, gate, &[gate], gate);
        let (mut next, mut tries) = (0, 0);
        while let Some(&operand) = best.operands.get(next).filter(|_| tries < MOST_TRIES) {
            let is_private = circuit.has_one_reader(operand) && !is_kept(operand);
            tries += usize::from(is_private);
            if is_private
                && trial.take_in(circuit, gate, &best.operands, operand)
                && trial.implicants.len() <= best.implicants.len() + MOST_ADDED_CLAUSES
            {
                std::mem::swap(&mut best, &mut trial);
            } else {
                next += 1;
            }
        }
        best
    }

    /// Becomes `gate` over `operands`, with those of `inner` in its place. Returns whether they are few enough.
    fn take_in(&mut self, circuit: &Circuit, gate: Bit, operands: &[Bit], inner: Bit) -> bool {
        let Node::And(a, b) = circuit.nodes()[inner.node()] else { return false };
        self.operands.clear();
        self.operands.extend(operands.iter().filter(|&&operand| operand != inner));
        for operand in [a.plain(), b.plain()] {
            if !self.operands.contains(&operand) {
                self.operands.push(operand);
            }
        }
        if self.operands.len() > MOST_OPERANDS {
            return false;
        }
        let table = self.table(circuit, gate);
        self.implicants.clear();
        self.cover([table; 2], self.operands.len(), Product::default(), true);
        self.cover([!table; 2], self.operands.len(), Product::default(), false);
        true
    }

    fn table(&self, circuit: &Circuit, bit: Bit) -> u64 {
        let table = match (self.operands.iter().position(|&it| it == bit.plain()), circuit.nodes()[bit.node()]) {
            (Some(index), _) => COLUMNS[index],
            (None, Node::And(a, b)) => self.table(circuit, a) & self.table(circuit, b),
            (None, Node::False | Node::Free) => unreachable!("the operands cut the gate off"),
        };
        if bit.is_negated() { !table } else { table }
    }

    /// Minato and Morreale's irredundant sum: adds products of the first `count` operands that cover
    /// `least` and stay within `most`, each times `factor`. Returns what they cover.
    fn cover(&mut self, [least, most]: [u64; 2], count: usize, factor: Product, value: bool) -> u64 {
        if least == 0 {
            return 0;
        }
        if most == !0 {
            self.implicants.push(Implicant { product: factor, value });
            return !0;
        }
        let index = count - 1;
        let (column, shift, mask) = (COLUMNS[index], 1 << index, 1 << index);
        let halves =
            |table: u64| (table & !column | (table & !column) << shift, table & column | (table & column) >> shift);
        let ((least_0, least_1), (most_0, most_1)) = (halves(least), halves(most));
        let low =
            self.cover([least_0 & !most_1, most_0], index, Product { clear: factor.clear | mask, ..factor }, value);
        let high = self.cover([least_1 & !most_0, most_1], index, Product { set: factor.set | mask, ..factor }, value);
        let both = self.cover([least_0 & !low | least_1 & !high, most_0 & most_1], index, factor, value);
        low & !column | high & column | both
    }

    /// Together they say that `gate` is this function.
    pub fn clauses(&self, gate: Bit) -> impl Iterator<Item = impl Iterator<Item = Bit>> {
        self.implicants.iter().map(move |&Implicant { product: Product { set, clear }, value }| {
            let used = self.operands.iter().enumerate().filter(move |(index, _)| (set | clear) >> index & 1 == 1);
            used.map(move |(index, operand)| operand.negated_if(set >> index & 1 == 1)).chain([gate.negated_if(!value)])
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::logic::{Answer, Bit, Budget, Circuit, Solver};

    /// Each bit with its truth table over seven variables, one more than a definition holds.
    fn random_circuit(seed: u64) -> (Circuit, Vec<(Bit, u128)>) {
        let (mut circuit, mut rng) = (Circuit::default(), fastrand::Rng::with_seed(seed));
        let column = |index: usize| (0..128).filter(|row| row >> index & 1 == 1).map(|row| 1u128 << row).sum();
        let mut bits: Vec<(Bit, u128)> = (0..7).map(|index| (circuit.free(), column(index))).collect();
        for _ in 0..40 {
            let [(a, a_table), (b, b_table), (c, c_table)] = [(); 3].map(|()| {
                let (bit, table) =
                    bits[if rng.bool() { bits.len() - rng.usize(1..4) } else { rng.usize(..bits.len()) }];
                if rng.bool() { (bit, table) } else { (!bit, !table) }
            });
            bits.push(match rng.u8(..4) {
                0 => (circuit.xor(a, b), a_table ^ b_table),
                1 => (circuit.choose(a, b, c), a_table & b_table | !a_table & c_table),
                _ => (circuit.and(a, b), a_table & b_table),
            });
        }
        (circuit, bits)
    }

    #[test]
    fn the_solver_agrees_with_truth_tables() {
        let (budget, mut answers) = (Budget::new(i64::MAX, &|| false), [0; 2]);
        for seed in 0..200 {
            let (circuit, bits) = random_circuit(seed);
            let variables: Vec<Bit> = bits[..7].iter().map(|&(bit, _)| bit).collect();
            let mut solver = [Solver::new, Solver::for_easy_questions][seed as usize % 2](&budget);
            // The last gates first, so that one which was taken in is later asked about.
            for pair in bits.windows(2).rev() {
                let [(first, first_table), (second, second_table)] = [pair[0], pair[1]];
                let is_possible = solver.solve(&circuit, &[first, !second]) == Answer::Possible;
                assert_eq!(is_possible, first_table & !second_table != 0, "seed {seed}");
                answers[usize::from(is_possible)] += 1;
                if is_possible {
                    let row: usize = (0..7).map(|index| usize::from(solver.value(variables[index])) << index).sum();
                    assert_eq!((first_table & !second_table) >> row & 1, 1, "seed {seed}");
                    assert!(solver.gate_value(&circuit, first) && !solver.gate_value(&circuit, second));
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 200), "{answers:?}");
    }
}
