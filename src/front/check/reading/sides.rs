//! Finds how far each side of an integer comparison reaches in a row of operands.
//!
//! `+` is a sum or an OR, and `*` a product or an AND, so only the operands can tell. A side takes
//! the integers that arithmetic joins to it, and stops at a boolean:
//!
//! ```text
//! go . n + 1 >= 2 * m + stop
//!      └────────────┘
//! ```

use crate::front::syntax::{Level, Op};
use std::ops::RangeInclusive;

/// What an operand can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::front::check) enum Sort {
    Boolean,
    Integer,
    /// 0 and 1 serve as both.
    Zero,
    One,
    /// A name that its use declares, and that nothing shows to be a boolean or an integer.
    Open,
    /// A name that is reported as unknown, and stands in for anything.
    Unknown,
}

/// Operands, by their place in the row.
pub(super) type Stretch = RangeInclusive<usize>;

/// `ops[i]` stands between the operands `i` and `i + 1`.
pub(super) struct Row<'r> {
    pub sorts: &'r [Sort],
    /// Which operands are plain numbers.
    pub numbers: &'r [bool],
    pub ops: &'r [Op],
    /// Directly inside `[ ]`.
    pub in_square_brackets: bool,
}

#[derive(Default)]
pub(super) struct Comparisons {
    /// From left to right. A chain such as `0 < n < 5` is one stretch.
    pub stretches: Vec<Stretch>,
    pub doubts: Vec<Doubt>,
}

pub(super) enum Doubt {
    /// The operand stays outside the comparison, but may have been meant as a part of it.
    LeftOut { operand: usize, comparison: Stretch },
    /// `low < n + 1 < high` is two comparisons, but may have been meant as bounds.
    Bounds(Stretch),
    /// In `n = m + 1 + k = 2`, nothing says where the first comparison ends.
    NoBorder(Stretch),
}

/// One side of the comparison `ops[at]`: the operands that it may take, from the sign outwards.
#[derive(Clone, Copy)]
struct Side {
    near: usize,
    far: usize,
    /// Whether it must take them all.
    whole: bool,
}

impl Sort {
    pub fn is_bit(self) -> bool {
        matches!(self, Sort::Zero | Sort::One)
    }
}

impl Side {
    fn only(operand: usize) -> Side {
        Side { near: operand, far: operand, whole: true }
    }

    /// Each operand after the nearest, with the place of the operator that joins it.
    fn beyond(self) -> impl Iterator<Item = (usize, usize)> {
        (1..=self.near.abs_diff(self.far)).map(move |distance| match self.far > self.near {
            true => (self.near + distance, self.near + distance - 1),
            false => (self.near - distance, self.near - distance),
        })
    }
}

fn is_arithmetic_only(op: Op) -> bool {
    matches!(op, Op::Minus | Op::Div | Op::Mod)
}

impl Row<'_> {
    pub fn integer_comparisons(&self) -> Comparisons {
        let mut found = Comparisons::default();
        let signs: Vec<usize> = (0..self.ops.len()).filter(|&at| self.compares(at)).collect();
        let mut sides: Vec<[Side; 2]> =
            signs.iter().map(|&at| [self.reach(at, true), self.reach(at + 1, false)]).collect();
        let on_integers: Vec<bool> =
            signs.iter().zip(&sides).map(|(&at, sides)| self.is_on_integers(at, sides)).collect();
        for second in 1..signs.len() {
            let first = second - 1;
            if sides[first][1].far == signs[second] && (on_integers[first] || on_integers[second]) {
                let outer = [sides[first][0], sides[second][1]];
                let shared = sides[first][1].near..=signs[second];
                [sides[first][1], sides[second][0]] =
                    self.share(shared, [on_integers[first], on_integers[second]], outer, &mut found.doubts);
            }
        }
        let is_enclosed = self.in_square_brackets && signs.len() == 1;
        for (sides, _) in sides.into_iter().zip(on_integers).filter(|(_, on_integers)| *on_integers) {
            let stretch = self.stretch(sides, is_enclosed, &mut found.doubts);
            match found.stretches.last_mut().filter(|last| last.end() >= stretch.start()) {
                Some(last) => *last = *last.start()..=*stretch.end(),
                None => found.stretches.push(stretch),
            }
        }
        found
    }

    fn compares(&self, at: usize) -> bool {
        self.ops.get(at).is_some_and(|op| op.level() == Level::Comparison)
    }

    fn may_be_arithmetic(&self, at: usize) -> bool {
        match self.ops.get(at) {
            Some(Op::Plus | Op::Star) => !self.sorts[at..=at + 1].contains(&Sort::Boolean),
            op => op.is_some_and(|&op| is_arithmetic_only(op)),
        }
    }

    fn reach(&self, near: usize, leftwards: bool) -> Side {
        let far = match leftwards {
            true => near - (0..near).rev().take_while(|&at| self.may_be_arithmetic(at)).count(),
            false => near + (near..).take_while(|&at| self.may_be_arithmetic(at)).count(),
        };
        Side { near, far, whole: false }
    }

    /// The farthest operand of a side that makes no sense as a condition: an integer, or the `+ 1` that would be always true.
    fn last_arithmetic(&self, side: Side) -> Option<usize> {
        let is_increment = |operand: usize, at: usize| {
            // In `x + 1 > n` the 1 is the nearest operand, and in `n > 1 + x` it is no increment.
            self.ops[at] == Op::Plus && (self.sorts[operand] == Sort::One || self.sorts[at + 1] == Sort::One)
        };
        let is_arithmetic = |&(operand, at): &(usize, usize)| {
            matches!(self.sorts[operand], Sort::Integer | Sort::Unknown)
                || is_arithmetic_only(self.ops[at])
                || is_increment(operand, at)
        };
        side.beyond().filter(is_arithmetic).last().map(|(operand, _)| operand)
    }

    fn is_on_integers(&self, at: usize, sides: &[Side; 2]) -> bool {
        let nearest = &self.sorts[at..=at + 1];
        let is_shared = |side: &Side| self.compares(side.far.wrapping_sub(usize::from(side.far < side.near)));
        !matches!(self.ops[at], Op::Equal | Op::Unequal)
            || (!nearest.contains(&Sort::Boolean)
                && (nearest.iter().any(|sort| matches!(sort, Sort::Integer | Sort::Unknown))
                    || sides.iter().any(|side| !is_shared(side) && self.last_arithmetic(*side).is_some())))
    }

    /// Parts the operands that lie between two comparisons. `outer` are the other sides of the two.
    fn share(&self, run: Stretch, on_integers: [bool; 2], outer: [Side; 2], doubts: &mut Vec<Doubt>) -> [Side; 2] {
        let (start, end) = (*run.start(), *run.end());
        let border_at = |left: usize, right: usize| {
            [Side { near: start, far: left, whole: true }, Side { near: end, far: right, whole: true }]
        };
        // `n > m + k = b` compares the result of a comparison.
        let needs_operand = |end: usize| self.sorts[end] != Sort::Integer;
        if !on_integers[1] && (self.in_square_brackets || !needs_operand(end)) {
            return border_at(end, end);
        }
        if !on_integers[0] && !needs_operand(start) {
            return border_at(start, start);
        }
        let is_constant = |side: Side, piece: Stretch| {
            side.near == side.far && self.numbers[side.near] && piece.into_iter().all(|operand| self.numbers[operand])
        };
        let whole = outer[0].far..=outer[1].far;
        let borders: Vec<usize> = (start..end).filter(|&at| !is_arithmetic_only(self.ops[at])).collect();
        match borders[..] {
            // `0 < n + 1 < 5` is a chain: nobody compares 1 with 5.
            [at] if !is_constant(outer[0], start..=at) && !is_constant(outer[1], at + 1..=end) => {
                if !self.numbers[start] && self.go_the_same_way(start - 1, end) {
                    doubts.push(Doubt::Bounds(whole));
                }
                border_at(at, at + 1)
            }
            [] | [_] => border_at(end, start),
            _ => {
                let inner = Side { near: start, far: end - 1, whole: false };
                if borders.len() == end - start && self.last_arithmetic(inner).is_none() {
                    doubts.push(Doubt::LeftOut { operand: start + 1, comparison: start - 1..=start });
                    return [Side::only(start), Side::only(end)];
                }
                if !self.sorts[run].contains(&Sort::Unknown) {
                    doubts.push(Doubt::NoBorder(whole));
                }
                border_at(borders[0], borders[0] + 1)
            }
        }
    }

    fn go_the_same_way(&self, first: usize, second: usize) -> bool {
        let both = |ops: [Op; 2]| ops.contains(&self.ops[first]) && ops.contains(&self.ops[second]);
        both([Op::Less, Op::AtMost]) || both([Op::Greater, Op::AtLeast])
    }

    /// The operands of one comparison. `is_enclosed`: square brackets hold it and no other.
    fn stretch(&self, sides: [Side; 2], is_enclosed: bool, doubts: &mut Vec<Doubt>) -> Stretch {
        let takes_all = is_enclosed || sides.iter().all(|side| self.numbers[side.near]);
        let needed = sides.map(|side| match takes_all || side.whole {
            true => Some(side.far).filter(|&far| far != side.near),
            false => self.last_arithmetic(side),
        });
        // With no arithmetic in sight, `n > 3 * 0` is a condition that its author has switched off.
        let is_arithmetic = needed.iter().any(Option::is_some);
        let ends = [0, 1].map(|which| {
            let rest = Side { near: needed[which].unwrap_or(sides[which].near), ..sides[which] };
            let bits = rest.beyond().take_while(|&(operand, _)| is_arithmetic && self.sorts[operand].is_bit());
            bits.last().map_or(rest.near, |(operand, _)| operand)
        });
        for (side, end) in sides.into_iter().zip(ends) {
            let mut left_out = Side { near: end, ..side }.beyond();
            if let Some((operand, _)) = left_out.find(|&(operand, at)| self.changes_the_meaning(operand, at)) {
                doubts.push(Doubt::LeftOut { operand, comparison: ends[0]..=ends[1] });
            }
        }
        ends[0]..=ends[1]
    }

    /// Whether it matters that an operand is read as a condition. `* 1` and a lone `+ 0` do nothing either way.
    fn changes_the_meaning(&self, operand: usize, at: usize) -> bool {
        let is_product = |at: usize| self.ops.get(at).is_some_and(|op| op.level() == Level::Product);
        match self.sorts[operand] {
            Sort::One => self.ops[at] != Op::Star,
            Sort::Zero => is_product(operand) || is_product(operand.wrapping_sub(1)),
            // `n < 3 + b` is how an OR is usually written. A sum would have its constant last.
            _ => self.ops[at] != Op::Plus || !self.numbers[if at == operand { at + 1 } else { at }],
        }
    }
}
