//! Lists the files in the folders beside this one, so that the library holds them all.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        if name.starts_with('.') || name.ends_with(".md") {
            continue;
        }
        if path.is_dir() {
            collect(&path, &format!("{prefix}{name}/"), files)?;
        } else if !prefix.is_empty() {
            files.push((format!("{prefix}{name}"), path));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    let folder = |variable| PathBuf::from(env::var_os(variable).expect("cargo sets it"));
    let mut files = Vec::new();
    collect(&folder("CARGO_MANIFEST_DIR"), "", &mut files)?;
    files.sort();
    let (mut texts, mut scores) = (String::new(), String::new());
    for (name, path) in files {
        match name.ends_with(".scores") {
            true => scores += &format!("(\"builtin:{name}\", include_bytes!({path:?})),"),
            false => texts += &format!("({name:?}, include_str!({path:?})),"),
        }
    }
    fs::write(folder("OUT_DIR").join("lexicons.rs"), format!("&[{texts}]"))?;
    fs::write(folder("OUT_DIR").join("scores.rs"), format!("&[{scores}]"))
}
