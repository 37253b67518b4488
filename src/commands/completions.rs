//! `valenz completions`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::outcome::{Outcome, Status};
use crate::{Cli, terminal};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz completions bash > ~/.local/share/bash-completion/completions/valenz
  valenz completions fish > ~/.config/fish/completions/valenz.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "valenz", &mut script);
    let mut out = terminal::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Status::Solved)
}
