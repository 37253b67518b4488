//! The `valenz` command line: reads arguments, calls the libraries, prints.

#![allow(dead_code)]

mod commands;
mod limits;
mod outcome;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A finite-set constraint solver, and the parsers that stand on it.
#[derive(Parser)]
#[command(version, after_help = outcome::STATUS_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Induce(commands::induce::Args),
    Eval(commands::eval::Args),
    Completions(commands::completions::Args),
}

fn main() -> ExitCode {
    outcome::exit_code(match Cli::parse().command {
        Command::Induce(args) => commands::induce::run(&args),
        Command::Eval(args) => commands::eval::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
    })
}
