//! Checks and times `valenz scope` on Utool's Rondane suite and on Koller and Niehren's sentences.
//!
//! `cargo bench --bench scope [-- SUITE.tsv]`. The suite has a header, and the columns id, readings,
//! constraint and mrs. Each time is the best of three runs of the binary, output included.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const DISJUNCTIONS: [&str; 3] = ["batched", "two-way", "four-way"];

struct Item<'a> {
    readings: u128,
    constraint: &'a str,
    mrs: &'a str,
}

fn main() -> Result<()> {
    println!("{:<44}{:>16}{:>10}{:>10}{:>12}", "", "readings", "failures", "seconds", "listed/s");
    for (name, readings) in [("researchers-3", 5), ("researchers-5", 42), ("mother-7", 168)] {
        let text = std::fs::read_to_string(format!("examples/scope/{name}.clls"))?;
        for kind in DISJUNCTIONS {
            measure(&format!("{name}, {kind}"), &[(&text, readings)], &["--disjunctions", kind])?;
        }
    }

    let data = std::env::var("VALENZ_DATA").unwrap_or("../shared/data".into());
    let path = std::env::args().skip(1).find(|arg| !arg.starts_with("--"));
    let path = path.unwrap_or(format!("{data}/rondane/odd.tsv"));
    let suite = std::fs::read_to_string(&path)
        .map_err(|error| format!("{path}: {error}; docs/benchmarks.md says where it comes from"))?;
    let items: Vec<_> = suite.lines().skip(1).map(item).collect::<Result<_>>()?;
    let constraints: Vec<_> = items.iter().map(|item| (item.constraint, item.readings)).collect();
    let mrs: Vec<_> = items.iter().map(|item| (item.mrs, item.readings)).collect();
    measure(&format!("{} constraints, counted", items.len()), &constraints, &["--count"])?;
    measure(&format!("{} MRS, counted", items.len()), &mrs, &["--count"])?;
    let largest = constraints.iter().max_by_key(|item| item.1).ok_or("the suite is empty")?;
    measure("the largest, first 10", &[*largest], &["--max", "10"])?;

    let is_small = |item: &(&str, u128)| item.1 <= 1000;
    let small: Vec<_> = constraints.into_iter().filter(is_small).collect();
    let title = |how| format!("{} items of up to 1000, {how}", small.len());
    let expected = measure(&title("chart"), &small, &["--solver", "chart"])?;
    for kind in &DISJUNCTIONS[..2] {
        let found = measure(&title(kind), &small, &["--disjunctions", kind])?;
        assert!(found == expected, "the solvers list different readings");
    }
    let small_mrs: Vec<_> = mrs.into_iter().filter(is_small).collect();
    let found = measure(&title("batched, from MRS"), &small_mrs, &["--solver", "sets"])?;
    assert!(found == expected, "the MRS have other readings than the constraints");
    Ok(())
}

fn item(line: &str) -> Result<Item<'_>> {
    match line.split('\t').collect::<Vec<_>>()[..] {
        [_, readings, constraint, mrs] => Ok(Item { readings: readings.parse()?, constraint, mrs }),
        _ => Err("expected four columns".into()),
    }
}

/// Solves texts with known counts, prints a row, and returns the sorted readings of each.
fn measure(title: &str, inputs: &[(&str, u128)], options: &[&str]) -> Result<Vec<Vec<String>>> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, inputs.iter().map(|input| input.0).collect::<Vec<_>>().join("\n"))?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_valenz"));
    command.args(["scope", "--format", "json", "--nodes"]).args(options).arg(file.path());
    let (mut seconds, mut output) = (f64::INFINITY, Vec::new());
    for _ in 0..3 {
        let start = Instant::now();
        output = command.output()?.stdout;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }

    let (mut failures, mut lists) = (0, Vec::new());
    let results = serde_json::Deserializer::from_slice(&output).into_iter::<Value>();
    for (result, (text, count)) in results.zip(inputs) {
        let mut result = result?;
        assert_eq!(result["count"], count.to_string(), "{text}");
        failures += result["failures"].as_u64().ok_or("no failures are reported")?;
        let readings: Option<Vec<String>> = serde_json::from_value(result["readings"].take())?;
        let mut readings = readings.unwrap_or_default();
        readings.sort();
        lists.push(readings);
    }
    assert_eq!(lists.len(), inputs.len(), "some input has no result");
    let total: u128 = inputs.iter().map(|input| input.1).sum();
    let rate = lists.iter().map(Vec::len).sum::<usize>() as f64 / seconds;
    println!("{title:<44}{total:>16}{failures:>10}{seconds:>10.3}{rate:>12.0}");
    Ok(lists)
}
