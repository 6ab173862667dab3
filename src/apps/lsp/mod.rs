//! `gct lsp`: answers an editor's messages. The pipes are the command line's business.
//!
//! Invariant: every request gets one response, whatever the text and whatever the parameters.

mod completion;
mod diagnostics;
mod hover;
mod index;
mod outline;
mod positions;
mod rename;
mod requests;
mod spelling;
mod step_order;

use crate::base::messages::{Lang, Message, msg};
use gen_lsp_types::{
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, PublishDiagnosticsParams, Range, Uri,
    VersionedTextDocumentIdentifier,
};
use lsp_server::{ErrorCode, Notification, Request, Response};
use positions::Positions;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

type Answer<T = Value> = Result<T, (ErrorCode, Message)>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Starting,
    Running,
    ShutDown,
}

/// What the editor has said of itself.
#[derive(Clone, Copy, Default)]
struct Client {
    lang: Lang,
    reads_markdown: bool,
    nests_symbols: bool,
}

struct Document {
    text: String,
    version: i32,
}

#[derive(Default)]
pub(crate) struct Server {
    stage: Stage,
    client: Client,
    /// `--lang` was given, and wins over the editor's locale.
    lang_is_fixed: bool,
    documents: HashMap<Uri, Document>,
    /// The documents whose diagnostics are out of date.
    stale: Vec<Uri>,
}

/// The library's own type reads a change with a malformed range as the whole new text.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Changes {
    text_document: VersionedTextDocumentIdentifier,
    content_changes: Vec<Change>,
}

#[derive(Deserialize)]
struct Change {
    range: Option<Range>,
    text: String,
}

fn read<T: DeserializeOwned>(params: &Value) -> Answer<T> {
    T::deserialize(params)
        .map_err(|error| (ErrorCode::InvalidParams, msg!("lsp-bad-params", reason = error.to_string())))
}

/// A fault of ours on one text must not end the user's session.
fn contained<T>(job: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|_| Err((ErrorCode::InternalError, msg!("lsp-internal"))))
}

impl Server {
    pub fn new(lang: Lang, lang_is_fixed: bool) -> Server {
        Server { client: Client { lang, ..Client::default() }, lang_is_fixed, ..Server::default() }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => self.initialize(&params),
            (Stage::Starting, _) => Err((ErrorCode::ServerNotInitialized, msg!("lsp-out-of-turn", method = &method))),
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, msg!("lsp-out-of-turn", method = &method)))
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => contained(|| self.answer(&method, &params)),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, self.worded(&message)),
        }
    }

    /// A notification has no response, so a faulty one goes to the editor's log.
    pub fn take_note(&mut self, notification: &Notification) -> Option<Notification> {
        if self.stage != Stage::Running {
            return None;
        }
        self.synchronise(notification).err().map(|(_, message)| self.logged(&message))
    }

    /// The diagnostics of the documents that have changed since the last call.
    pub fn publish(&mut self) -> Vec<Notification> {
        let publish = |uri: Uri| {
            let document = self.documents.get(&uri);
            let found = |document: &Document| diagnostics::of(&document.text, &uri, self.client.lang);
            match contained(|| Ok(document.map(found).unwrap_or_default())) {
                Ok(diagnostics) => Notification::new(
                    "textDocument/publishDiagnostics".into(),
                    PublishDiagnosticsParams { uri, version: document.map(|it| it.version), diagnostics },
                ),
                Err((_, message)) => self.logged(&message),
            }
        };
        let published = self.stale.iter().cloned().map(publish).collect();
        self.stale.clear();
        published
    }

    fn worded(&self, message: &Message) -> String {
        let lang = self.client.lang;
        diagnostics::with_help(message.text(lang), message.help(lang), lang)
    }

    fn logged(&self, message: &Message) -> Notification {
        Notification::new("window/logMessage".into(), json!({ "type": 1, "message": self.worded(message) }))
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        read::<serde_json::Map<String, Value>>(params)?;
        if let Some(locale) = params["locale"].as_str().filter(|_| !self.lang_is_fixed) {
            let is_french = locale.to_ascii_lowercase().split(['-', '_', '.']).next() == Some("fr");
            self.client.lang = if is_french { Lang::Fr } else { Lang::En };
        }
        let abilities = &params["capabilities"]["textDocument"];
        let formats = abilities["hover"]["contentFormat"].as_array();
        self.client.reads_markdown = formats.is_some_and(|formats| formats.contains(&json!("markdown")));
        self.client.nests_symbols = abilities["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true;
        self.stage = Stage::Running;
        let prepares = abilities["rename"]["prepareSupport"] == true;
        Ok(json!({
            "serverInfo": { "name": "gct", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                // Whole texts, so that one lost message is mended by the next. Ranges are applied too.
                "textDocumentSync": { "openClose": true, "change": 1 },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": if prepares { json!({ "prepareProvider": true }) } else { json!(true) },
                "completionProvider": { "triggerCharacters": ["{"] },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
            },
        }))
    }

    fn synchronise(&mut self, Notification { method, params }: &Notification) -> Answer<()> {
        let uri = match method.as_str() {
            "textDocument/didOpen" => {
                let item = read::<DidOpenTextDocumentParams>(params)?.text_document;
                self.documents.insert(item.uri.clone(), Document { text: item.text, version: item.version });
                item.uri
            }
            "textDocument/didChange" => {
                let Changes { text_document, content_changes } = read(params)?;
                let uri = text_document.text_document_identifier.uri;
                let document = self.documents.get_mut(&uri).ok_or_else(|| not_open(&uri))?;
                document.version = text_document.version;
                for Change { range, text } in content_changes {
                    let all = 0..document.text.len();
                    let bytes = range.map_or(all, |range| Positions::new(&document.text).bytes(range));
                    document.text.replace_range(bytes, &text);
                }
                uri
            }
            "textDocument/didClose" => {
                let uri = read::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.documents.remove(&uri);
                uri
            }
            _ => return Ok(()),
        };
        if !self.stale.contains(&uri) {
            self.stale.push(uri);
        }
        Ok(())
    }
}

fn not_open(uri: &Uri) -> (ErrorCode, Message) {
    (ErrorCode::InvalidParams, msg!("lsp-not-open", uri = uri.0.clone()))
}
