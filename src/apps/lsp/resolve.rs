//! Builds the index: gathers the names that the statements hold, then looks them up as the checker would.

use super::guess;
use super::index::{Access, Form, Index, Names, Sort, Symbol, SymbolId, Use, within};
use crate::front::chart::Role;
use crate::front::check;
use crate::front::syntax::{
    self, Action, Command, DeclarationKind, Effect, Expr, ExprKind, Head, Name, Situation, Statement, StatementKind,
    Token, Tree, Type,
};

/// What a place makes of the name that stands there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Declaration {
        sort: Sort,
        ty: Type,
        comment: Option<Name>,
    },
    Label(Access),
    /// A label, with or without its `X`.
    Step(Access),
    Order,
    Target,
    Operand,
    /// A part of `X23/G24`, or of a delay.
    Slashed,
    /// The `t` of `t/4/3s`, which is a name only if it is declared.
    Timer,
    /// The `4` of `t/4/3s`.
    Timed,
}

impl Place {
    pub fn declaring(sort: Sort, comment: Option<Name>) -> Place {
        Place::Declaration { sort, ty: Type::Bool, comment }
    }
}

pub(super) type Mentions = Vec<(Name, Place)>;

fn mentions(statement: &Statement, tokens: &[Token]) -> Mentions {
    let mut found = Mentions::new();
    let labels = |labels: &[syntax::Label], sort: Sort| -> Mentions {
        labels.iter().map(|label| (label.name, Place::declaring(sort, label.comment))).collect()
    };
    match &statement.kind {
        StatementKind::Declaration(line) => found.extend(line.names.iter().map(|&name| {
            let comment = line.comment.filter(|_| line.names.last() == Some(&name));
            (name, Place::Declaration { sort: Sort::Value(line.kind), ty: line.ty.unwrap_or(Type::Bool), comment })
        })),
        &StatementKind::Grafcet { name, within, comment } => {
            found.push((name, Place::declaring(Sort::Grafcet, comment)));
            found.extend(within.map(|label| (label, Place::Step(Access::Mention))));
        }
        StatementKind::Expansion { name, .. } => found.push((*name, Place::Label(Access::Mention))),
        StatementKind::Macro(all) => found = labels(all, Sort::Macro),
        StatementKind::Step(line) => found = labels(&line.labels, Sort::Step),
        StatementKind::Transition(transition) => {
            found.extend(transition.from.iter().map(|&label| (label, Place::Label(Access::Leave))));
            found.extend(transition.to.iter().map(|&label| (label, Place::Label(Access::Enter))));
        }
        StatementKind::Command(Command::Set(all)) => found.extend(all.iter().map(|it| (it.name, Place::Target))),
        StatementKind::Broken { head, .. } => found = guess::mentions(*head, within(tokens, statement.span)),
        _ => {}
    }
    statement.actions().iter().for_each(|action| action_mentions(action, &mut found));
    statement.expressions().for_each(|expr| operands(expr, Place::Operand, &mut found));
    found
}

fn action_mentions(action: &Action, found: &mut Mentions) {
    found.push((action.target, if matches!(action.effect, Effect::Force(_)) { Place::Order } else { Place::Target }));
    if let Effect::Force(Situation::Steps(labels)) = &action.effect {
        found.extend(labels.iter().map(|&label| (label, Place::Step(Access::Force))));
    }
}

fn operands(expr: &Expr, place: Place, found: &mut Mentions) {
    match &expr.kind {
        ExprKind::Name | ExprKind::StepVariable => found.push((Name(expr.span), place)),
        ExprKind::Number if place == Place::Timed => found.push((Name(expr.span), place)),
        ExprKind::Slashes(parts) => {
            for (position, part) in parts.iter().enumerate() {
                let place = match (position, parts.len(), &part.kind) {
                    (0, 3, _) => Place::Timer,
                    (1, 3, ExprKind::Number) => Place::Timed,
                    _ => Place::Slashed,
                };
                operands(part, place, found);
            }
        }
        _ => expr.operands().for_each(|operand| operands(operand, Place::Operand, found)),
    }
}

pub(super) fn index(tree: Tree, parses: bool) -> Index {
    let tokens = syntax::tokens(tree.source);
    let mentions: Vec<Mentions> = tree.statements.iter().map(|statement| mentions(statement, &tokens)).collect();
    let extents = tree.statements.iter().map(|statement| statement.span).collect();
    let mut index =
        Index { tree, tokens, parses, names: Names::default(), symbols: Vec::new(), uses: Vec::new(), extents };
    let unnamed = index.declare_all(&mentions);
    index.resolve_all(&mentions, unnamed);
    index
}

impl Index<'_> {
    fn declare(&mut self, symbol: Symbol) {
        if self.names.claim(&symbol.name, symbol.sort, self.symbols.len()) == self.symbols.len() {
            self.symbols.push(symbol);
        }
    }

    /// Returns the grafcet `G`, if a step comes before any header.
    fn declare_all(&mut self, mentions: &[Mentions]) -> Option<SymbolId> {
        for (statement, found) in mentions.iter().enumerate() {
            for &(name, place) in found {
                let Place::Declaration { sort, ty, comment } = place else { continue };
                let (span, name) = (name.0, self.tree.text(name).into_owned());
                self.declare(Symbol { name, sort, ty, span, statement: Some(statement), comment, parent: None });
            }
        }
        let implied =
            |name, sort, ty, span| Symbol { name, sort, ty, span, statement: None, comment: None, parent: None };
        for variable in check::implicit_variables(self.tree.source) {
            let kind = if variable.role == Role::Input { DeclarationKind::Input } else { DeclarationKind::Output };
            self.declare(implied(variable.name, Sort::Value(kind), variable.ty, variable.span));
        }
        let first = self.symbols.iter().find(|it| !matches!(it.sort, Sort::Value(_)))?;
        let (span, id) = ((first.sort != Sort::Grafcet).then_some(first.span)?, self.symbols.len());
        self.names.claim("G", Sort::Grafcet, id);
        self.symbols.push(implied("G".into(), Sort::Grafcet, Type::Bool, span));
        Some(id)
    }

    fn resolve_all(&mut self, mentions: &[Mentions], unnamed: Option<SymbolId>) {
        let (mut section, mut owner) = (unnamed, 0);
        for (position, found) in mentions.iter().enumerate() {
            let Statement { kind, span } = &self.tree.statements[position];
            let head = kind.head();
            if matches!(head, Head::Step | Head::Part | Head::Test) {
                owner = position;
            }
            let site = if matches!(head, Head::Actions | Head::Command) { owner } else { position };
            self.extents[site].end = span.end;
            for (order, &(name, place)) in found.iter().enumerate() {
                let meaning = self.look_up(name, place, unnamed);
                if order == 0 && matches!(head, Head::Grafcet | Head::Expansion) {
                    section = meaning.map(|(symbol, ..)| symbol);
                }
                let Some((symbol, access, form)) = meaning else { continue };
                if access == Access::Declare && matches!(self.symbols[symbol].sort, Sort::Step | Sort::Macro) {
                    self.symbols[symbol].parent = self.symbols[symbol].parent.or(section);
                }
                self.uses.push(Use { span: name.0, symbol, access, form, site });
            }
        }
        // A refused line offers `A+B` whole and in pieces, and the longest that is a name wins.
        self.uses.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end)));
        self.uses.dedup_by(|next, last| next.span.start < last.span.end);
    }

    fn look_up(&self, name: Name, place: Place, unnamed: Option<SymbolId>) -> Option<(SymbolId, Access, Form)> {
        let text = self.tree.text(name);
        let is_step_variable = self.tree.slice(name.0).starts_with('%');
        let value = |access, form| self.names.value(&text).filter(|_| !is_step_variable).map(|id| (id, access, form));
        let label = |access, form| self.names.label(&text).map(|id| (id, access, form));
        let activity = |access| self.names.activity(&text).map(|id| (id, access, Form::Activity));
        let grafcet = |access, form| label(access, form).filter(|&(id, ..)| self.symbols[id].sort == Sort::Grafcet);
        let operand = || value(Access::Read, Form::Operand).or_else(|| activity(Access::Read));
        match place {
            Place::Declaration { sort: Sort::Value(_), .. } => value(Access::Declare, Form::Signed),
            Place::Declaration { .. } => label(Access::Declare, Form::Label),
            Place::Label(access) => label(access, Form::Label),
            Place::Step(access) => label(access, Form::Label).or_else(|| activity(access)),
            Place::Order => grafcet(Access::Force, Form::Label)
                .or_else(|| unnamed.filter(|_| text == "G").map(|id| (id, Access::Force, Form::Label))),
            Place::Target => value(Access::Write, Form::Signed),
            Place::Operand => operand(),
            Place::Timer if check::is_timer_name(&text) => {
                operand().filter(|&(id, ..)| self.symbols[id].statement.is_some())
            }
            Place::Timer | Place::Slashed => operand().or_else(|| grafcet(Access::Read, Form::Operand)),
            Place::Timed => label(Access::Read, Form::Timed),
        }
    }
}
