//! Serves the page over HTTP, to the user's own browser and to no one else.
//!
//! It listens on the loopback address alone. Every path starts with a random token, which other users of the machine
//! and other pages in the browser cannot guess. The `Host` header must name the loopback address too, so that a site
//! cannot reach the server by pointing its own name there. The routes are private to the page.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex, PoisonError};

use oxhttp::model::header::{self, HeaderValue};
use oxhttp::model::{Body, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};
use serde_json::{Value, json};

use super::file::NamedFile;
use super::jobs::{Jobs, refusal};
use crate::failure::{Failure, Outcome, SYSTEM_FAILED};

const MOST_REQUEST_BYTES: u64 = 8 << 20;
const MOST_CONNECTIONS: usize = 256;
const JSON: &str = "application/json";

pub(super) struct Site {
    token: String,
    page: String,
    start: Value,
    /// The lock keeps two saves from both passing their checks before either writes.
    file: Option<Mutex<NamedFile>>,
    jobs: Arc<Jobs>,
}

impl Site {
    /// Starts serving, and returns the page's address. Port 0 stands for any that is free.
    pub(super) fn serve(
        port: u16,
        start: Value,
        file: Option<NamedFile>,
        jobs: Arc<Jobs>,
    ) -> Outcome<(String, ListeningServer)> {
        let cannot_listen = |error: std::io::Error| Failure::Other {
            code: SYSTEM_FAILED,
            message: format!("cannot listen on port {port}: {error}; choose another with --port"),
        };
        // The server does not tell which port it was given, so a free one is found first.
        let trial = TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let socket = trial.and_then(|listener| listener.local_addr()).map_err(cannot_listen)?;

        let token = random_token()?;
        let address = format!("http://{socket}/{token}/");
        let page = sowing::page::html(json!({ "kind": "server" }));
        let site = Self { token, page, start, file: file.map(Mutex::new), jobs };
        let server = Server::new(move |request| site.respond(request))
            .with_max_concurrent_connections(MOST_CONNECTIONS);
        Ok((address, server.bind(socket).spawn().map_err(cannot_listen)?))
    }

    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let path = request.uri().path().to_owned();
        let segments = Vec::from_iter(path.split('/').skip(1));
        if !is_addressed_to_loopback(request) || !segments.first().is_some_and(|first| self.is_token(first)) {
            let advice = "Use the whole address that `sowing play` printed.";
            return response(StatusCode::FORBIDDEN, "text/plain", advice.into());
        }
        let mut body = Vec::new();
        let read = request.body_mut().take(MOST_REQUEST_BYTES + 1).read_to_end(&mut body);
        if body.len() as u64 > MOST_REQUEST_BYTES {
            let limit = format!("size limit reached: a request may have up to {MOST_REQUEST_BYTES} bytes");
            return response(StatusCode::PAYLOAD_TOO_LARGE, JSON, refusal(&limit));
        }
        let (Ok(_), Ok(body)) = (read, String::from_utf8(body)) else {
            return response(StatusCode::BAD_REQUEST, JSON, refusal("the request is not text"));
        };
        let reply = match (request.method().as_str(), &segments[1..]) {
            ("GET", [""]) => return response(StatusCode::OK, "text/html; charset=utf-8", self.page.clone()),
            ("POST", ["start"]) => reply_of(self.start()),
            ("POST", ["save"]) => reply_of(self.save(&body)),
            ("POST", ["ask", name]) => self.jobs.ask(name, body),
            ("POST", ["wait", name]) => self.jobs.wait(name),
            ("POST", ["cancel", name]) => {
                self.jobs.cancel(name);
                reply_of(Ok(Value::Null))
            }
            _ => return response(StatusCode::NOT_FOUND, "text/plain", "There is no such page.".into()),
        };
        response(StatusCode::OK, JSON, reply)
    }

    /// Compares every byte, so that the time taken does not tell how much of a guess was right.
    fn is_token(&self, guess: &str) -> bool {
        let difference = guess.bytes().zip(self.token.bytes()).fold(0, |bits, (a, b)| bits | (a ^ b));
        guess.len() == self.token.len() && difference == 0
    }

    fn start(&self) -> Outcome<Value> {
        let mut start = self.start.clone();
        if let Some(file) = &self.file {
            start["file"] = file.lock().unwrap_or_else(PoisonError::into_inner).read()?;
        }
        Ok(start)
    }

    fn save(&self, body: &str) -> Outcome<Value> {
        let file =
            self.file.as_ref().ok_or_else(|| Failure::bad_input("no RON file was named to save to"))?;
        let save = serde_json::from_str(body)
            .map_err(|error| Failure::bad_input(format!("bad request: {error}")))?;
        file.lock().unwrap_or_else(PoisonError::into_inner).save(&save)
    }
}

fn random_token() -> Outcome<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| Failure::Other {
        code: SYSTEM_FAILED,
        message: format!("the system gave no random numbers: {error}"),
    })?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

/// Any port will do, since the page may be reached through a forwarded one.
fn is_addressed_to_loopback(request: &Request<Body>) -> bool {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    matches!(name, "127.0.0.1" | "localhost") && port.parse::<u16>().is_ok()
}

fn reply_of(outcome: Outcome<Value>) -> String {
    match outcome {
        Ok(answer) => json!({ "answer": answer }).to_string(),
        Err(failure) => refusal(&failure.to_string()),
    }
}

fn response(status: StatusCode, content_type: &'static str, body: String) -> Response<Body> {
    let mut response = Response::new(Body::from(body));
    *response.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, content_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
