//! The requests about one document.

use super::index::{Access, Index, Use};
use super::positions::Positions;
use super::{Answer, Client, Server, completion, hover, not_open, outline, read, rename};
use crate::base::limits;
use crate::base::messages::msg;
use crate::front::formatter::{self, Refusal};
use gen_lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, ReferenceParams, RenameParams, TextDocumentIdentifier,
    TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

struct Query<'s> {
    client: Client,
    params: &'s Value,
    uri: Uri,
    index: Index<'s>,
    positions: Positions<'s>,
}

impl Server {
    pub(super) fn answer(&self, method: &str, params: &Value) -> Answer {
        let answer: fn(&Query) -> Answer = match method {
            "textDocument/hover" => hover,
            "textDocument/definition" => definition,
            "textDocument/references" => references,
            "textDocument/documentHighlight" => highlights,
            "textDocument/prepareRename" => prepare_rename,
            "textDocument/rename" => rename,
            "textDocument/completion" => completion,
            "textDocument/documentSymbol" => outline,
            "textDocument/formatting" => formatting,
            _ => return Err((ErrorCode::MethodNotFound, msg!("lsp-unknown-method", method = method))),
        };
        let uri = read::<TextDocumentIdentifier>(&params["textDocument"])?.uri;
        let text = &self.documents.get(&uri).ok_or_else(|| not_open(&uri))?.text;
        if text.len() > limits::SOURCE_BYTES {
            return Ok(Value::Null);
        }
        answer(&Query { client: self.client, params, uri, index: Index::of(text), positions: Positions::new(text) })
    }
}

impl Query<'_> {
    fn offset(&self) -> Answer<u32> {
        Ok(self.positions.offset(read::<TextDocumentPositionParams>(self.params)?.position) as u32)
    }

    /// Answers about the name under the cursor, and with `null` if there is none.
    fn about_name(&self, answer: impl FnOnce(&Use) -> Answer) -> Answer {
        self.index.use_at(self.offset()?).map_or(Ok(Value::Null), answer)
    }

    fn location(&self, span: crate::base::text::Span) -> Location {
        Location { uri: self.uri.clone(), range: self.positions.range(span) }
    }
}

fn hover(query: &Query) -> Answer {
    query.about_name(|name| {
        let kind = if query.client.reads_markdown { "markdown" } else { "plaintext" };
        let value = hover::describe(&query.index, name.symbol, query.client);
        Ok(json!({ "contents": { "kind": kind, "value": value }, "range": query.positions.range(name.span) }))
    })
}

fn definition(query: &Query) -> Answer {
    query.about_name(|name| Ok(json!(query.location(query.index.symbols[name.symbol].span))))
}

fn references(query: &Query) -> Answer {
    let with_declaration = read::<ReferenceParams>(query.params)?.context.include_declaration;
    query.about_name(|name| {
        let uses = query.index.uses_of(name.symbol).filter(|it| with_declaration || it.access != Access::Declare);
        Ok(uses.map(|it| json!(query.location(it.span))).collect())
    })
}

fn highlights(query: &Query) -> Answer {
    let highlight = |it: &Use| {
        let kind = match it.access {
            Access::Declare | Access::Mention => DocumentHighlightKind::Text,
            Access::Read | Access::Leave => DocumentHighlightKind::Read,
            Access::Write | Access::Enter | Access::Force => DocumentHighlightKind::Write,
        };
        json!(DocumentHighlight { range: query.positions.range(it.span), kind: Some(kind) })
    };
    query.about_name(|name| Ok(query.index.uses_of(name.symbol).map(highlight).collect()))
}

fn prepare_rename(query: &Query) -> Answer {
    query.about_name(|name| {
        let declared = rename::declared_as(&query.index, name.symbol).map_err(|why| (ErrorCode::RequestFailed, why))?;
        Ok(json!({ "range": query.positions.range(name.span), "placeholder": declared }))
    })
}

fn rename(query: &Query) -> Answer {
    let new_name = read::<RenameParams>(query.params)?.new_name;
    query.about_name(|name| {
        let edits = rename::edits(&query.index, name, &new_name).map_err(|why| (ErrorCode::RequestFailed, why))?;
        let edits: Vec<_> = edits.into_iter().map(|(span, text)| query.positions.edit(span, text)).collect();
        Ok(json!({ "changes": { &query.uri.0: edits } }))
    })
}

fn completion(query: &Query) -> Answer {
    Ok(json!(completion::items(&query.index, query.offset()?, &query.positions)))
}

fn outline(query: &Query) -> Answer {
    let entries = outline::entries(&query.index);
    Ok(match query.client.nests_symbols {
        true => entries.iter().map(|entry| entry.nested(&query.positions)).collect(),
        false => entries.iter().flat_map(|entry| entry.flat(&query.uri, &query.positions)).collect(),
    })
}

/// One edit, over the lines from the first that changes to the last, so that the cursor stays put elsewhere.
fn formatting(query: &Query) -> Answer {
    let text = query.index.tree.source;
    let formatted = match formatter::format(text) {
        Ok(formatted) if formatted == text => return Ok(json!([])),
        Ok(formatted) => formatted,
        // The errors are on show already, and this may be a format on save.
        Err(Refusal::Syntax(_)) => return Ok(Value::Null),
        Err(Refusal::Altered) => {
            return Err((ErrorCode::RequestFailed, msg!("fmt-altered", path = query.uri.0.clone())));
        }
    };
    let shared = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let head: usize = text.split_inclusive('\n').zip(formatted.split_inclusive('\n')).map_while(shared).sum();
    let (old, new) = (text[head..].split_inclusive('\n'), formatted[head..].split_inclusive('\n'));
    let tail: usize = old.rev().zip(new.rev()).map_while(shared).sum();
    let new_text = formatted[head..formatted.len() - tail].to_owned();
    Ok(json!([query.positions.edit((head..text.len() - tail).into(), new_text)]))
}
