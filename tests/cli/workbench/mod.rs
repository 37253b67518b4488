//! `valenz serve`, over HTTP and in a browser.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod http;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

const SENTENCE: &str = "John saw the man with the telescope on the hill";

/// A workbench on a free port. It ends with this handle.
struct Server {
    process: Child,
    /// `127.0.0.1:PORT`
    address: String,
}

impl Server {
    fn start(options: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_valenz"));
        command.args(["serve", "--port", "0"]).args(options);
        let process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut server, mut line) = (Self { process, address: String::new() }, String::new());
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        server.address = line.trim_start_matches("http://").trim_end_matches("/\n").to_owned();
        assert!(server.address.starts_with("127.0.0.1:"), "{line}");
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
