//! A small HTTP server on loopback. It knows no file: each request goes to the caller, who answers it.
//!
//! Invariant: a request is passed on only if it names this server as its host, which defeats DNS
//! rebinding, and comes from no other origin.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Arc, mpsc};
use std::time::Duration;

const MOST_REQUEST_BYTES: usize = 1 << 16;
const MOST_CONNECTIONS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(10);

pub(super) struct Request {
    pub is_post: bool,
    pub path: String,
    pub body: Vec<u8>,
}

pub(super) struct Response {
    status: &'static str,
    kind: &'static str,
    nonce: Option<String>,
    body: Vec<u8>,
}

/// A request, and where to send its answer.
pub(super) type Exchange = (Request, mpsc::Sender<Response>);

impl Response {
    pub fn ok(kind: &'static str, body: impl Into<Vec<u8>>) -> Response {
        Response { status: "200 OK", kind, nonce: None, body: body.into() }
    }

    /// `status` is such as `404 Not Found`.
    pub fn refusal(status: &'static str) -> Response {
        Response { status, ..Response::ok("text/plain", format!("{status}\n")) }
    }

    /// Lets the scripts that carry this nonce run.
    pub fn with_nonce(self, nonce: String) -> Response {
        Response { nonce: Some(nonce), ..self }
    }

    fn write(&self, stream: &mut TcpStream) -> io::Result<()> {
        let scripts = self.nonce.as_ref().map_or("'none'".to_owned(), |nonce| format!("'nonce-{nonce}'"));
        let head = format!(
            "HTTP/1.1 {}\r\nContent-Type: {}; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\n\
             Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\n\
             Content-Security-Policy: default-src 'none'; script-src {scripts}; style-src 'unsafe-inline'; img-src data:; \
             connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\r\n",
            self.status,
            self.kind,
            self.body.len()
        );
        stream.write_all(&[head.as_bytes(), &self.body].concat())
    }
}

/// Port 0 takes any free one. Returns the port, and the requests as they come.
pub(super) fn listen(port: u16) -> io::Result<(u16, mpsc::Receiver<Exchange>)> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    let (port, (sender, receiver)) = (listener.local_addr()?.port(), mpsc::channel());
    let sender = Arc::new(sender);
    std::thread::Builder::new().spawn(move || {
        // A browser opens connections that it leaves idle, so each has a thread. The sender's count is theirs.
        for stream in listener.incoming().flatten().filter(|_| Arc::strong_count(&sender) <= MOST_CONNECTIONS) {
            let sender = Arc::clone(&sender);
            _ = std::thread::Builder::new().spawn(move || converse(stream, port, &sender));
        }
    })?;
    Ok((port, receiver))
}

fn converse(mut stream: TcpStream, port: u16, sender: &mpsc::Sender<Exchange>) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let (mut bytes, mut piece) = (Vec::new(), [0; 4096]);
    let response = loop {
        match parse(&bytes, port) {
            Ok(Some(request)) => {
                let (answer, answered) = mpsc::channel();
                _ = sender.send((request, answer));
                break answered.recv().map_err(io::Error::other)?;
            }
            Ok(None) if bytes.len() > MOST_REQUEST_BYTES => break Response::refusal("413 Content Too Large"),
            Ok(None) => match stream.read(&mut piece)? {
                0 => return Ok(()),
                count => bytes.extend(&piece[..count]),
            },
            Err(status) => break Response::refusal(status),
        }
    };
    response.write(&mut stream)?;
    // Closing with bytes unread would reset the connection, and the answer with it.
    stream.shutdown(std::net::Shutdown::Write)?;
    io::copy(&mut stream.take(16 * MOST_REQUEST_BYTES as u64), &mut io::sink()).map(drop)
}

/// None while the request is not whole.
fn parse(bytes: &[u8], port: u16) -> Result<Option<Request>, &'static str> {
    const MALFORMED: &str = "400 Bad Request";
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut head = httparse::Request::new(&mut headers);
    let httparse::Status::Complete(start) = head.parse(bytes).map_err(|_| MALFORMED)? else { return Ok(None) };
    let values = |name: &str| -> Vec<String> {
        let named = head.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
        named.map(|header| String::from_utf8_lossy(header.value).to_ascii_lowercase()).collect()
    };
    let is_ours = |host: &str| {
        ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{port}") || (port == 80 && host == *name))
    };
    let is_allowed = matches!(&values("host")[..], [host] if is_ours(host))
        && values("origin").iter().all(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
    let is_post = match head.method {
        _ if !is_allowed => return Err("403 Forbidden"),
        Some("GET") => false,
        // Another site's form cannot send JSON.
        Some("POST") if values("content-type").iter().any(|kind| kind.starts_with("application/json")) => true,
        Some("POST") => return Err("415 Unsupported Media Type"),
        _ => return Err("405 Method Not Allowed"),
    };
    let length: usize = values("content-length").first().map_or(Ok(0), |text| text.parse()).map_err(|_| MALFORMED)?;
    let path = head.path.unwrap_or_default().split('?').next().unwrap_or_default().to_owned();
    Ok(bytes[start..].get(..length).map(|body| Request { is_post, path, body: body.to_vec() }))
}
