//! The language's integers as circuits: 32 bits that wrap, with 0 for a zero divisor.

use super::{Bit, Circuit};
use crate::front::chart::{Comparison, Operation};

/// Least significant bit first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word(pub [Bit; 32]);

impl Word {
    pub fn constant(value: i32) -> Word {
        Word(std::array::from_fn(|index| Bit::constant(value >> index & 1 == 1)))
    }

    /// 0 or 1.
    pub fn of_bit(bit: Bit) -> Word {
        Word(std::array::from_fn(|index| if index == 0 { bit } else { Bit::FALSE }))
    }

    pub fn value(&self, is_true: impl Fn(Bit) -> bool) -> i32 {
        self.0.iter().rev().fold(0, |value, &bit| value << 1 | i32::from(is_true(bit)))
    }

    fn shifted(&self, by: usize, fill: Bit) -> Word {
        Word(std::array::from_fn(|index| index.checked_sub(by).map_or(fill, |from| self.0[from])))
    }

    fn inverted(&self) -> Word {
        Word(self.0.map(|bit| !bit))
    }
}

impl Circuit {
    pub fn free_word(&mut self) -> Word {
        Word(std::array::from_fn(|_| self.free()))
    }

    pub fn choose_word(&mut self, condition: Bit, then: &Word, otherwise: &Word) -> Word {
        Word(std::array::from_fn(|index| self.choose(condition, then.0[index], otherwise.0[index])))
    }

    /// With the carry out.
    fn sum(&mut self, left: &Word, right: &Word, mut carry: Bit) -> (Word, Bit) {
        let bits = std::array::from_fn(|index| {
            let differ = self.xor(left.0[index], right.0[index]);
            let (bit, both, passed) =
                (self.xor(differ, carry), self.and(left.0[index], right.0[index]), self.and(differ, carry));
            carry = self.or(both, passed);
            bit
        });
        (Word(bits), carry)
    }

    fn negated_when(&mut self, word: &Word, negate: Bit) -> Word {
        let flipped = Word(word.0.map(|bit| self.xor(bit, negate)));
        self.sum(&flipped, &Word::constant(0), negate).0
    }

    /// The quotient and the remainder, by long division of the magnitudes.
    fn divide(&mut self, left: &Word, right: &Word) -> (Word, Word) {
        let (left_sign, right_sign, zero) = (left.0[31], right.0[31], Word::constant(0));
        let (dividend, divisor) = (self.negated_when(left, left_sign), self.negated_when(right, right_sign));
        // A remainder is below the divisor, so it has no more bits.
        let width = divisor.0.iter().rposition(|&bit| bit != Bit::FALSE).map_or(0, |top| top + 1);
        let (mut quotient, mut remainder) = (zero, zero);
        for index in (0..32).rev() {
            remainder = remainder.shifted(1, dividend.0[index]);
            let (less, fits) = self.sum(&remainder, &divisor.inverted(), Bit::TRUE);
            remainder = self.choose_word(fits, &less, &remainder);
            remainder.0[width..].fill(Bit::FALSE);
            quotient.0[index] = fits;
        }
        // Said outright that a dividend of 0 gives 0, since a solver is slow to see it.
        let nonzero = [left, right].map(|word| self.any(word.0));
        let (signs_differ, is_defined) = (self.xor(left_sign, right_sign), self.all(nonzero));
        let (quotient, remainder) =
            (self.negated_when(&quotient, signs_differ), self.negated_when(&remainder, left_sign));
        (self.choose_word(is_defined, &quotient, &zero), self.choose_word(is_defined, &remainder, &zero))
    }

    pub fn operate(&mut self, operation: Operation, left: &Word, right: &Word) -> Word {
        match operation {
            Operation::Add => self.sum(left, right, Bit::FALSE).0,
            Operation::Subtract => self.sum(left, &right.inverted(), Bit::TRUE).0,
            Operation::Multiply => {
                (0..32).filter(|&index| right.0[index] != Bit::FALSE).fold(Word::constant(0), |product, index| {
                    let term = self.choose_word(right.0[index], &left.shifted(index, Bit::FALSE), &Word::constant(0));
                    self.sum(&product, &term, Bit::FALSE).0
                })
            }
            Operation::Divide => self.divide(left, right).0,
            Operation::Remainder => self.divide(left, right).1,
            Operation::Or => Word(std::array::from_fn(|index| self.or(left.0[index], right.0[index]))),
            Operation::Xor => Word(std::array::from_fn(|index| self.xor(left.0[index], right.0[index]))),
        }
    }

    fn less(&mut self, left: &Word, right: &Word) -> Bit {
        (0..32).fold(Bit::FALSE, |below, index| {
            let (left, right) = (left.0[index].negated_if(index == 31), right.0[index].negated_if(index == 31));
            let (decides, allows) = (self.and(!left, right), self.or(!left, right));
            let carried = self.and(allows, below);
            self.or(decides, carried)
        })
    }

    pub fn compare(&mut self, comparison: Comparison, left: &Word, right: &Word) -> Bit {
        match comparison {
            Comparison::Unequal => {
                let differences = self.operate(Operation::Xor, left, right);
                self.any(differences.0)
            }
            Comparison::Less => self.less(left, right),
            Comparison::Greater => self.less(right, left),
            Comparison::Equal | Comparison::AtLeast | Comparison::AtMost => {
                !self.compare(comparison.negated(), left, right)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn circuits_compute_what_the_language_does() {
        let values = [0, 1, -1, 2, -2, 7, -7, 100, 65_536, i32::MAX, i32::MIN, i32::MIN + 1];
        let mut circuit = Circuit::default();
        for (left, right) in values.into_iter().flat_map(|left| values.map(|right| (left, right))) {
            let words = (Word::constant(left), Word::constant(right));
            for operation in
                [Operation::Add, Operation::Subtract, Operation::Multiply, Operation::Divide, Operation::Remainder]
            {
                assert_eq!(
                    circuit.operate(operation, &words.0, &words.1).value(|bit| bit == Bit::TRUE),
                    operation.apply(left, right),
                    "{left} {operation:?} {right}"
                );
            }
            for comparison in
                [Comparison::Equal, Comparison::Less, Comparison::AtMost].into_iter().flat_map(|it| [it, it.negated()])
            {
                assert_eq!(
                    circuit.compare(comparison, &words.0, &words.1),
                    Bit::constant(comparison.holds(left, right)),
                    "{left} {comparison:?} {right}"
                );
            }
        }
    }
}
