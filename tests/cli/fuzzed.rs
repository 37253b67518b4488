//! The fuzzer's seeds are valid, and what once broke a parser no longer does.

use std::fs;
use std::path::{Path, PathBuf};

use crate::readers::read;

fn files(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzzed").join(folder);
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn seeds_are_valid() {
    for file in files("valid") {
        assert!(read(&fs::read(&file).unwrap()), "{}", file.display());
    }
}

#[test]
fn faulty_inputs_are_refused_without_a_panic() {
    for file in files("faulty") {
        assert!(!read(&fs::read(&file).unwrap()), "{}", file.display());
    }
}
