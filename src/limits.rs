//! The options that bound a search.

use std::time::Duration;

use valenz_solver::Limits;

/// For `#[command(flatten)]` in each command that searches.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
pub struct LimitArgs {
    /// Give up on an input after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,

    /// Give up on an input after this many search nodes; the output is the same on every run
    #[arg(long, value_name = "N")]
    pub node_limit: Option<u64>,
}

impl LimitArgs {
    /// The limits for one input, whose time starts now.
    pub fn start(self) -> Limits {
        let limits = self.time_limit.into_iter().fold(Limits::default(), Limits::time);
        self.node_limit.into_iter().fold(limits, Limits::nodes)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// Longer than anyone waits, and short enough to add to any clock.
    const CENTURY: f64 = 100.0 * 365.0 * 86_400.0;
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 0.5")?;
    Ok(Duration::from_secs_f64(seconds.min(CENTURY)))
}
