//! The binary, end to end. One module for each command.

mod cdg;
mod check;
mod corpus;
mod explain;
mod explore;
mod formats;
mod frame;
mod fuzzed;
mod fzn;
mod gb;
mod manual;
mod minizinc;
mod narrowing;
mod parse;
mod pictures;
mod ranking;
mod readers;
mod repair;
mod scope;
mod sentence_scope;
mod suites;
mod text;
mod treebank;
mod ud;
mod workbench;

/// How a run of the binary ended.
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs `valenz` in the project's folder with nothing on standard input.
fn valenz(args: &[&str]) -> Run {
    valenz_fed(args, "")
}

/// Runs `valenz` in the project's folder with `input` on standard input.
fn valenz_fed(args: &[&str], input: impl Into<Vec<u8>>) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_valenz"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).timeout(std::time::Duration::from_secs(120));
    let output = command.args(args).write_stdin(input).output().expect("the binary starts");
    Run {
        status: output.status.code().expect("no signal ends the run"),
        stdout: String::from_utf8(output.stdout).expect("the output is UTF-8"),
        stderr: String::from_utf8(output.stderr).expect("messages are UTF-8"),
    }
}

impl Run {
    /// The lines of standard output, as JSON.
    fn objects(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

/// A file that goes away with its handle. Its name ends in `suffix`.
fn scratch_file(suffix: &str, contents: impl AsRef<[u8]>) -> (tempfile::TempPath, String) {
    let handle =
        tempfile::NamedTempFile::with_suffix(suffix).expect("a file can be made").into_temp_path();
    std::fs::write(&handle, contents).expect("it can be written");
    let path = handle.display().to_string();
    (handle, path)
}

/// Passes on whether a program is there, and says that a test is skipped if it is not.
fn installed(program: &str, is_there: bool) -> bool {
    use std::io::Write;
    if !is_there {
        // The test harness would swallow `eprintln!`.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let _ = writeln!(
            std::io::stderr(),
            "{test}: skipped what needs {program}, which is not installed"
        );
    }
    is_there
}
