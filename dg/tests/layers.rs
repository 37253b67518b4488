//! The modules form one pipeline, in the order in which `lib.rs` declares them.

use std::fs;
use std::path::{Path, PathBuf};

/// The files of a module, without its tests.
fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// What follows `crate::` in the code. A name that the crate re-exports counts as no module.
fn used(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1));
    paths.filter_map(|path| path.split([':', ';']).next())
}

#[test]
fn a_module_uses_only_those_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let declared = root.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'));
    let modules: Vec<_> = declared.collect();
    let mut uses = 0;
    for (level, module) in modules.iter().enumerate() {
        for file in files(source.join(module)) {
            for name in used(&fs::read_to_string(&file).unwrap()) {
                assert!(modules[..=level].contains(&name), "{} uses `{name}`", file.display());
                uses += 1;
            }
        }
    }
    assert!(uses > 100);
}
