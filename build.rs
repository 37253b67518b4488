//! Lists the files below `lexicons/`, so that the binary holds them all.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &Path, prefix: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        if name.starts_with('.') || name.ends_with(".md") {
            continue;
        }
        if path.is_dir() {
            collect(&path, &format!("{prefix}{name}/"), files)?;
        } else {
            files.push(format!("({:?}, include_str!({path:?})),", format!("{prefix}{name}")));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lexicons");
    let folder = |variable| PathBuf::from(env::var_os(variable).expect("cargo sets it"));
    let mut files = Vec::new();
    collect(&folder("CARGO_MANIFEST_DIR").join("lexicons"), "", &mut files)?;
    files.sort();
    fs::write(folder("OUT_DIR").join("lexicons.rs"), format!("&[{}]", files.concat()))
}
