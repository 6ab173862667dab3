//! `gct lsp`

use super::arguments::LangName;
use super::console::Console;
use super::{Failure, Outcome};
use crate::apps::lsp::Server;
use crate::base::messages::msg;
use lsp_server::{ErrorCode, Message};
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};

/// Serve an editor with the Language Server Protocol, on stdin and stdout
#[derive(clap::Args)]
#[command(after_help = "The editor starts it. Examples:\n  gct lsp\n  gct lsp --stdio --lang fr")]
pub(super) struct Arguments {
    /// Changes nothing: some editors always pass it
    #[arg(long)]
    stdio: bool,
    #[arg(from_global)]
    lang: Option<LangName>,
}

/// Reads on a thread of its own, so that the server can tell when the editor has paused.
fn incoming() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        std::iter::from_fn(|| Message::read(&mut io::stdin().lock()).transpose()).try_for_each(|it| sender.send(it))
    });
    receiver
}

fn send(message: impl Into<Message>) -> Outcome {
    Ok(message.into().write(&mut io::stdout().lock())?)
}

/// Whether the message was read to its end, so that the next one can be. The library tells only by its wording.
fn is_bad_payload(error: &io::Error) -> bool {
    error.to_string().starts_with("malformed LSP payload")
        || error.get_ref().is_some_and(|cause| cause.is::<std::string::FromUtf8Error>())
}

/// The library has no response with a null id.
fn refuse_payload(console: &Console) -> Outcome {
    let error =
        serde_json::json!({ "code": ErrorCode::ParseError as i32, "message": msg!("lsp-not-json").text(console.lang) });
    let body = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut out = io::stdout().lock();
    Ok(write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush())?)
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (mut server, incoming) = (Server::new(console.lang, arguments.lang.is_some()), incoming());
    loop {
        let waiting = incoming.try_recv().ok();
        // Keystrokes that have piled up are checked once.
        if !matches!(&waiting, Some(Ok(Message::Notification(it))) if it.method == "textDocument/didChange") {
            server.publish().into_iter().try_for_each(send)?;
        }
        match waiting.or_else(|| incoming.recv().ok()) {
            None => break,
            Some(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Some(Ok(Message::Notification(notification))) => server.take_note(&notification).map_or(Ok(()), send)?,
            Some(Ok(Message::Request(request))) => send(server.respond(request))?,
            Some(Ok(Message::Response(_))) => {}
            Some(Err(error)) if is_bad_payload(&error) => refuse_payload(console)?,
            Some(Err(error)) => {
                console.error(&msg!("lsp-bad-stream", reason = error.to_string().as_str()));
                return Err(Failure::Input);
            }
        }
    }
    // The protocol asks for 1 after an end that `shutdown` did not announce.
    if server.is_shut_down() { Ok(()) } else { Err(Failure::Input) }
}
