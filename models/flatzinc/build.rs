//! Lists the files of `mznlib/`, so that the binary carries them.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=mznlib");
    let mut names = Vec::new();
    for entry in fs::read_dir("mznlib")? {
        names.extend(entry?.file_name().into_string().ok().filter(|name| name.ends_with(".mzn")));
    }
    names.sort();
    let entry = |name| {
        format!(
            r#"("{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/mznlib/{name}"))),"#
        )
    };
    let list = format!("&[{}]", names.iter().map(entry).collect::<String>());
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("mznlib.rs"), list)
}
