//! Signs that mean something else in the languages that users come from.

use super::Search;
use crate::base::messages::{Message, msg};
use crate::front::check::namespaces::is_number;
use crate::front::check::reading::Sort;
use crate::front::syntax::{Expr, ExprKind, Level, Op};

/// What IEC 61131-3 and PL7 write after the dot of a timer or a counter.
const MEMBERS: [&str; 10] = ["Q", "D", "DN", "V", "P", "R", "E", "F", "CV", "PT"];

fn leftmost(expr: &Expr) -> &Expr {
    expr.operands().next().filter(|first| first.span.start == expr.span.start).map_or(expr, leftmost)
}

fn rightmost(expr: &Expr) -> &Expr {
    expr.operands().last().filter(|last| last.span.end == expr.span.end).map_or(expr, rightmost)
}

/// `T1`, `TON2`, `C3`
fn names_a_block(name: &str) -> bool {
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_uppercase();
    kind.len() < name.len()
        && matches!(&*kind, "T" | "TM" | "TON" | "TOF" | "TP" | "TEMPO" | "C" | "CTU" | "CTD" | "MN")
}

impl Search<'_, '_> {
    pub(super) fn operators(&mut self, expr: &Expr) {
        let ExprKind::Chain(_, rest) = &expr.kind else { return };
        if let Some((_, last)) = rest.iter().skip_while(|(op, _)| *op == Op::Xor).find(|(op, _)| *op == Op::Xor) {
            self.tell(expr.span.to(last.span), msg!("ambiguous-xor"), None);
        }
        for (left, (op, right)) in expr.operands().zip(rest) {
            if *op == Op::And && self.checker.tree.joins_with_dot(left, right) {
                self.dotted(rightmost(left), leftmost(right));
            } else if op.level() == Level::Comparison {
                self.compared_delay(right);
            }
        }
    }

    /// `X1.T`, `T1.Q` and `I0.1` are one thing in other languages, and an AND here.
    fn dotted(&mut self, left: &Expr, right: &Expr) {
        if let Some(advice) = self.advice_on_dotted(left, right) {
            let (tree, span) = (self.checker.tree, left.span.to(right.span));
            let (left, right) = (tree.slice(left.span), tree.slice(right.span));
            self.tell_once(span, msg!("ambiguous-dot", left = left, right = right), Some(advice));
            self.checker.unspaced.push(span);
        }
    }

    fn advice_on_dotted(&self, left: &Expr, right: &Expr) -> Option<Message> {
        let (tree, scope) = (self.checker.tree, &self.checker.scope);
        let is_undeclared = |expr: &Expr| expr.as_name().is_some_and(|name| self.is_undeclared(name));
        let (owner, member) = (tree.slice(left.span), tree.slice(right.span));
        let step = match scope.activity(owner) {
            Some(_) => crate::front::check::after_x(owner),
            None => Some(owner).filter(|_| is_undeclared(left) && scope.element(owner).is_some()),
        };
        match step {
            // A `t` that is not compared is a sensor like any other.
            Some(label) if is_undeclared(right) && (member == "T" || (member == "t" && self.is_integer(member))) => {
                Some(msg!("hint-step-time", label = label))
            }
            Some(label) if is_undeclared(right) && member == "X" => Some(msg!("hint-step-variable", label = label)),
            _ if !is_undeclared(left) => None,
            _ if names_a_block(owner) && MEMBERS.contains(&member) => Some(msg!("hint-timer")),
            _ if is_number(member) && owner.ends_with(|c: char| c.is_ascii_digit()) => {
                Some(msg!("hint-address-as-name", address = format!("{owner}.{member}")))
            }
            _ => None,
        }
    }

    /// `b=1.5s/X1` compares `b` with a delay of a second and a half.
    fn compared_delay(&mut self, side: &Expr) {
        let time = self.checker.tree.slice(leftmost(side).span);
        let split = time.split_once('.').filter(|(value, _)| is_number(value));
        if let (ExprKind::Slashes(_), Some((value, rest))) = (&side.kind, split) {
            let advice = msg!("hint-space-the-dot", value = value, time = rest);
            self.tell(side.span, msg!("ambiguous-compared-delay", time = time), Some(advice));
        }
    }

    /// `n // 2` is `n` and a remark, not a division.
    pub(super) fn double_slash(&mut self, expr: &Expr) {
        let (tree, last) = (self.checker.tree, rightmost(expr));
        let after = tree.source[expr.span.end as usize..].trim_start_matches([' ', '\t']);
        let Some(remark) = after.strip_prefix("//").and_then(|rest| rest.split(['\r', '\n']).next()) else { return };
        let divisor = remark.trim();
        let is_dividend = self.checker.sort(last) == Sort::Integer && !matches!(last.kind, ExprKind::Number);
        if is_dividend && (is_number(divisor) || self.is_integer(divisor)) {
            self.tell(last.span, msg!("ambiguous-double-slash", divisor = divisor), None);
        }
    }
}
