//! The versions of MiniZinc that the library serves.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

pub enum Compiler {
    /// `minizinc` on the path.
    Native,
    /// npm's package `minizinc`, in this folder.
    Wasm(PathBuf),
}

#[derive(Clone, Copy)]
pub enum Library {
    Ours,
    /// MiniZinc decomposes every global constraint by its own definition.
    Standard,
}

fn or_skip(compiler: Option<Compiler>, reason: &str) -> Option<Compiler> {
    if compiler.is_none() {
        // The test harness hides what `eprintln!` prints.
        let _ = writeln!(std::io::stderr(), "skipped: a test of the library, as {reason}");
    }
    compiler
}

impl Compiler {
    pub fn native() -> Option<Self> {
        let found = Command::new("minizinc").arg("--version").output().is_ok();
        or_skip(found.then_some(Self::Native), "`minizinc` is not installed")
    }

    pub fn wasm() -> Option<Self> {
        let package = env::var_os("MINIZINC_WASM").map(|folder| Self::Wasm(folder.into()));
        or_skip(package, "MINIZINC_WASM does not name npm's package `minizinc`")
    }

    /// The FlatZinc of each model, or MiniZinc's complaint. Flags are written `--flag=value`.
    pub fn try_flatten(
        &self,
        library: Library,
        flags: &[&str],
        models: &[String],
    ) -> Vec<Result<String, String>> {
        let (folder, empty) = (TempDir::new().unwrap(), TempDir::new().unwrap());
        let library = match library {
            Library::Ours => Path::new(FOLDER).join("mznlib"),
            Library::Standard => empty.path().into(),
        };
        let paths: Vec<_> =
            (0..models.len()).map(|k| folder.path().join(format!("{k}.mzn"))).collect();
        paths.iter().zip(models).for_each(|(path, model)| fs::write(path, model).unwrap());
        match self {
            Self::Native => paths.iter().for_each(|path| run_native(&library, flags, path)),
            Self::Wasm(package) => {
                let mut node = Command::new("node");
                node.arg("--liftoff-only").arg(format!("{FOLDER}/tests/minizinc/flatten.cjs"));
                node.arg(package).arg(library).args(flags).args(&paths);
                assert!(node.status().unwrap().success());
            }
        }
        let read = |path: &PathBuf, extension| fs::read_to_string(path.with_extension(extension));
        paths.iter().map(|path| read(path, "fzn").map_err(|_| read(path, "err").unwrap())).collect()
    }

    pub fn flatten(&self, library: Library, flags: &[&str], models: &[String]) -> Vec<String> {
        let results = self.try_flatten(library, flags, models).into_iter().zip(models);
        results.map(|(it, model)| it.unwrap_or_else(|error| panic!("{error}\n{model}"))).collect()
    }
}

/// Leaves the same files as `flatten.cjs`.
fn run_native(library: &Path, flags: &[&str], model: &Path) {
    let solver = model.with_extension("msc");
    let configuration = serde_json::json!({
        "id": "solver", "name": "solver", "version": "1", "executable": model, "mznlib": library,
    });
    fs::write(&solver, configuration.to_string()).unwrap();
    let mut minizinc = Command::new("minizinc");
    minizinc.arg("--solver").arg(solver).args(["-c", "--no-output-ozn"]);
    let output = minizinc.args(flags.iter().flat_map(|flag| flag.split('='))).arg(model).output();
    fs::write(model.with_extension("err"), output.unwrap().stderr).unwrap();
}
