//! `valenz serve`: the workbench.
//!
//! A request passes [`connection`] and the [`guard`] to its [`routes`]. The page in `page/` asks
//! for an [`answer`] under the grammar that [`watch`] keeps up to date.

mod answer;
mod connection;
mod guard;
mod routes;
mod scopes;
mod watch;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};

use crate::grammar::GrammarArgs;
use crate::limits::LimitArgs;
use crate::outcome::{Error, Outcome};
use crate::terminal;
use watch::Watched;

/// Open the workbench: parse, narrow and explore in a browser
#[derive(clap::Args)]
#[command(
    mut_arg("grammar", |arg| arg.required(false).default_value("de")),
    mut_arg("max_words", |arg| arg.default_value("100")),
    mut_arg("time_limit", |arg| arg.default_value("2")),
    after_help = "Examples:
  valenz serve -g en
  valenz serve -g my-grammar.toml --port 0"
)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, default_value_t = 8250)]
    port: u16,

    #[command(flatten)]
    limits: LimitArgs,
}

/// What all requests share.
struct Workbench {
    port: u16,
    limits: LimitArgs,
    grammar: Mutex<Watched>,
}

pub fn run(args: &Args) -> Outcome {
    let grammar = Mutex::new(Watched::new(args.grammar.clone())?);
    let failed = |cause| Error::usage(format!("cannot serve on port {}: {cause}", args.port));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(failed)?;
    let address = listener.local_addr().map_err(failed)?;
    let mut out = terminal::stdout();
    writeln!(out, "http://{address}/").and_then(|()| out.flush())?;
    terminal::note(&"The workbench is at this address. Ctrl-C ends it.");
    let workbench = Arc::new(Workbench { port: address.port(), limits: args.limits, grammar });
    match connection::serve(listener, &workbench).map_err(failed)? {}
}
