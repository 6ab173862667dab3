//! The names of a text, and every place where each one stands. It needs no sound chart.

use crate::base::diagnostic::Findings;
use crate::base::text::{Span, clip, name_key};
use crate::front::check::{after_x, label_key};
use crate::front::syntax::{self, DeclarationKind, Kind, Name, Token, Tree, Type};
use std::collections::HashMap;

pub(super) type SymbolId = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Value(DeclarationKind),
    Step,
    Macro,
    Grafcet,
}

pub(super) struct Symbol {
    pub name: String,
    pub sort: Sort,
    pub ty: Type,
    /// Its name in its declaration, or where it first appears.
    pub span: Span,
    /// `None` for a variable that its use declares, and for the grafcet `G` that has no header.
    pub statement: Option<usize>,
    pub comment: Option<Name>,
    /// The grafcet or the macro-step that a step stands under.
    pub parent: Option<SymbolId>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Declare,
    Read,
    Write,
    Enter,
    Leave,
    Force,
    /// In `expansion M2` or `in 23`.
    Mention,
}

/// How a place spells a name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Label,
    /// May carry `+` and `-`.
    Signed,
    Operand,
    /// `X12`
    Activity,
    /// The `4` of `t/4/3s`.
    Timed,
}

pub(super) struct Use {
    pub span: Span,
    pub symbol: SymbolId,
    pub access: Access,
    pub form: Form,
    /// The statement that holds it, or the step, part or test that its line belongs to.
    pub site: usize,
}

pub(super) struct Index<'s> {
    pub tree: Tree<'s>,
    pub tokens: Vec<Token>,
    /// Whether the grammar took every line.
    pub parses: bool,
    pub names: Names,
    pub symbols: Vec<Symbol>,
    /// In file order.
    pub uses: Vec<Use>,
    /// Each statement with the actions, equations or commands under it.
    pub extents: Vec<Span>,
}

/// The two namespaces.
#[derive(Default)]
pub(super) struct Names {
    values: HashMap<String, SymbolId>,
    labels: HashMap<String, SymbolId>,
}

impl Names {
    /// The symbol that has the name: `id`, unless it was taken.
    pub fn claim(&mut self, name: &str, sort: Sort, id: SymbolId) -> SymbolId {
        *match sort {
            Sort::Value(_) => self.values.entry(name_key(name).into_owned()).or_insert(id),
            _ => self.labels.entry(label_key(name)).or_insert(id),
        }
    }

    pub fn value(&self, name: &str) -> Option<SymbolId> {
        self.values.get(name_key(name).as_ref()).copied()
    }

    pub fn label(&self, label: &str) -> Option<SymbolId> {
        self.labels.get(&label_key(label)).copied()
    }

    pub fn activity(&self, name: &str) -> Option<SymbolId> {
        self.label(after_x(name)?)
    }
}

/// The tokens that start inside a span.
pub(super) fn within(tokens: &[Token], span: Span) -> &[Token] {
    let index = |offset: u32| tokens.partition_point(|token| token.span.start < offset);
    &tokens[index(span.start)..index(span.end)]
}

impl<'s> Index<'s> {
    pub fn of(text: &'s str) -> Index<'s> {
        let mut findings = Findings::default();
        let tree = syntax::parse(text, &mut findings);
        super::resolve::index(tree, findings.is_empty())
    }

    /// A cursor just after a name is on it, unless another starts there.
    pub fn use_at(&self, offset: u32) -> Option<&Use> {
        self.uses[..self.uses.partition_point(|it| it.span.start <= offset)].last().filter(|it| offset <= it.span.end)
    }

    pub fn uses_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(move |it| it.symbol == symbol)
    }

    /// The macro-steps that hold a step, innermost first, then its grafcet.
    pub fn holders(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> {
        // A faulty expansion may hold its own macro-step.
        std::iter::successors(self.symbols[symbol].parent, |&id| self.symbols[id].parent)
            .take(crate::base::limits::DEPTH + 1)
    }

    pub fn comment(&self, symbol: SymbolId) -> Option<String> {
        self.symbols[symbol].comment.map(|comment| clip(&self.tree.text(comment), 400))
    }

    /// A piece of the source on one short line.
    pub fn excerpt(&self, span: Span, most: usize) -> String {
        clip(&syntax::one_line(self.tree.slice(span)), most)
    }

    /// What a statement is known by: `step 12`, `11 -> 12`, `pre`.
    pub fn heading(&self, statement: usize) -> String {
        let span = self.tree.statements[statement].span;
        let end =
            within(&self.tokens, span).iter().skip(1).find(|token| matches!(token.kind, Kind::When | Kind::Colon));
        self.excerpt(Span { end: end.map_or(span.end, |token| token.span.start), ..span }, 60)
    }
}
