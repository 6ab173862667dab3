//! Nests a flat row of operands by the levels of its operators.

use super::sides::Stretch;
use crate::front::syntax::{Expr, ExprKind, Level, Op};

/// The loosest level first: `a . b = c` is `a . (b = c)`.
pub(super) const COMPARISON_FIRST: &[Level] = &[Level::Sum, Level::Product, Level::Comparison];
/// `n * 2 = m` is `(n * 2) = m`.
pub(super) const COMPARISON_LAST: &[Level] = &[Level::Comparison, Level::Sum, Level::Product];

/// `ops[i]` stands between `operands[i]` and `operands[i + 1]`.
#[derive(Default)]
pub(super) struct Flat {
    pub operands: Vec<Expr>,
    pub ops: Vec<Op>,
}

impl Flat {
    pub fn of(expr: Expr) -> Flat {
        let ExprKind::Chain(first, rest) = expr.kind else { return Flat { operands: vec![expr], ops: Vec::new() } };
        let mut row = Flat { operands: vec![*first], ops: Vec::with_capacity(rest.len()) };
        for (op, operand) in rest {
            row.ops.push(op);
            row.operands.push(operand);
        }
        row
    }

    pub fn nest(mut self, levels: &[Level]) -> Expr {
        let (Some((&loosest, tighter)), false) = (levels.split_first(), self.ops.is_empty()) else {
            return self.operands.swap_remove(0);
        };
        let Flat { operands, ops } = self.merge(|_, op| op.level() != loosest, tighter);
        let mut operands = operands.into_iter();
        let first = operands.next().expect("a row has an operand");
        let rest: Vec<(Op, Expr)> = ops.into_iter().zip(operands).collect();
        match rest.last() {
            Some((_, last)) => Expr { span: first.span.to(last.span), kind: ExprKind::Chain(Box::new(first), rest) },
            None => first,
        }
    }

    /// Makes one operand of each integer comparison.
    pub fn collapse(self, comparisons: &[Stretch]) -> Flat {
        let mut is_inside = vec![false; self.ops.len()];
        comparisons.iter().for_each(|stretch| is_inside[*stretch.start()..*stretch.end()].fill(true));
        self.merge(|at, _| is_inside[at], COMPARISON_LAST)
    }

    /// Nests by `levels` each run of operands whose operators are `inner`.
    fn merge(self, inner: impl Fn(usize, Op) -> bool, levels: &[Level]) -> Flat {
        let (mut outer, mut run) = (Flat::default(), Flat::default());
        for (at, operand) in self.operands.into_iter().enumerate() {
            let next = self.ops.get(at).copied();
            match next.filter(|&op| inner(at, op)) {
                Some(op) => {
                    run.operands.push(operand);
                    run.ops.push(op);
                    continue;
                }
                None if run.operands.is_empty() => outer.operands.push(operand),
                None => {
                    run.operands.push(operand);
                    outer.operands.push(std::mem::take(&mut run).nest(levels));
                }
            }
            outer.ops.extend(next);
        }
        outer
    }

    pub fn is_comparison(&self, at: usize) -> bool {
        self.ops.get(at).is_some_and(|op| op.level() == Level::Comparison)
    }

    /// Whether an operand is an integer comparison, or a side of a comparison of booleans.
    pub fn is_compared(&self, operand: usize) -> bool {
        self.operands[operand].level() == Some(Level::Comparison)
            || self.is_comparison(operand)
            || self.is_comparison(operand.wrapping_sub(1))
    }

    /// Whether no AND and no OR stands between two comparisons.
    pub fn has_one_chain_of_comparisons(&self) -> bool {
        let compared = || (0..self.operands.len()).filter(|&operand| self.is_compared(operand));
        let (first, last) = (compared().next().unwrap_or(0), compared().next_back().unwrap_or(0));
        (first..last).all(|at| self.is_comparison(at))
    }
}
