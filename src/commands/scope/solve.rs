//! Picks a solver for a graph and runs it.

use std::io;
use std::time::Instant;

use valenz_dominance::{Chart, ChartLimit, Graph, Refusal};

use super::report::{Report, Summary, Verdict};
use super::{Args, Solver};
use crate::outcome::Status;

/// The splits that a list of readings may spend on saying how many there are.
const SPLITS_FOR_A_TOTAL: u64 = 2_000_000;

pub fn solve(graph: &Graph, args: &Args, mut report: Report) -> io::Result<Status> {
    let deadline = args.limits.time_limit.map(|limit| Instant::now() + limit);
    let summary = match Chart::new(graph) {
        Ok(chart) => with_chart(&chart, args, deadline, &mut report)?,
        Err(refusal) => refused(graph, Solver::Chart, &refusal),
    };
    report.finish(&summary)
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
                return Ok(summary.cut_short(listed, "the time or node limit is reached"));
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
        Err(error) if args.count => summary.cut_short(0, &error.to_string()),
        Err(_) => Summary { count: Some(listed.to_string()), ..summary },
    })
}
