//! What may be typed at the cursor, judged from the tokens before it, since its line is seldom whole.

use super::hover::declaration;
use super::index::{Form, Index, Sort, SymbolId, within};
use super::positions::Positions;
use super::spelling::spell;
use crate::base::text::Span;
use crate::front::syntax::{Bracket, DeclarationKind, Head, Keyword, Kind, StatementKind, Token, signed_length};
use gen_lsp_types::{CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation};

#[derive(Clone, Copy, PartialEq)]
enum Offer {
    /// With spaces between them.
    Keywords(&'static str),
    /// The keywords that open a statement, and those that open a line of a test.
    Statements,
    Commands,
    /// Steps and macro-steps.
    Labels,
    Macros,
    /// Of one grafcet, or of any.
    Steps(Option<SymbolId>),
    /// What an action may write or force.
    Targets,
    Inputs,
    Constants,
    Operands,
}

pub(super) fn items(index: &Index, offset: u32, positions: &Positions) -> Vec<CompletionItem> {
    let tokens = within(&index.tokens, Span { start: 0, end: offset });
    let comments = &index.tree.comments;
    if comments[..comments.partition_point(|it| it.start < offset)].last().is_some_and(|it| offset <= it.end) {
        return Vec::new();
    }
    let statements = &index.tree.statements;
    let above = statements[..statements.partition_point(|it| it.span.start < offset)].last();
    // A refused line may stop at an open bracket or a comma, and go on at the cursor.
    let current = above.filter(|it| {
        let after = within(tokens, Span { start: it.span.end.min(offset), end: offset });
        let own = within(tokens, it.span);
        after.is_empty() || own.last().is_some_and(|last| matches!(last.kind, Kind::Comma | Kind::Open(_)))
    });
    let own = current.map_or(&[][..], |it| within(tokens, it.span));
    let mut before: Vec<Token> = own.iter().copied().filter(|token| token.kind != Kind::Newline).collect();
    let typed = before.pop_if(|last| last.span.end >= offset && (last.ends_operand() || is_wordy(index, last)));
    let mut replaced = Span { start: typed.map_or(offset, |it| it.span.start), end: offset };
    // The quote that an editor has closed by itself goes too.
    replaced.end = typed.filter(|it| it.kind == Kind::String).map_or(offset, |it| it.span.end);
    if typed.is_some_and(|it| matches!(it.kind, Kind::Close(_))) {
        return Vec::new();
    }
    let offers_after = |before: &[Token]| match current.filter(|_| !before.is_empty()) {
        Some(statement) => in_statement(index, statement.kind.head(), before),
        None => at_line_start(index, current.map_or(offset, |it| it.span.start)),
    };
    // In `1V1-` the name starts before the sign, if it stands where a name may have one.
    let word_start = before.iter().rposition(|token| token.spaced || !(token.is_sign() || token.ends_operand()));
    let word_start = word_start.map_or(0, |at| at + usize::from(signed_length(&before[at..]) == 0));
    let is_glued = before.last().is_some_and(|last| last.is_sign() && last.span.end == replaced.start);
    let mut offers = offers_after(&before);
    if is_glued && word_start < before.len() {
        let of_word = offers_after(&before[..word_start]);
        if of_word.iter().any(|offer| matches!(offer, Offer::Targets | Offer::Inputs)) {
            (offers, replaced.start) = (of_word, before[word_start].span.start);
        }
    }
    let in_quotes = typed.is_some_and(|it| matches!(it.kind, Kind::String | Kind::UnclosedString));
    let mut items: Vec<CompletionItem> = offers.into_iter().flat_map(|offer| offered(index, offer)).collect();
    items.retain(|item| !in_quotes || item.kind != Some(CompletionItemKind::Keyword));
    let range = positions.range(replaced);
    for item in &mut items {
        let new_text = item.insert_text.take().unwrap_or_else(|| item.label.clone());
        item.filter_text = in_quotes.then(|| format!("\"{}\"", item.label));
        item.text_edit = Some(CompletionItemTextEdit::TextEdit(gen_lsp_types::TextEdit { range, new_text }));
    }
    items
}

/// `do` may be the start of `door`.
fn is_wordy(index: &Index, token: &Token) -> bool {
    token.kind == Kind::UnclosedString || index.tree.slice(token.span).starts_with(char::is_alphabetic)
}

fn at_line_start(index: &Index, offset: u32) -> Vec<Offer> {
    let above = index.tree.statements.iter().rev().filter(|it| it.span.start < offset);
    let mut owners = above.filter(|it| !matches!(it.kind.head(), Head::Actions | Head::Command | Head::Stray));
    let own = owners.next().and_then(|owner| match owner.kind {
        StatementKind::Test { .. } => Some(Offer::Commands),
        StatementKind::Part(_) => Some(Offer::Targets),
        _ => (owner.kind.head() == Head::Step && holds(within(&index.tokens, owner.span), Kind::Colon))
            .then_some(Offer::Targets),
    });
    own.into_iter().chain([Offer::Statements, Offer::Labels]).collect()
}

fn holds(tokens: &[Token], kind: Kind) -> bool {
    tokens.iter().any(|token| token.kind == kind)
}

fn in_statement(index: &Index, head: Head, before: &[Token]) -> Vec<Offer> {
    let last = before[before.len() - 1];
    let is_second = before.len() == 1;
    let after = |kind: Kind| before.iter().position(|token| token.kind == kind).map(|at| &before[at + 1..]);
    let operand_or = |words: &'static str| if last.ends_operand() { Offer::Keywords(words) } else { Offer::Operands };
    vec![match head {
        Head::Declaration(_) if last.kind == Kind::Colon => Offer::Keywords("bool int"),
        Head::Declaration(_) if matches!(last.kind, Kind::Assign | Kind::Op(_)) && last.spaced => Offer::Constants,
        Head::Evolution if is_second => Offer::Keywords("stable scan"),
        Head::Evolution if last.keyword() == Some(Keyword::Stable) => Offer::Keywords("limit"),
        Head::Grafcet if last.keyword() == Some(Keyword::In) => Offer::Steps(None),
        Head::Grafcet if before.len() == 2 => Offer::Keywords("in"),
        Head::Expansion if is_second => Offer::Macros,
        Head::Actions if !is_marker(before) => return in_actions(index, before),
        Head::Step if holds(before, Kind::Colon) => return in_actions(index, after(Kind::Colon).unwrap_or_default()),
        _ if is_marker(before) => Offer::Keywords("step"),
        Head::Transition if holds(before, Kind::Do) => return in_actions(index, after(Kind::Do).unwrap_or_default()),
        Head::Transition if holds(before, Kind::When) => operand_or("do"),
        Head::Transition if last.kind == Kind::Arrow => return vec![Offer::Labels, Offer::Keywords("when")],
        Head::Transition | Head::Stray if matches!(last.kind, Kind::Comma | Kind::Close(_)) => Offer::Labels,
        Head::Transition if holds(before, Kind::Arrow) => Offer::Keywords("when"),
        Head::Command if before[0].keyword() == Some(Keyword::Wait) && is_second => Offer::Constants,
        Head::Command if before[0].keyword() == Some(Keyword::Set) => match last.kind {
            Kind::Comma | Kind::Slash | Kind::Not => Offer::Inputs,
            Kind::Assign | Kind::Op(_) => Offer::Constants,
            _ if is_second => Offer::Inputs,
            _ => return Vec::new(),
        },
        Head::Property | Head::Command if is_second => Offer::Operands,
        Head::Property | Head::Command => operand_or(""),
        _ => return Vec::new(),
    }]
}

fn is_marker(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| matches!(token.keyword(), Some(Keyword::Initial | Keyword::Entry | Keyword::Exit)))
}

fn in_actions(index: &Index, before: &[Token]) -> Vec<Offer> {
    let brace =
        before.iter().rposition(|it| matches!(it.kind, Kind::Open(Bracket::Curly) | Kind::Close(Bracket::Curly)));
    if let Some(at) = brace.filter(|&at| before[at].kind == Kind::Open(Bracket::Curly)) {
        let grafcet = before[..at].last().and_then(|name| index.use_at(name.span.start)).map(|it| it.symbol);
        return vec![Offer::Steps(grafcet), Offer::Keywords(if at + 1 == before.len() { "INIT" } else { "" })];
    }
    let action = before.rsplit(|token| token.kind == Kind::Comma).next().unwrap_or_default();
    let Some(last) = action.last() else { return vec![Offer::Targets] };
    match last.keyword() {
        _ if signed_length(action) == action.len() || (action.len() == 1 && last.kind == Kind::String) => {
            vec![Offer::Keywords("if after for")]
        }
        Some(Keyword::After | Keyword::For) => vec![Offer::Constants],
        Some(Keyword::On) => vec![Offer::Keywords("entry exit"), Offer::Operands],
        _ if last.ends_operand() => vec![Offer::Keywords(if holds(action, Kind::Assign) { "on if" } else { "if" })],
        _ => vec![Offer::Operands],
    }
}

fn offered(index: &Index, offer: Offer) -> Vec<CompletionItem> {
    let kind = Some(CompletionItemKind::Keyword);
    let keyword = |word: &str| CompletionItem { label: word.into(), kind, ..Default::default() };
    let openers = |of_commands: bool| {
        let is_offered = |it: &&Keyword| it.opens().is_some_and(|head| (head == Head::Command) == of_commands);
        Keyword::ALL.iter().filter(is_offered).map(|it| keyword(it.spelling())).collect()
    };
    match offer {
        Offer::Keywords(words) => return words.split_whitespace().map(keyword).collect(),
        Offer::Statements | Offer::Commands => return openers(offer == Offer::Commands),
        _ => {}
    }
    let item = |id: SymbolId| {
        let (name, sort) = (&index.symbols[id].name, index.symbols[id].sort);
        let (label, form) = match (offer, sort) {
            (Offer::Labels, Sort::Step | Sort::Macro)
            | (Offer::Macros, Sort::Macro)
            | (Offer::Targets, Sort::Grafcet) => (name.clone(), Form::Label),
            (Offer::Steps(grafcet), Sort::Step) if grafcet.is_none_or(|it| index.holders(id).last() == Some(it)) => {
                (name.clone(), Form::Label)
            }
            (Offer::Targets, Sort::Value(DeclarationKind::Output | DeclarationKind::Var))
            | (Offer::Inputs, Sort::Value(DeclarationKind::Input)) => (name.clone(), Form::Signed),
            (Offer::Constants, Sort::Value(DeclarationKind::Const)) | (Offer::Operands, Sort::Value(_)) => {
                (name.clone(), Form::Operand)
            }
            (Offer::Operands, _) if index.names.value(&format!("X{name}")).is_none() => {
                (format!("X{name}"), Form::Operand)
            }
            _ => return None,
        };
        let kind = match sort {
            Sort::Value(DeclarationKind::Const) => CompletionItemKind::Constant,
            Sort::Value(_) => CompletionItemKind::Variable,
            Sort::Step | Sort::Macro => CompletionItemKind::Field,
            Sort::Grafcet => CompletionItemKind::Module,
        };
        Some(CompletionItem {
            insert_text: Some(spell(&label, form)),
            label,
            kind: Some(kind),
            detail: Some(declaration(index, id)),
            documentation: index.comment(id).map(Documentation::String),
            ..CompletionItem::default()
        })
    };
    index.symbols.keys().filter_map(item).collect()
}
