//! Spells terms, with the brackets that their meaning needs.

use super::Writer;
use crate::base::duration;
use crate::front::import::model::{Term, TermKind};

/// How tightly a spelling holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Prefix,
    Primary,
}

fn level(term: &Term) -> Level {
    match &term.kind {
        TermKind::Or(_) | TermKind::Arithmetic(..) => Level::Sum,
        TermKind::And(_) => Level::Product,
        TermKind::Comparison(_, operands) if operands.len() > 2 => Level::Product,
        TermKind::Prefix(..) | TermKind::Delay(..) => Level::Prefix,
        _ => Level::Primary,
    }
}

impl Writer<'_> {
    fn operand(&mut self, term: &Term, least: Level) {
        if level(term) >= least {
            return self.term(term);
        }
        self.out.mark(term.span);
        self.out.push("(");
        self.term(term);
        self.out.push(")");
    }

    fn chain(&mut self, operands: &[Term], sign: &str, first: Level, others: Level) {
        for (index, operand) in operands.iter().enumerate() {
            self.out.push(if index == 0 { "" } else { sign });
            self.operand(operand, if index == 0 { first } else { others });
        }
    }

    pub(super) fn term(&mut self, term: &Term) {
        if self.out.is_full() {
            return;
        }
        self.out.mark(term.span);
        match &term.kind {
            TermKind::Variable(id) => self.out.push(&self.model.variables[*id].name),
            TermKind::Step(id) => self.out.push(&self.model.steps[*id].activity),
            TermKind::Boolean(value) => self.out.push(&value.to_string()),
            TermKind::Integer(value) => self.out.push(&value.to_string()),
            TermKind::Prefix(sign, operand) => {
                self.out.push(sign);
                self.operand(operand, Level::Primary);
            }
            TermKind::And(operands) => self.chain(operands, " . ", Level::Product, Level::Product),
            TermKind::Or(operands) => self.chain(operands, " + ", Level::Sum, Level::Sum),
            TermKind::Arithmetic(sign, operands) => self.chain(operands, sign, Level::Sum, Level::Primary),
            TermKind::Comparison(sign, operands) => {
                let least = if operands[0].is_integer { Level::Sum } else { Level::Prefix };
                for (index, pair) in operands.windows(2).enumerate() {
                    self.out.push(if index == 0 { "[" } else { " . [" });
                    self.chain(pair, &format!(" {sign} "), least, least);
                    self.out.push("]");
                }
            }
            TermKind::Delay(on, operand, off) => {
                self.out.push(&format!("{}/", duration::spell(*on)));
                self.operand(operand, Level::Primary);
                if let Some(off) = off {
                    self.out.mark(term.span);
                    self.out.push(&format!("/{}", duration::spell(*off)));
                }
            }
        }
    }
}
