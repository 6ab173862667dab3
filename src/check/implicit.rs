//! Declares the names of a file that has no `input` and no `output` line, and infers their types.

use super::Checker;
use super::scope::{Value, after_x, is_number};
use crate::chart::{Literal, Role, Type, Variable};
use crate::syntax::{
    Action, Command, DeclarationKind, Effect, Expr, ExprKind, Head, Moment, Name, Op, Prefix, Statement, StatementKind,
};
use crate::text::name_key;
use std::collections::{HashMap, HashSet};

/// Names that must share a type form one class; class 0 is the integers.
type Class = usize;
const INTEGERS: Class = 0;

struct Inference<'c, 't> {
    checker: &'c Checker<'t>,
    written: HashSet<String>,
    /// In order of first appearance: name `n` starts in class `n + 1`.
    names: Vec<Name>,
    classes: HashMap<String, Class>,
    parents: Vec<Class>,
}

impl Checker<'_> {
    pub(super) fn implicit_declarations(&mut self) {
        let declares_io = |statement: &Statement| {
            let kind = match &statement.kind {
                StatementKind::Declaration(declaration) => declaration.kind,
                StatementKind::Broken { head: Head::Declaration(kind), .. } => *kind,
                _ => return false,
            };
            matches!(kind, DeclarationKind::Input | DeclarationKind::Output)
        };
        if self.tree.statements.iter().any(declares_io) {
            return;
        }
        let targets = self
            .tree
            .statements
            .iter()
            .flat_map(Statement::actions)
            .filter(|action| !matches!(action.effect, Effect::Force(_)));
        let written = targets.map(|action| name_key(&self.tree.text(action.target)).into_owned()).collect();
        let mut inference =
            Inference { checker: self, written, names: Vec::new(), classes: HashMap::new(), parents: vec![INTEGERS] };
        self.tree.statements.iter().for_each(|statement| inference.statement(statement));
        let variables: Vec<Variable> = (0..inference.names.len()).map(|index| inference.variable(index)).collect();
        self.chart.first_implicit = Some(self.chart.variables.len());
        for variable in variables {
            self.non_empty(Name(variable.span));
            self.scope
                .values
                .insert(name_key(&variable.name).into_owned(), Value::Variable(self.chart.variables.len()));
            self.chart.variables.push(variable);
        }
    }
}

impl Inference<'_, '_> {
    fn variable(&mut self, index: usize) -> Variable {
        let place = self.names[index];
        let name = self.checker.tree.text(place).into_owned();
        let role = if self.written.contains(name_key(&name).as_ref()) { Role::Output } else { Role::Input };
        let ty = if self.root(index + 1) == INTEGERS { Type::Int } else { Type::Bool };
        Variable { name, role, ty, initial: 0, has_value: false, addresses: Vec::new(), comment: None, span: place.0 }
    }

    fn root(&mut self, mut class: Class) -> Class {
        while self.parents[class] != class {
            self.parents[class] = self.parents[self.parents[class]];
            class = self.parents[class];
        }
        class
    }

    /// `None` stands for a boolean, a 0 or a 1, which say nothing of what they are joined to.
    fn join(&mut self, left: Option<Class>, right: Option<Class>) -> Option<Class> {
        let (Some(left), Some(right)) = (left, right) else { return left.or(right) };
        let (left, right) = (self.root(left), self.root(right));
        self.parents[left.max(right)] = left.min(right);
        Some(left.min(right))
    }

    fn name(&mut self, place: Name) -> Option<Class> {
        let Checker { tree, scope, chart, doubt, .. } = self.checker;
        let text = tree.text(place);
        let key = name_key(&text).into_owned();
        match scope.value(&text) {
            Some(Value::Variable(id)) => return chart.variables[id].is_integer().then_some(INTEGERS),
            Some(Value::Constant(id)) => {
                return matches!(chart.constants[id].value, Literal::Int(_)).then_some(INTEGERS);
            }
            Some(Value::Faulty) => return None,
            None if doubt.may_declare(&key) || after_x(&text).is_some_and(is_number) => return None,
            None if scope.activity(&text).is_some() && !self.written.contains(&key) => return None,
            None => {}
        }
        Some(*self.classes.entry(key).or_insert_with(|| {
            self.names.push(place);
            self.parents.push(self.names.len());
            self.names.len()
        }))
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Transition(transition) => _ = self.expr(&transition.receptivity),
            StatementKind::Property { condition, .. } | StatementKind::Command(Command::Expect(condition)) => {
                _ = self.expr(condition)
            }
            StatementKind::Command(Command::Set(settings)) => {
                for setting in settings {
                    let (name, value) =
                        (self.name(setting.name), setting.value.as_ref().and_then(|value| self.expr(value)));
                    self.join(name, value);
                }
            }
            _ => {}
        }
        statement.actions().iter().for_each(|action| self.action(action));
    }

    fn action(&mut self, action: &Action) {
        let target = if matches!(action.effect, Effect::Force(_)) { None } else { self.name(action.target) };
        if let Effect::Store { value, moment } = &action.effect {
            let class = self.expr(value);
            let class = self.join(target, class);
            if self.counts(action.target, value.unbracketed()) {
                self.join(class, Some(INTEGERS));
            }
            if let Some(Moment::Event(event)) = moment {
                self.expr(event);
            }
        }
        action.condition.iter().for_each(|condition| _ = self.expr(condition));
    }

    /// Whether this is `C := C + 1`.
    fn counts(&self, target: Name, value: &Expr) -> bool {
        let tree = self.checker.tree;
        let is_target = |operand: &Expr| {
            operand.as_name().is_some_and(|name| name_key(&tree.text(name)) == name_key(&tree.text(target)))
        };
        matches!(&value.kind, ExprKind::Chain(_, rest) if rest.iter().all(|(op, _)| *op == Op::Plus))
            && value.operands().any(is_target)
            && value.operands().any(|operand| tree.slice(operand.span) == "1")
    }

    fn expr(&mut self, expr: &Expr) -> Option<Class> {
        match &expr.kind {
            ExprKind::Name => self.name(Name(expr.span)),
            ExprKind::Number => {
                (!matches!(self.checker.tree.slice(expr.span).parse(), Ok(0u8 | 1))).then_some(INTEGERS)
            }
            ExprKind::StepVariable | ExprKind::Duration | ExprKind::Boolean(_) => None,
            ExprKind::Bracketed(inner) => self.expr(inner),
            ExprKind::Prefix(prefix, inner) => {
                let class = self.expr(inner);
                (*prefix == Prefix::Minus).then(|| self.join(class, Some(INTEGERS)))?
            }
            ExprKind::Slashes(parts) => {
                if let [operand] = self.checker.read_slashes(parts).operand {
                    self.expr(operand);
                }
                None
            }
            ExprKind::Chain(first, rest) => rest.iter().fold(self.expr(first), |left, (op, operand)| {
                let right = self.expr(operand);
                if matches!(op, Op::And | Op::Or | Op::Xor) {
                    return None;
                }
                let mut class = self.join(left, right);
                if !matches!(op, Op::Plus | Op::Star | Op::Equal | Op::Unequal) {
                    class = self.join(class, Some(INTEGERS));
                }
                class.filter(|_| op.level() != crate::syntax::Level::Comparison)
            }),
        }
    }
}
