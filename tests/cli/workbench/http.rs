//! The workbench's answers and guards, request by request.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};

use super::{SENTENCE, Server};
use crate::valenz;

impl Server {
    /// Sends text in which `HOST` stands for the server's address.
    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(request.replace("HOST", &self.address).as_bytes()).unwrap();
        stream
    }

    fn get(&self, path: &str) -> (u16, String) {
        reply(self.send(&format!("GET {path} HTTP/1.1\r\nHost: HOST\r\n\r\n")))
    }

    fn parse(&self, question: &Value) -> (u16, Value) {
        let body = question.to_string();
        let head = format!("POST /parse HTTP/1.1\r\nHost: HOST\r\nContent-Length: {}", body.len());
        let (status, body) = reply(self.send(&format!("{head}\r\n\r\n{body}")));
        (status, serde_json::from_str(&body).expect(&body))
    }
}

/// The status and the body, once the server has closed. The status is 0 if it sent nothing.
fn reply(mut stream: TcpStream) -> (u16, String) {
    let mut bytes = Vec::new();
    // A server that leaves a request unread resets the connection after its reply.
    if let Err(error) = stream.read_to_end(&mut bytes) {
        assert_eq!(error.kind(), std::io::ErrorKind::ConnectionReset);
    }
    let text = String::from_utf8(bytes).unwrap();
    let status = text.split(' ').nth(1).map_or(0, |status| status.parse().unwrap());
    (status, text.split_once("\r\n\r\n").unwrap_or_default().1.to_owned())
}

fn english() -> Server {
    Server::start(&["-g", "papers/english", "--time-limit", "60"])
}

#[test]
fn a_required_edge_lets_propagation_settle_others() {
    let server = english();
    let (_, all) = server.parse(&json!({ "sentence": SENTENCE }));
    assert_eq!((&all["count"], &all["propagation"]["certain"]), (&json!(5), &json!(8)));
    let open = all["propagation"]["open"].as_array().unwrap();
    for edge in open {
        let text =
            format!("{}<{}<{}", edge["dependent"], edge["role"].as_str().unwrap(), edge["head"]);
        let (_, narrowed) = server.parse(&json!({ "sentence": SENTENCE, "require": [text] }));
        assert_eq!(narrowed["count"], edge["readings"], "{text}");
    }
    let (_, one) = server.parse(&json!({ "sentence": SENTENCE, "require": ["on<*<man"] }));
    assert_eq!((&one["propagation"]["certain"], &one["choice_points"]), (&json!(10), &json!(0)));
    assert_eq!(server.parse(&json!({ "sentence": SENTENCE, "forbid": ["x"] })).0, 422);
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = english();
    let port = server.address.split(':').nth(1).unwrap();
    for (headers, status) in [
        ("Host: HOST\r\nOrigin: http://HOST", 200),
        ("Host: localhost:PORT\r\nOrigin: http://localhost:PORT", 200),
        ("Host: other.example:PORT", 403),
        ("Host: localhost.other.example:PORT", 403),
        ("Host: localhost:1", 403),
        ("Host: HOST\r\nHost: other.example", 403),
        ("Accept: */*", 403),
        ("Host: HOST\r\nOrigin: http://other.example", 403),
        ("Host: HOST\r\nOrigin: http://HOST.other.example", 403),
        ("Host: HOST\r\nOrigin: http://localhost:1", 403),
        ("Host: HOST\r\nOrigin: null", 403),
    ] {
        let headers = headers.replace("PORT", port);
        for (line, body) in [("GET /", ""), ("POST /parse", r#"{"sentence":""}"#)] {
            let length = body.len();
            let request =
                format!("{line} HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}");
            assert_eq!(reply(server.send(&request)).0, status, "{request}");
        }
    }
    assert_eq!(server.get("http://other.example/").0, 403);
}

#[test]
fn no_request_names_a_file() {
    let server = english();
    let (_handle, file) = crate::scratch_file(".js", "private");
    assert_eq!(server.get("/main.js").0, 200);
    for path in ["/Cargo.toml", "/../Cargo.toml", "/%2e%2e/Cargo.toml", "/page/main.js", &file] {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
    for field in ["grammar", "lexicon", "file"] {
        assert_eq!(server.parse(&json!({ "sentence": "John", field: file })).0, 400, "{field}");
    }
}

#[test]
fn a_request_is_bounded_in_size() {
    let (server, long) = (english(), "x".repeat(20_000));
    assert_eq!(server.parse(&json!({ "sentence": long })).0, 413);
    let chunked = "POST /parse HTTP/1.1\r\nHost: HOST\r\nTransfer-Encoding: chunked\r\n\r\n";
    assert_eq!(reply(server.send(&format!("{chunked}{:x}\r\n{long}\r\n", long.len()))).0, 413);
    assert_eq!(reply(server.send(&format!("GET / HTTP/1.1\r\nHost: HOST\r\nX: {long}"))).0, 431);
    let (status, answer) = server.parse(&json!({ "sentence": "John ".repeat(101) }));
    assert!(status == 422 && answer["error"].as_str().unwrap().contains("100"), "{answer}");
}

#[test]
fn a_request_is_bounded_in_time() {
    let server = Server::start(&["-g", "papers/english", "--time-limit", "0"]);
    let slow_head = server.send("GET / HTTP/1.1\r\n");
    let slow_body = server.send("POST /parse HTTP/1.1\r\nHost: HOST\r\nContent-Length: 9\r\n\r\n{");
    let sentence = format!("John saw the man{}", " on the hill".repeat(25));
    let (_, answer) = server.parse(&json!({ "sentence": sentence }));
    assert!(answer["summary"].as_str().unwrap().ends_with("cut short by the time limit"));
    assert!(answer["propagation"].is_null());
    assert_eq!((reply(slow_head).0, reply(slow_body).0), (0, 408));
}

#[test]
fn the_grammar_reloads_when_any_of_its_files_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [main, words] = ["main.toml", "words.toml"].map(|name| folder.path().join(name));
    let path = main.to_str().unwrap();
    assert_eq!(valenz(&["serve", "--port", "0", "-g", path]).status, 2);

    fs::write(&main, "format = 1\ncategories = ['v']\ninclude = ['words.toml']").unwrap();
    let server = Server::start(&["-g", path, "--time-limit", "60"]);
    let error =
        || serde_json::from_str::<Value>(&server.get("/grammar").1).unwrap()["error"].clone();
    let count = |sentence| server.parse(&json!({ "sentence": sentence })).1["count"].as_u64();
    assert!(error().as_str().unwrap().contains("words.toml") && count("go").is_none());

    fs::write(&words, "word = [{ form = 'go', cats = ['v'] }]").unwrap();
    assert_eq!((error(), count("go"), count("stop")), (Value::Null, Some(1), Some(0)));
    fs::write(&words, "\nword = [{ form = 'stop', cats = ['verb'] }]").unwrap();
    assert!(error().as_str().unwrap().contains("words.toml:2"), "{}", error());
    assert_eq!(count("go"), Some(1));
    fs::write(&words, "word = [{ form = 'stop', cats = ['v'] }]").unwrap();
    assert_eq!((count("go"), count("stop"), error()), (Some(0), Some(1), Value::Null));
}
