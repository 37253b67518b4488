//! The `valenz` command line: reads arguments, calls the libraries, prints.

mod batch;
mod commands;
mod grammar;
mod limits;
mod listing;
mod outcome;
mod parser;
mod tally;
mod terminal;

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
    Parse(commands::parse::Args),
    Test(commands::test::Args),
    Serve(commands::serve::Args),
    Lookup(commands::lookup::Args),
    Check(commands::check::Args),
    Cdg(commands::cdg::Args),
    Gb(commands::gb::Args),
    Induce(commands::learning::induce::Args),
    Train(commands::learning::train::Args),
    Eval(commands::eval::Args),
    Fzn(commands::fzn::Args),
    InstallMinizinc(commands::install_minizinc::Args),
    Scope(commands::scope::Args),
    Completions(commands::completions::Args),
}

fn main() {
    outcome::exit(match Cli::parse().command {
        Command::Parse(args) => commands::parse::run(&args),
        Command::Test(args) => commands::test::run(&args),
        Command::Serve(args) => commands::serve::run(&args),
        Command::Lookup(args) => commands::lookup::run(&args),
        Command::Check(args) => commands::check::run(&args),
        Command::Cdg(args) => commands::cdg::run(&args),
        Command::Gb(args) => commands::gb::run(&args),
        Command::Induce(args) => commands::learning::induce::run(&args),
        Command::Train(args) => commands::learning::train::run(&args),
        Command::Eval(args) => commands::eval::run(&args),
        Command::Fzn(args) => commands::fzn::run(&args),
        Command::InstallMinizinc(args) => commands::install_minizinc::run(&args),
        Command::Scope(args) => commands::scope::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
    })
}
