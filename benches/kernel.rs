//! The kernel's hot paths: `cargo bench --bench kernel`.

use criterion::{BatchSize, Criterion};
use valenz_dg::{Grammar, Parser};
use valenz_solver::prelude::*;
use valenz_solver::{Distributor, graph};

fn queens(n: i64) -> (Space, Branching) {
    let mut space = Space::new();
    let rows = space.ints(n as usize, 0..n);
    for (i, &a) in (0..).zip(&rows) {
        for (j, &b) in (0..i).zip(&rows) {
            [0, i - j, j - i].into_iter().for_each(|slope| space.post(a.differs_from(b + slope)));
        }
    }
    (space, Branching::first_fail(rows))
}

/// The projective trees over `n` words in which heads come first.
fn trees(n: i64) -> (Space, Branching) {
    let mut space = Space::new();
    let mothers: Vec<_> = (0..n).map(|d| space.int(if d == 0 { n..n + 1 } else { 0..d })).collect();
    let (daughters, yields) = (space.sets(n as usize + 1, 0..n), space.sets(n as usize, 0..n));
    space.post(graph::tree(&mothers, &daughters, &yields));
    yields.iter().for_each(|&words| space.post(set::convex(words)));
    (space, Branching::first_fail(mothers))
}

/// Counts solutions as Oz does, with a copy of the space for each choice.
fn count_by_copying(mut space: Space, branching: &mut Branching) -> usize {
    if space.status() == SpaceStatus::Failed {
        return 0;
    }
    let Some(decision) = branching.decide(&space, &mut 0) else { return 1 };
    let mut other = space.clone();
    space.post(decision);
    other.post(!decision);
    count_by_copying(space, branching) + count_by_copying(other, branching)
}

fn restoration(c: &mut Criterion) {
    for (name, (space, branching)) in [("queens", queens(8)), ("trees", trees(10))] {
        let mut group = c.benchmark_group(name);
        group.bench_function("trailing", |b| {
            b.iter(|| space.clone().solutions().distribute(branching.clone()).count());
        });
        group.bench_function("copying", |b| {
            b.iter(|| count_by_copying(space.clone(), &mut branching.clone()));
        });
    }
}

/// One element travels along a chain of unions, in each representation of sets.
fn representations(c: &mut Criterion) {
    let mut group = c.benchmark_group("union");
    for universe in [64, 256, 1024, 1_000_000] {
        let mut space = Space::new();
        let (chain, extra) = (space.sets(100, 0..universe), space.sets(99, 0..universe));
        for (pair, &extra) in chain.windows(2).zip(&extra) {
            space.post(set::union([pair[0], extra], pair[1]));
        }
        space.status();
        let propagate = |space: &mut Space| {
            space.post(chain[0].contains(universe - 1));
            space.status()
        };
        group.bench_function(universe.to_string(), |b| {
            b.iter_batched_ref(|| space.clone(), propagate, BatchSize::SmallInput);
        });
    }
}

fn parsing(c: &mut Criterion) {
    let attachments = format!("John saw the man{}", " with the telescope".repeat(6));
    let embeddings = format!("{}John saw the man", "Mary thinks that ".repeat(40));
    let mut group = c.benchmark_group("parse");
    for (name, language, text) in [
        ("short", "german", "das Buch hat mir Peter versprochen zu lesen"),
        ("ambiguous", "english", &attachments),
        ("long", "english", &embeddings),
    ] {
        let grammar = Grammar::load(format!("lexicons/papers/{language}.toml")).expect("it loads");
        let sentence = grammar.sentence(text).expect("it is short enough");
        let mut parser = Parser::new(&grammar);
        group.bench_function(name, |b| {
            b.iter(|| parser.parse(&sentence, Limits::default()).count())
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    restoration(&mut criterion);
    representations(&mut criterion);
    parsing(&mut criterion);
    criterion.final_summary();
}
