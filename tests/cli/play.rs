//! The server of `sowing play`. `.ci/page.py` drives the page that it serves.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::run::Folder;

pub(crate) struct Server {
    process: Child,
    host: String,
    token: String,
}

impl Server {
    /// Starts a command line of `sowing play`, and waits for its address.
    pub(crate) fn start(folder: &Folder, line: &str) -> Self {
        let mut command = folder.command(&format!("exec {line} --no-open --quiet"));
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
        let parts = Vec::from_iter(address.split('/').map(String::from));
        let part = |index: usize| parts.get(index).cloned().unwrap_or_default();
        let server = Self { process, host: part(2), token: part(3) };
        assert!(address.starts_with("http://127.0.0.1:") && server.token.len() == 32, "{line}\n{address}");
        server
    }

    /// The status and the body of the response.
    fn send(&self, method_and_path: &str, host: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let headers = format!("Host: {host}\r\nConnection: close\r\nContent-Length: {}", body.len());
        write!(stream, "{method_and_path} HTTP/1.1\r\n{headers}\r\n\r\n{body}").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn post(&self, route: &str, body: &Value) -> Value {
        let (_, reply) = self.send(&format!("POST /{}/{route}", self.token), &self.host, &body.to_string());
        serde_json::from_str(&reply).unwrap()
    }

    fn ask(&self, request: &Value) -> Value {
        let mut reply = self.post("ask/job", request);
        while reply["progress"].is_string() {
            reply = self.post("wait/job", &Value::Null);
        }
        reply
    }

    fn start_data(&self) -> Value {
        self.post("start", &Value::Null)["answer"].take()
    }

    fn save(&self, text: &str, stamp: &Value, may_drop_comments: bool) -> Value {
        self.post("save", &json!({ "text": text, "stamp": stamp, "mayDropComments": may_drop_comments }))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

#[test]
fn only_the_printed_address_is_served() {
    let folder = Folder::new();
    let server = Server::start(&folder, "sowing play");
    let Server { host, token, .. } = &server;
    let (status, page) = server.send(&format!("GET /{token}/"), host, "");
    assert!(status == 200 && page.starts_with("<!doctype html>"));
    assert_ne!(token, &Server::start(&folder, "sowing play").token);

    let too_long = " ".repeat((8 << 20) + 1);
    for (request, host, body, expected) in [
        ("GET /".to_owned(), host.as_str(), "", 403),
        (format!("GET /{}/", &token[1..]), host, "", 403),
        (format!("POST /{}/start", "0".repeat(32)), host, "", 403),
        (format!("GET /{token}/"), "example.org", "", 403),
        (format!("GET /{token}/"), "127.0.0.1.example.org", "", 403),
        (format!("GET /{token}/../graphs/star.ron"), host, "", 404),
        (format!("GET /{token}/save"), host, "", 404),
        (format!("POST /{token}/ask/job"), host, &too_long, 413),
        (format!("GET /{token}/"), "localhost:8000", "", 200),
    ] {
        assert_eq!(server.send(&request, host, body).0, expected, "{request} for {host}");
    }
    let port = host.split_once(':').unwrap().1;
    folder.fails(&format!("sowing play --no-open --port {port}"), 1, &["cannot listen", "--port"]);
}

#[test]
fn bad_arguments_are_refused_before_anything_is_served() {
    let folder = Folder::new();
    folder.fails("sowing play missing.ron --no-open", 2, &["cannot read missing.ron"]);
    folder.fails("sowing play path:3 --board 1,2 --no-open", 2, &["needs length 3"]);
    folder.fails("sowing play --rule paths --no-open", 2, &["need a shape"]);
    folder.fails("sowing play path:3 --output page.html --no-open", 2, &["--output"]);
    folder.fails("sowing play grid:60x60 --no-open", 3, &["2500 vertices"]);
}

#[test]
fn saving_asks_before_anything_is_lost() {
    let folder = Folder::new();
    let original = "// Mine.\n(rumas: \"R\", edges: [(\"a\", \"R\")])";
    let bare = "(rumas: \"R\", edges: [(\"b\", \"R\")])";
    folder.write("mine.ron", original);
    let server = Server::start(&folder, "sowing play mine.ron");
    let file = server.start_data()["file"].take();
    assert_eq!(file["text"], original);

    assert!(server.save("(rumas:", &file["stamp"], true)["error"].is_object());
    assert_eq!(server.save(bare, &file["stamp"], false)["answer"]["comments"], json!(["// Mine."]));
    assert_eq!(folder.read("mine.ron"), original);

    folder.write("mine.ron", "changed in an editor");
    assert_eq!(server.start_data()["file"]["text"], "changed in an editor");
    let refused = server.save(bare, &file["stamp"], true)["answer"].take();
    assert_eq!(refused["outcome"], "changedElsewhere");
    assert_eq!(folder.read("mine.ron"), "changed in an editor");

    let saved = server.save(original, &refused["stamp"], false)["answer"].take();
    assert_eq!(server.save(bare, &saved["stamp"], true)["answer"]["outcome"], "saved");
    assert_eq!((folder.read("mine.ron"), folder.files()), (bare.into(), vec!["mine.ron".into()]));
}

#[test]
fn a_file_in_another_format_is_never_written() {
    let folder = Folder::new();
    folder.write("mine.dot", "digraph { a -> R }");
    let server = Server::start(&folder, "sowing play mine.dot --ruma R --board a=1");
    let start = server.start_data();
    assert!(start["file"].is_null() && start["board"] == "(1)");
    assert!(server.save(start["text"].as_str().unwrap(), &json!(""), true)["error"].is_object());
    assert_eq!(folder.read("mine.dot"), "digraph { a -> R }");
}

#[test]
fn a_slow_question_holds_up_no_other_and_can_be_cancelled() {
    let folder = Folder::new();
    let count =
        |family: &str| json!({ "ask": "count", "shape": folder.text(&format!("sowing new {family}")) });
    let server = Server::start(&folder, "sowing play");
    assert!(server.post("ask/slow", &count("hypercube:6"))["progress"].is_string());
    assert_eq!(server.ask(&count("grid:3x3"))["answer"]["boards"], "336");
    server.post("cancel/slow", &Value::Null);
    assert_eq!(server.post("wait/slow", &Value::Null)["error"]["message"], "the work was cancelled");

    let timed = Server::start(&folder, "sowing play --timeout 0.3s");
    let reply = timed.ask(&count("hypercube:6"));
    assert!(reply["error"]["message"].as_str().unwrap().starts_with("time limit reached"), "{reply}");
    assert!(timed.ask(&json!({ "ask": "family", "name": "path:2" }))["answer"].is_string());
}
