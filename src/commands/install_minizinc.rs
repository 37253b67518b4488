//! `valenz install-minizinc`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use valenz_flatzinc::MINIZINC_LIBRARY;

use crate::outcome::{Error, Outcome, Status};
use crate::terminal;

/// The folder of the library, beside the configuration.
const LIBRARY: &str = "valenz-mznlib";

/// Register this binary with MiniZinc as the solver `valenz`
#[derive(clap::Args)]
pub struct Args {
    /// Where to put the configuration and the library; name it in MZN_SOLVER_PATH
    /// [default: ~/.minizinc/solvers]
    #[arg(long)]
    dir: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let folder = args.dir.clone().or_else(default_folder);
    let folder = folder.ok_or_else(|| Error::usage("there is no home folder; give --dir"))?;
    let configuration = install(&folder).map_err(|cause| {
        Error::usage(format!("cannot install into {}: {cause}", folder.display()))
    })?;
    let mut out = terminal::stdout();
    writeln!(out, "Wrote {}", configuration.display())?;
    if args.dir.is_some() {
        writeln!(out, "MiniZinc finds it if MZN_SOLVER_PATH names its folder.")?;
    }
    writeln!(out, "Try: minizinc --solver valenz MODEL.mzn")?;
    out.flush()?;
    Ok(Status::Solved)
}

fn default_folder() -> Option<PathBuf> {
    if cfg!(windows) {
        return Some(Path::new(&env::var_os("APPDATA")?).join("MiniZinc/solvers"));
    }
    Some(env::home_dir()?.join(".minizinc/solvers"))
}

/// Returns the path of the configuration.
fn install(folder: &Path) -> io::Result<PathBuf> {
    let library = folder.join(LIBRARY);
    // A file left by another version could declare a constraint that this one lacks.
    if library.exists() {
        fs::remove_dir_all(&library)?;
    }
    fs::create_dir_all(&library)?;
    MINIZINC_LIBRARY.iter().try_for_each(|(name, text)| fs::write(library.join(name), text))?;
    let executable = env::current_exe()?;
    let executable =
        executable.to_str().ok_or(io::Error::other("the binary's path is not UTF-8"))?;
    let configuration = serde_json::json!({
        "id": "org.valenz.valenz",
        "name": "valenz",
        "description": "A finite-set and finite-domain constraint solver",
        "version": env!("CARGO_PKG_VERSION"),
        "executable": [executable, "fzn"],
        "mznlib": LIBRARY,
        "tags": ["cp", "int", "set", "restart"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"],
        "supportsMzn": false,
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    let path = folder.join("valenz.msc");
    fs::write(&path, format!("{configuration:#}\n"))?;
    Ok(path)
}
