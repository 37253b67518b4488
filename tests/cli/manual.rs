//! Does what the manual's pages say, in an empty folder, and expects what they show.
//!
//! A code block whose fence names a file is written to that file. In a `console` block, a line that
//! starts with `$ ` is a command and the lines below are its output.
#![cfg(unix)]

use std::io::Write;
use std::path::Path;
use std::process::Command;

/// Follows a page, and returns how many commands it has.
fn follow(page: &str) -> usize {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(page)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut commands = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (fence, body) = block.split_once('\n').unwrap();
        match fence.split(' ').collect::<Vec<_>>()[..] {
            ["console"] => {
                for step in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                    assert_eq!(run(command, folder.path()).trim_end(), shown, "{page}: {command}");
                    commands += 1;
                }
            }
            [_, name, ref rest @ ..] => {
                let mut options = std::fs::File::options();
                options.write(true).create_new(rest.is_empty()).append(rest == ["append"]);
                writeln!(options.open(folder.path().join(name)).unwrap(), "{body}").unwrap();
            }
            _ => {}
        }
    }
    commands
}

fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_valenz")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap_or_default());
    let output =
        Command::new("sh").args(["-c", command]).env("PATH", path).current_dir(folder).output();
    let output = output.unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn the_readme_and_the_pages_on_explanations_and_repairs_work_as_shown() {
    assert_eq!((follow("README.md"), follow("docs/explain.md")), (2, 1));
    assert_eq!(follow("docs/repair.md"), 1);
}

/// The README runs it through `cargo run`, which builds this same binary.
#[test]
fn the_readmes_first_command_parses_its_sentence() {
    let readme = include_str!("../../README.md");
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- "));
    let output = run(&format!("valenz {}", arguments.unwrap()), &std::env::temp_dir());
    assert!(output.contains("\n2 readings"), "{output}");
}

#[test]
fn the_tutorial_works_as_shown() {
    assert!(follow("docs/tutorial.md") > 5);
}

#[test]
fn the_pages_on_cdg_and_gb_work_as_shown() {
    assert_eq!((follow("docs/cdg.md"), follow("docs/gb.md")), (2, 2));
}

#[test]
fn the_pages_on_parsing_and_ranking_work_as_shown() {
    assert!(follow("docs/parse.md") > 1 && follow("docs/ranking.md") > 0);
}

#[test]
fn the_page_on_the_papers_model_works_as_shown_and_quotes_the_code() {
    assert_eq!(follow("docs/paper-model.md"), 1);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("dg/src/axioms/paper");
    let mut quoted = 0;
    for section in include_str!("../../docs/paper-model.md").split("\n## ") {
        for block in section.split("```rust\n").skip(1) {
            let code = std::fs::read_to_string(folder.join(section.split('`').nth(1).unwrap()));
            for line in block.lines().take_while(|&line| line != "```") {
                assert!(code.as_ref().unwrap().contains(line), "{line}");
                quoted += 1;
            }
        }
    }
    assert!(quoted > 15);
}

#[test]
fn the_page_on_the_scopes_of_sentences_works_as_shown() {
    assert_eq!(follow("docs/sentence-scope.md"), 5);
}
