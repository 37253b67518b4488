//! `valenz fzn`

mod paced;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use paced::Paced;
use signal_hook::consts::{SIGINT, SIGTERM};
use valenz_flatzinc::{Ending, Model, Options};
use valenz_solver::{Limits, MAX_INT, Stop};

use crate::outcome::{Error, Outcome, Status};
use crate::terminal;

/// Solve a FlatZinc model, as a back end of MiniZinc
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 unless the input is bad.

Examples:
  valenz fzn -a -s queens.fzn
  valenz install-minizinc && minizinc --solver valenz queens.mzn")]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,

    /// Print every solution or, when optimising, every improvement
    #[arg(short, long = "all-solutions")]
    all: bool,

    /// Stop after N solutions; 0 is the same as -a
    #[arg(short, long, value_name = "N")]
    num_solutions: Option<u64>,

    /// When optimising, print every improvement
    #[arg(short, long)]
    intermediate: bool,

    /// Learn from failures, and take the search annotations as advice only
    #[arg(short, long)]
    free_search: bool,

    /// Search with N threads; 0 is one for each core
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    parallel: u16,

    /// Seed the random choices
    #[arg(short, long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    random_seed: i128,

    /// Print statistics
    #[arg(short, long)]
    statistics: bool,

    /// Stop after this many milliseconds, with the best solution so far; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,

    /// Report progress on standard error
    #[arg(short, long)]
    verbose: bool,

    /// Write the search tree as an HTML page; searches on one thread
    #[arg(long, value_name = "FILE")]
    explore: Option<PathBuf>,
}

impl Args {
    fn options(&self) -> Result<Options, Error> {
        let interrupt = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, interrupt.clone()).map_err(Error::usage)?;
        }
        let mut options = Options::default();
        options.limits = Limits::default().interrupt(interrupt);
        if let Some(limit @ 1..) = self.time_limit {
            options.limits = options.limits.time(Duration::from_millis(limit));
        }
        options.all = self.all || self.num_solutions == Some(0);
        options.count = self.num_solutions.filter(|&count| count > 0);
        options.intermediate = self.intermediate;
        options.free = self.free_search;
        options.threads = match self.parallel {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads.into(),
        };
        options.seed = self.random_seed as u64;
        options.statistics = self.statistics;
        Ok(options)
    }
}

pub fn run(args: &Args) -> Outcome {
    let (start, options) = (Instant::now(), args.options()?);
    let progress = |event: &str| {
        if args.verbose {
            terminal::note(&format_args!("% {:.3} s: {event}", start.elapsed().as_secs_f64()));
        }
    };
    let model = Model::read(&args.file)?;
    progress("the model is read");
    model.warnings().iter().for_each(|warning| terminal::note(&format_args!("warning: {warning}")));
    let mut out = Paced::stdout()?;
    let (ending, tree) = match args.explore {
        Some(_) => model.explore(&options, &mut out).map(|(ending, tree)| (ending, Some(tree)))?,
        None => (model.solve(&options, &mut out)?, None),
    };
    out.finish()?;
    if let Some((path, tree)) = args.explore.as_ref().zip(tree) {
        std::fs::write(path, tree.page(&args.file.to_string_lossy()))
            .map_err(|cause| valenz_text::Error::io(path.display().to_string(), &cause))?;
    }
    progress(match ending {
        Ending::Complete => "the search is complete",
        Ending::Stopped(Stop::Overflow) => {
            let cause =
                format!("out of range: the answer may depend on integers beyond ±{MAX_INT}");
            return Err(valenz_text::Error::new(cause)
                .in_file(args.file.display().to_string())
                .into());
        }
        Ending::Stopped(Stop::Interrupted) => "the search was interrupted",
        Ending::Stopped(_) => "the search was cut short",
        _ => "there are enough solutions",
    });
    Ok(Status::Solved)
}
