//! How the time to form and filter a network grows with the number of phrases.
//!
//! `cargo bench -p valenz-cdg` fails if the fitted exponent is above 4.

use std::process::ExitCode;
use std::time::Instant;

use valenz_cdg::{Grammar, Network};
use valenz_solver::Limits;
use valenz_text::Error;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../lexicons/papers/cdg");
const SIZES: [usize; 5] = [20, 30, 40, 50, 60];
/// Each measurement repeats its work for this long.
const SECONDS: f64 = 0.25;

/// The thread's CPU time in seconds where Linux tells it, and else the time since `start`.
fn clock(start: Instant) -> f64 {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let nanoseconds = statistics.split(' ').next().and_then(|field| field.parse::<f64>().ok());
    nanoseconds
        .filter(|&spent| spent > 0.0)
        .map_or(start.elapsed().as_secs_f64(), |spent| spent / 1e9)
}

/// The mean time of one run, in seconds.
fn timed<T>(mut work: impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    let (before, mut runs) = (clock(start), 0.0);
    while clock(start) - before < SECONDS {
        (0..10).for_each(|_| drop(std::hint::black_box(work())));
        runs += 10.0;
    }
    (clock(start) - before) / runs
}

/// The slope of the least-squares line through the logarithms.
fn exponent(times: &[f64]) -> f64 {
    let sizes = SIZES.map(|size| (size as f64).ln());
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    let covariance: f64 = sizes.iter().zip(times).map(|(x, time)| (x - mean) * time.ln()).sum();
    covariance / sizes.iter().map(|x| (x - mean).powi(2)).sum::<f64>()
}

fn main() -> Result<ExitCode, Error> {
    let (grammar, limits) = (Grammar::load(format!("{FOLDER}/g2a.toml"))?, Limits::default());
    let more = grammar.constraints_from(format!("{FOLDER}/g2c.toml"))?;
    let (mut forming, mut adding) = (Vec::new(), Vec::new());
    println!("phrases  parses (G2a)  values  form+filter ms  values (G2c)  add+filter ms");
    for size in SIZES {
        let phrases = ["on_the_floor", "on_the_table", "in_the_room"].iter().cycle().take(size - 2);
        let text = phrases.fold("put the_block".to_owned(), |text, phrase| text + " " + phrase);
        let sentence = grammar.sentence(&text)?;
        let core = Network::new(&grammar, &sentence, &limits)?;
        let form = timed(|| Network::new(&grammar, &sentence, &limits));
        let mut narrowed = core.clone();
        let add = timed(|| {
            narrowed = core.clone();
            narrowed.add(&more, &limits);
        });
        let catalan: f64 = (2..size).map(|k| (size - 1 + k) as f64 / k as f64).product();
        let values =
            |network: &Network| network.roles().map(|role| role.values.len()).sum::<usize>();
        let (before, after) = (values(&core), values(&narrowed));
        let (form_ms, add_ms) = (1e3 * form, 1e3 * add);
        println!("{size:7} {catalan:13.1e} {before:7} {form_ms:15.2} {after:13} {add_ms:14.2}");
        forming.push(form);
        adding.push(add);
    }
    let (forming, adding) = (exponent(&forming), exponent(&adding));
    println!("fitted exponents: {forming:.2} to form and filter, {adding:.2} to add and filter");
    Ok(if forming.max(adding) <= 4.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
