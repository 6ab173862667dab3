//! Turns a [`Scan`] into rungs of a given size. Every ladder target spells this one form.

mod fit;
mod form;
mod grid;

pub(crate) use form::*;
pub(crate) use grid::{Cell, Element, Grid};

use crate::front::chart::Type;
use crate::ir::scan::{Expr, Scan, Section, SlotId, SlotRole, Stmt, StmtKind};

struct Builder<'s> {
    scan: Scan,
    shape: &'s dyn Shape,
    rungs: Vec<Rung>,
    /// These go on the next rung.
    heading: Option<String>,
    comment: Option<String>,
    opens_round: bool,
    /// For bits, then for words: the helpers, and how many are in use.
    helpers: [(Vec<SlotId>, usize); 2],
}

pub(crate) fn rungs(mut scan: Scan, shape: &dyn Shape) -> Ladder {
    let [before, round, after] = [&mut scan.before, &mut scan.round, &mut scan.after].map(std::mem::take);
    let repeat = scan.repeat;
    let mut builder = Builder {
        scan,
        shape,
        rungs: Vec::new(),
        heading: None,
        comment: None,
        opens_round: false,
        helpers: Default::default(),
    };
    builder.sections(before);
    builder.opens_round = repeat.is_some();
    builder.sections(round);
    if let Some(repeat) = repeat {
        let again = builder.net(&repeat.condition(), false);
        builder.rung(again, vec![Action::Jump]);
        builder.helpers.iter_mut().for_each(|(_, used)| *used = 0);
    }
    builder.sections(after);
    Ladder { scan: builder.scan, rungs: builder.rungs }
}

fn writes(statement: &Stmt, net: &Net) -> bool {
    match &statement.kind {
        StmtKind::Set(slot, _) => net.reads(*slot),
        StmtKind::If(_, body) => body.iter().any(|inner| writes(inner, net)),
        StmtKind::Run(..) => false,
    }
}

/// The set or reset coil that a statement comes to, if it gives a bit a constant.
fn latch(statement: &Stmt) -> Option<Action> {
    match statement.kind {
        StmtKind::Set(slot, Expr::Bool(value)) => Some(Action::Coil(if value { Coil::Set } else { Coil::Reset }, slot)),
        _ => None,
    }
}

impl Builder<'_> {
    fn sections(&mut self, sections: Vec<Section>) {
        for section in sections {
            self.heading = Some(section.title);
            self.block(&section.statements, &Net::WIRE);
        }
    }

    fn note(&mut self, comment: &Option<String>) {
        if let Some(comment) = comment {
            self.comment =
                Some(self.comment.take().map_or_else(|| comment.clone(), |earlier| format!("{earlier}; {comment}")));
        }
    }

    /// Runs statements where `guard` conducts.
    fn block(&mut self, statements: &[Stmt], guard: &Net) {
        let runs =
            statements.chunk_by(|one, next| latch(one).is_some() && latch(next).is_some() && next.comment.is_none());
        for run in runs.flat_map(|run| run.chunks(self.shape.size().rows)) {
            let in_use = [self.helpers[0].1, self.helpers[1].1];
            self.note(&run[0].comment);
            match run.iter().map(latch).collect() {
                Some(coils) => self.rung(guard.clone(), coils),
                None => self.statement(&run[0], guard),
            }
            self.helpers.iter_mut().zip(in_use).for_each(|((_, used), before)| *used = before);
        }
    }

    fn statement(&mut self, statement: &Stmt, guard: &Net) {
        match &statement.kind {
            StmtKind::Set(slot, value) if self.scan.slots[*slot].ty == Type::Int => self.operate(*slot, value, guard),
            StmtKind::Set(slot, value) if *guard == Net::WIRE => {
                let net = self.net(value, false);
                match net.as_latch(*slot).filter(|_| !self.shape.branches_freely()) {
                    Some((reset, set)) => {
                        self.rung(reset, vec![Action::Coil(Coil::Reset, *slot)]);
                        self.rung(set, vec![Action::Coil(Coil::Set, *slot)]);
                    }
                    None => self.rung(net, vec![Action::Coil(Coil::Plain, *slot)]),
                }
            }
            StmtKind::Set(slot, value) => {
                let value = if *value == !Expr::Slot(*slot) {
                    Expr::Slot(self.keep(Net::contact(*slot, true)))
                } else {
                    self.bit(value)
                };
                for (coil, negated) in [(Coil::Set, false), (Coil::Reset, true)] {
                    let net = Net::series([guard.clone(), self.net(&value, negated)]);
                    self.rung(net, vec![Action::Coil(coil, *slot)]);
                }
            }
            StmtKind::Run(timer, input) => {
                debug_assert!(*guard == Net::WIRE, "a rung would reset the timer where the statement skips it");
                let net = self.net(input, false);
                self.rung(net, vec![Action::Timer(*timer)]);
            }
            StmtKind::If(Expr::Bool(false), _) => {}
            StmtKind::If(condition, body) => {
                let mut guard = Net::series([guard.clone(), self.net(condition, false)]);
                let is_one_rung = body.len() <= self.shape.size().rows
                    && body
                        .iter()
                        .enumerate()
                        .all(|(index, inner)| latch(inner).is_some() && (index == 0 || inner.comment.is_none()));
                let is_short = self.extent(&guard).tests <= 2 && self.extent(&guard).rows == 1;
                let spoiling = if is_one_rung { &body[..body.len() - 1] } else { &body[..] };
                if spoiling.iter().any(|inner| writes(inner, &guard)) || !(is_one_rung || is_short) {
                    guard = Net::contact(self.keep(guard), false);
                }
                self.block(body, &guard);
            }
        }
    }

    /// A block has one operator, so inner operations go through helper words.
    fn operate(&mut self, target: SlotId, value: &Expr, guard: &Net) {
        let (first, rest) = match value {
            Expr::Arithmetic(operator, left, right) => {
                (self.operand(left, guard), Some((*operator, self.operand(right, guard))))
            }
            _ => (self.operand(value, guard), None),
        };
        self.rung(guard.clone(), vec![Action::Operate { target, first, rest }]);
    }

    fn operand(&mut self, value: &Expr, guard: &Net) -> Operand {
        match *value {
            Expr::Int(value) => Operand::Int(value),
            Expr::Slot(slot) => Operand::Slot(slot),
            _ => {
                let helper = self.helper(Type::Int);
                self.operate(helper, value, guard);
                Operand::Slot(helper)
            }
        }
    }

    /// A condition as one contact, open or closed.
    fn bit(&mut self, value: &Expr) -> Expr {
        if value.is_leaf() || matches!(value, Expr::Not(inner) if inner.is_leaf()) {
            return value.clone();
        }
        let net = self.net(value, false);
        Expr::Slot(self.keep(net))
    }

    fn net(&mut self, expr: &Expr, negated: bool) -> Net {
        match expr {
            Expr::Bool(value) if *value != negated => Net::WIRE,
            // Ladder has no open circuit, but a bit is never both true and false.
            Expr::Bool(_) => Net::series([false, true].map(|negated| Net::contact(self.scan.started, negated))),
            Expr::Slot(slot) => Net::contact(*slot, negated),
            Expr::Elapsed(timer) => Net::Test(Test::Contact { bit: Bit::Elapsed(*timer), negated }),
            Expr::Not(inner) => self.net(inner, !negated),
            Expr::And(all) | Expr::Or(all) => {
                let parts: Vec<Net> = all.iter().map(|operand| self.net(operand, negated)).collect();
                if matches!(expr, Expr::And(_)) != negated { Net::series(parts) } else { Net::parallel(parts) }
            }
            Expr::Xor(left, right) => {
                let (left, right) = (self.bit(left), self.bit(right));
                Net::parallel(
                    [false, true].map(|flip| Net::series([self.net(&left, flip), self.net(&right, flip == negated)])),
                )
            }
            Expr::Compare(comparison, left, right) => {
                let comparison = if negated { comparison.negated() } else { *comparison };
                Net::Test(match (self.operand(left, &Net::WIRE), self.operand(right, &Net::WIRE)) {
                    (constant @ Operand::Int(_), other) if self.shape.wants_constant_second() => {
                        Test::Compare(comparison.mirrored(), other, constant)
                    }
                    (left, right) => Test::Compare(comparison, left, right),
                })
            }
            Expr::Int(_) | Expr::Arithmetic(..) => unreachable!("a checked condition is a boolean"),
        }
    }

    /// A helper that stays reserved to the end of the statement.
    fn helper(&mut self, ty: Type) -> SlotId {
        let (slots, used) = &mut self.helpers[ty as usize];
        *used += 1;
        if slots.len() < *used {
            let name = match ty {
                Type::Bool => format!("aux{used}"),
                Type::Int => format!("tmp{used}"),
            };
            slots.push(self.scan.add_slot(name, ty, SlotRole::Temporary, None));
        }
        slots[*used - 1]
    }

    /// Puts a network's result in a helper bit.
    fn keep(&mut self, net: Net) -> SlotId {
        let helper = self.helper(Type::Bool);
        self.rung(net, vec![Action::Coil(Coil::Plain, helper)]);
        helper
    }
}
