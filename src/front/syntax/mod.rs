//! From text to a tree of statements.
//!
//! Invariant: parsing always gives a tree. A line that the grammar refuses becomes one finding and
//! a [`StatementKind::Broken`], so that a half-typed chart is still useful.
//! Invariant: no expression nests deeper than the limits, so later stages may recurse.

mod ast;
mod combinators;
mod expression;
mod keywords;
mod lexer;
mod lines;
mod notations;
mod plant;
mod slips;
mod statement;
mod token;
mod walk;

pub(crate) use ast::*;
pub(crate) use keywords::Keyword;
pub(crate) use token::{Bracket, Kind, Token, signed_length, within};

use crate::base::diagnostic::Findings;
use crate::base::limits;
use crate::base::text::Span;
use chumsky::Parser;
use lines::Line;

pub(crate) fn parse<'s>(source: &'s str, findings: &mut Findings) -> Tree<'s> {
    let (raw, comments) = lexer::lex(source);
    let (tokens, lines) = lines::split(&raw, source);
    drop(raw);
    let grammar = statement::Grammar::new();
    let mut statements = Vec::with_capacity(lines.len());
    for Line { range, head, flaw, in_plant } in lines {
        let tokens = &tokens[range];
        let parsed = match flaw {
            Some(flaw) => Err(slips::explain_flaw(flaw, source)),
            None => grammar
                .rule(head)
                .parse(tokens)
                .into_result()
                .map_err(|faults| slips::explain_fault(&faults[0], head, tokens, source, !findings.is_full())),
        };
        let kind = parsed.unwrap_or_else(|finding| {
            findings.push(finding);
            StatementKind::Broken { head, names: tokens.iter().filter_map(Token::as_label).collect() }
        });
        let kind = match kind {
            StatementKind::Actions(actions) if in_plant => StatementKind::Equations(actions),
            kind => kind,
        };
        statements.push(Statement { kind, span: tokens[0].span.to(tokens[tokens.len() - 1].span) });
        if findings.count() >= limits::REFUSED_LINES {
            // The sound lines go too, or they would be blamed for what the unread ones hold.
            statements.retain(|statement| matches!(statement.kind, StatementKind::Broken { .. }));
            let span = Span::default();
            statements
                .insert(0, Statement { kind: StatementKind::Broken { head: Head::Stray, names: Vec::new() }, span });
            break;
        }
    }
    Tree { source, statements: statements.into(), comments }
}

/// Every token of a source, line endings included.
pub(crate) fn tokens(source: &str) -> Vec<Token> {
    lexer::lex(source).0
}

/// The `#` and `//` comments of a source.
pub(crate) fn comments(source: &str) -> Vec<Span> {
    lexer::lex(source).1
}

/// Whether a name can be written in an expression without quotes.
pub(crate) fn is_plain_name(name: &str) -> bool {
    matches!(lexer::lex(name).0[..], [Token { kind: Kind::Word(_), span, .. }] if span.range() == (0..name.len()))
}

/// Whether a name is a keyword in some place.
pub(crate) fn is_keyword(name: &str) -> bool {
    Keyword::from_lowercase(&name.to_ascii_lowercase()).is_some()
}

/// A piece of source on one line, with single spaces and without comments.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    for token in lexer::lex(text).0.iter().filter(|token| token.kind != Kind::Newline) {
        if token.spaced && !line.is_empty() {
            line.push(' ');
        }
        line += &crate::base::text::tidy_name(&text[token.span.range()]);
    }
    line
}
