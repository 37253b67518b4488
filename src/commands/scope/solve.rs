//! Picks a solver for a graph and runs it.

use std::io;
use std::time::Instant;

use valenz_dominance::{Chart, ChartLimit, Disjunctions, Graph, Refusal, SetSolver};

use super::report::{Report, Summary, Verdict};
use super::{Args, Solver, Treeness};
use crate::outcome::{Error, Outcome};
use crate::terminal;

/// The splits that a list of readings may spend on saying how many there are.
const SPLITS_FOR_A_TOTAL: u64 = 2_000_000;

pub const LIMIT_REACHED: &str = "the time or node limit is reached";

pub fn solve(graph: &Graph, args: &Args, mut report: Report) -> Outcome {
    let deadline = args.limits.time_limit.map(|limit| Instant::now() + limit);
    let wanted = args.solver.or(args.needs_sets().then_some(Solver::Sets));
    let summary = match (wanted != Some(Solver::Sets)).then(|| Chart::new(graph)) {
        Some(Ok(chart)) => with_chart(&chart, args, deadline, &mut report)?,
        Some(Err(refusal)) if wanted.is_some() || matches!(refusal, Refusal::Unsolvable(_)) => {
            refused(graph, Solver::Chart, &refusal)
        }
        _ => with_sets(graph, args, &mut report)?,
    };
    Ok(report.finish(&summary)?)
}

fn refused(graph: &Graph, solver: Solver, refusal: &Refusal) -> Summary {
    let verdict = match refusal {
        Refusal::Unsolvable(_) => Verdict::Unsolvable,
        _ => Verdict::Unsupported,
    };
    Summary { solver: Some(solver), ..Summary::default() }.blaming(verdict, graph, refusal.cause())
}

fn with_chart(
    chart: &Chart,
    args: &Args,
    deadline: Option<Instant>,
    report: &mut Report,
) -> io::Result<Summary> {
    let mut summary = Summary { solver: Some(Solver::Chart), ..Summary::default() };
    let mut limit = ChartLimit::default();
    limit.splits = args.limits.node_limit.unwrap_or(limit.splits);
    limit.deadline = deadline;
    let mut listed = 0;
    if !args.count {
        for reading in chart.readings() {
            let is_late = deadline.is_some_and(|deadline| Instant::now() > deadline);
            summary.truncated = listed == args.wanted();
            if summary.truncated {
                break;
            } else if is_late || Some(listed) == args.limits.node_limit {
                return Ok(summary.cut_short(listed, LIMIT_REACHED));
            }
            report.reading(&reading)?;
            listed += 1;
        }
        if !summary.truncated {
            return Ok(Summary { count: Some(listed.to_string()), complete: true, ..summary });
        }
        limit.splits = limit.splits.min(SPLITS_FOR_A_TOTAL);
    }
    Ok(match chart.count(limit) {
        Ok(total) => Summary { count: Some(total.to_string()), complete: true, ..summary },
        Err(error) if args.count => {
            Summary { count: None, ..summary.cut_short(0, &error.to_string()) }
        }
        Err(_) => Summary { count: Some(listed.to_string()), ..summary },
    })
}

fn with_sets(graph: &Graph, args: &Args, report: &mut Report) -> Result<Summary, Error> {
    let limits = args.limits.start();
    let disjunctions = match args.disjunctions {
        None | Some(Treeness::Batched) => Disjunctions::Batched,
        Some(Treeness::TwoWay) => Disjunctions::TwoWay,
        Some(Treeness::FourWay) => Disjunctions::FourWay,
    };
    let solver = match SetSolver::new(graph, disjunctions) {
        Ok(solver) => solver,
        Err(refusal) => {
            if args.explore.is_some() {
                terminal::note(&"there was no search, so no search tree is written");
            }
            return Ok(refused(graph, Solver::Sets, &refusal));
        }
    };
    let mut readings = match args.explore {
        Some(_) => solver.recorded_readings(limits),
        None => solver.readings(limits),
    };
    for reading in readings.by_ref().take(args.wanted().try_into().unwrap_or(usize::MAX)) {
        if !args.count {
            report.reading(&reading)?;
        }
    }
    let (search, statistics) = (readings.search(), readings.search().statistics());
    let summary = Summary {
        count: Some(statistics.solutions.to_string()),
        complete: search.is_exhausted(),
        truncated: !search.is_exhausted(),
        solver: Some(Solver::Sets),
        choice_points: statistics.choice_points,
        failures: statistics.failures,
        ..Summary::default()
    };
    let summary = match readings.explain() {
        Some(cause) => summary.blaming(Verdict::Unsolvable, graph, &cause),
        None if search.stopped().is_some() => {
            summary.cut_short(statistics.solutions, LIMIT_REACHED)
        }
        None => summary,
    };
    if let (Some(path), Some(tree)) = (&args.explore, readings.tree()) {
        let file = || args.files[0].to_string_lossy().into_owned();
        std::fs::write(path, tree.page(&args.sentence.clone().unwrap_or_else(file)))
            .map_err(|cause| Error::usage(format!("cannot write {}: {cause}", path.display())))?;
    }
    Ok(summary)
}
