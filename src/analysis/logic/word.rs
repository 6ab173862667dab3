//! Bit-blasting: the language's integers as circuits, 32 bits that wrap, with 0 for a zero divisor.
//!
//! `n + 1` is a ripple-carry adder whose constant bits fold away, and `a * b` shifts and adds.

use super::{Bit, Circuit};
use crate::front::chart::{Comparison, Operation};

/// Least significant bit first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word {
    pub bits: [Bit; 32],
}

struct Sum {
    word: Word,
    carry: Bit,
}

struct Division {
    quotient: Word,
    remainder: Word,
}

impl Word {
    pub fn constant(value: i32) -> Word {
        Word { bits: std::array::from_fn(|index| Bit::constant(value >> index & 1 == 1)) }
    }

    /// 0 or 1.
    pub fn of_bit(bit: Bit) -> Word {
        Word { bits: std::array::from_fn(|index| if index == 0 { bit } else { Bit::FALSE }) }
    }

    /// The truth of a word that is 0 or 1.
    pub fn low_bit(&self) -> Bit {
        self.bits[0]
    }

    fn sign(&self) -> Bit {
        self.bits[31]
    }

    pub fn value(&self, is_true: impl Fn(Bit) -> bool) -> i32 {
        self.bits.iter().rev().fold(0, |value, &bit| value << 1 | i32::from(is_true(bit)))
    }

    fn shifted(&self, by: usize, fill: Bit) -> Word {
        Word { bits: std::array::from_fn(|index| index.checked_sub(by).map_or(fill, |from| self.bits[from])) }
    }

    fn inverted(&self) -> Word {
        Word { bits: self.bits.map(|bit| !bit) }
    }
}

impl Circuit {
    pub fn free_word(&mut self) -> Word {
        Word { bits: std::array::from_fn(|_| self.free()) }
    }

    pub fn choose_word(&mut self, condition: Bit, then: &Word, otherwise: &Word) -> Word {
        Word { bits: std::array::from_fn(|index| self.choose(condition, then.bits[index], otherwise.bits[index])) }
    }

    fn sum(&mut self, left: &Word, right: &Word, mut carry: Bit) -> Sum {
        let bits = std::array::from_fn(|index| {
            let differ = self.xor(left.bits[index], right.bits[index]);
            let (bit, both, passed) =
                (self.xor(differ, carry), self.and(left.bits[index], right.bits[index]), self.and(differ, carry));
            carry = self.or(both, passed);
            bit
        });
        Sum { word: Word { bits }, carry }
    }

    fn negated_when(&mut self, word: &Word, negate: Bit) -> Word {
        let flipped = Word { bits: word.bits.map(|bit| self.xor(bit, negate)) };
        self.sum(&flipped, &Word::constant(0), negate).word
    }

    /// The quotient and the remainder, by long division of the magnitudes.
    fn divide(&mut self, left: &Word, right: &Word) -> Division {
        let (left_sign, right_sign, zero) = (left.sign(), right.sign(), Word::constant(0));
        let (dividend, divisor) = (self.negated_when(left, left_sign), self.negated_when(right, right_sign));
        // A remainder is below the divisor, so it has no more bits.
        let width = divisor.bits.iter().rposition(|&bit| bit != Bit::FALSE).map_or(0, |top| top + 1);
        let (mut quotient, mut remainder) = (zero, zero);
        for index in (0..32).rev() {
            remainder = remainder.shifted(1, dividend.bits[index]);
            let Sum { word: less, carry: fits } = self.sum(&remainder, &divisor.inverted(), Bit::TRUE);
            remainder = self.choose_word(fits, &less, &remainder);
            remainder.bits[width..].fill(Bit::FALSE);
            quotient.bits[index] = fits;
        }
        // Said outright that a dividend of 0 gives 0, since a solver is slow to see it.
        let nonzero = [left, right].map(|word| self.any(word.bits));
        let (signs_differ, is_defined) = (self.xor(left_sign, right_sign), self.all(nonzero));
        let (quotient, remainder) =
            (self.negated_when(&quotient, signs_differ), self.negated_when(&remainder, left_sign));
        Division {
            quotient: self.choose_word(is_defined, &quotient, &zero),
            remainder: self.choose_word(is_defined, &remainder, &zero),
        }
    }

    pub fn operate(&mut self, operation: Operation, left: &Word, right: &Word) -> Word {
        match operation {
            Operation::Add => self.sum(left, right, Bit::FALSE).word,
            Operation::Subtract => self.sum(left, &right.inverted(), Bit::TRUE).word,
            Operation::Multiply => {
                (0..32).filter(|&index| right.bits[index] != Bit::FALSE).fold(Word::constant(0), |product, index| {
                    let term =
                        self.choose_word(right.bits[index], &left.shifted(index, Bit::FALSE), &Word::constant(0));
                    self.sum(&product, &term, Bit::FALSE).word
                })
            }
            Operation::Divide => self.divide(left, right).quotient,
            Operation::Remainder => self.divide(left, right).remainder,
            Operation::Or => Word { bits: std::array::from_fn(|index| self.or(left.bits[index], right.bits[index])) },
            Operation::Xor => Word { bits: std::array::from_fn(|index| self.xor(left.bits[index], right.bits[index])) },
        }
    }

    fn less(&mut self, left: &Word, right: &Word) -> Bit {
        (0..32).fold(Bit::FALSE, |below, index| {
            let (left, right) = (left.bits[index].negated_if(index == 31), right.bits[index].negated_if(index == 31));
            let (decides, allows) = (self.and(!left, right), self.or(!left, right));
            let carried = self.and(allows, below);
            self.or(decides, carried)
        })
    }

    pub fn compare(&mut self, comparison: Comparison, left: &Word, right: &Word) -> Bit {
        match comparison {
            Comparison::Unequal => {
                let differences = self.operate(Operation::Xor, left, right);
                self.any(differences.bits)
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
            let (left_word, right_word) = (Word::constant(left), Word::constant(right));
            for operation in
                [Operation::Add, Operation::Subtract, Operation::Multiply, Operation::Divide, Operation::Remainder]
            {
                assert_eq!(
                    circuit.operate(operation, &left_word, &right_word).value(|bit| bit == Bit::TRUE),
                    operation.apply(left, right),
                    "{left} {operation:?} {right}"
                );
            }
            for comparison in
                [Comparison::Equal, Comparison::Less, Comparison::AtMost].into_iter().flat_map(|it| [it, it.negated()])
            {
                assert_eq!(
                    circuit.compare(comparison, &left_word, &right_word),
                    Bit::constant(comparison.holds(left, right)),
                    "{left} {comparison:?} {right}"
                );
            }
        }
    }
}
