//! The comparisons that a reader could nest in another way than the language does.

use super::nesting::Flat;
use super::{Checker, Remarks, Sort};
use crate::base::messages::msg;
use crate::front::syntax::{Expr, ExprKind, Level, Op};

fn is_equality(op: Op) -> bool {
    matches!(op, Op::Equal | Op::Unequal)
}

/// The operators of an integer comparison that are `=` or `<>`.
fn equalities_in(expr: &Expr) -> usize {
    let ExprKind::Chain(_, rest) = &expr.kind else { return 0 };
    rest.iter().filter(|(op, _)| is_equality(*op)).count()
}

impl Checker<'_> {
    /// In `row` each integer comparison is one operand, so the signs that are left compare booleans.
    pub(super) fn doubt_equalities(&self, row: &Flat, is_loosest: bool, remarks: &mut Remarks) {
        let span = |first: usize, last: usize| row.operands[first].span.to(row.operands[last].span);
        let text = |first: usize, last: usize| self.tree.slice(span(first, last));
        for (at, operand) in row.operands.iter().enumerate() {
            let next = (at + 1).min(row.ops.len());
            let is_chained = row.is_comparison(at) && (row.is_comparison(at + 1) || equalities_in(operand) > 0);
            if is_chained || equalities_in(operand) > 1 {
                let last = if !is_chained { at } else { next + usize::from(row.is_comparison(at + 1)) };
                return remarks.ambiguous(span(at, last), msg!("ambiguous-chain", text = text(at, last)));
            }
            if row.is_comparison(at) {
                if let Some(outside) = self.doubtful_neighbour(row, at, is_loosest) {
                    let (first, last) = (at.min(outside), next.max(outside));
                    let message = match is_loosest {
                        true => msg!("ambiguous-enclosed-equality", side = text(next, last)),
                        false => {
                            msg!("ambiguous-equality", comparison = text(at, next), other = text(outside, outside))
                        }
                    };
                    remarks.ambiguous(span(first, last), message);
                }
            } else if equalities_in(operand) > 0
                && matches!(row.ops.get(at), Some(Op::Or | Op::And | Op::Xor))
                && matches!(row.operands[next].kind, ExprKind::Number)
                && !row.is_compared(next)
            {
                remarks.ambiguous(span(at, next), msg!("ambiguous-values", value = text(next, next)));
            }
        }
    }

    /// The operand next to the comparison `ops[at]` that may have been meant on the other side of its border.
    fn doubtful_neighbour(&self, row: &Flat, at: usize, is_loosest: bool) -> Option<usize> {
        let is_constant = |operand: usize| {
            self.sort(&row.operands[operand]).is_bit() || matches!(row.operands[operand].kind, ExprKind::Boolean(_))
        };
        let (before, after) = (at.checked_sub(1), Some(at + 2).filter(|&after| after < row.operands.len()));
        if is_loosest {
            // `[a = 1 and b]`
            return after.filter(|_| is_constant(at + 1));
        }
        // `a = 1 . b = 0` is a list of comparisons, and reads one way only.
        let has_constant = is_constant(at) || is_constant(at + 1);
        let is_listed = |other: usize| {
            row.is_compared(other) && (has_constant || row.operands[other].level() != Some(Level::Comparison))
        };
        // `a . b = 1` is the same whichever way it nests.
        let is_true = (row.ops[at] == Op::Equal) == (self.sort(&row.operands[at + 1]) != Sort::Zero);
        let is_harmless = |before: usize| {
            row.ops[before].level() == Level::Product
                && matches!(row.operands[at + 1].kind, ExprKind::Number)
                && is_true
        };
        let before = before.filter(|&before| !is_constant(at) && !is_listed(before) && !is_harmless(before));
        before.or(after.filter(|&after| !is_constant(at + 1) && !is_listed(after)))
    }
}
