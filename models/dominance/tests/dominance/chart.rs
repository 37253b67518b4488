use valenz_dominance::{BigUint, Chart, ChartLimit, Graph, MAX_NODES, Refusal};

use crate::{brute, generate, names, sorted};

fn count(graph: &Graph) -> String {
    Chart::new(graph).unwrap().count(ChartLimit::default()).unwrap().to_string()
}

#[test]
fn chains_give_the_catalan_numbers() {
    let mut catalan = BigUint::from(1u8);
    for length in 1..=45usize {
        catalan = catalan * (4 * length - 2) / (length + 1);
        assert_eq!(count(&generate::chain(length)), catalan.to_string());
    }
    assert!(catalan > u64::MAX.into());
    for (length, readings) in [(3, 5), (4, 14), (10, 16796)] {
        assert_eq!(Chart::new(&generate::chain(length)).unwrap().readings().count(), readings);
    }
}

#[test]
fn agrees_with_brute_force_on_readings_and_class() {
    let mut seen = [0; 3];
    for seed in 0..600 {
        let graph = generate::normal(seed, 6);
        let (expected, connected) =
            (brute::readings(&graph), brute::is_hypernormally_connected(&graph));
        match Chart::new(&graph) {
            Ok(chart) => {
                assert!(connected, "seed {seed}: {graph}");
                assert_eq!(sorted(chart.readings()), expected, "seed {seed}: {graph}");
                assert_eq!(count(&graph), expected.len().to_string());
                seen[0] += 1;
            }
            Err(Refusal::Unsolvable(_)) => {
                assert!(expected.is_empty(), "seed {seed}: {graph}");
                seen[1] += 1;
            }
            Err(_) => {
                assert!(!connected, "seed {seed}: {graph}");
                seen[2] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&times| times > 20), "{seen:?}");
}

#[test]
fn never_answers_wrongly_outside_its_class() {
    for seed in 0..600 {
        let graph = generate::any(seed);
        let readings = match Chart::new(&graph) {
            Ok(chart) => sorted(chart.readings()),
            Err(Refusal::Unsolvable(_)) => Vec::new(),
            Err(_) => continue,
        };
        assert_eq!(readings, brute::readings(&graph), "seed {seed}: {graph}");
    }
}

#[test]
fn lists_the_first_readings_of_a_graph_too_large_to_count() {
    let graph = generate::star(100);
    let chart = Chart::new(&graph).unwrap();
    let mut first = sorted(chart.readings().take(50));
    first.dedup();
    assert_eq!(first.len(), 50);
    let mut limit = ChartLimit::default();
    limit.splits = 10_000;
    assert!(chart.count(limit).is_err());
}

#[test]
fn sister_holes_above_one_fragment_are_unsolvable() {
    let graph: Graph = "[label(x f(l r)) label(y a) dom(l y) dom(r y)]".parse().unwrap();
    let Err(Refusal::Unsolvable(cause)) = Chart::new(&graph) else { panic!() };
    assert_eq!(names(&graph, &cause), ["l", "r", "x", "y"]);
}

#[test]
fn names_the_nodes_that_put_a_graph_outside_its_class() {
    for (text, nodes) in [
        ("[label(x f(h)) label(y a) dom(x y)]", &["x", "y"][..]),
        ("[label(x f(h)) label(y a) dom(h y) neq(x y)]", &["x", "y"]),
        ("[label(x f(h)) label(y g(z)) label(z a) dom(h z)]", &["h", "z"]),
        ("[label(x f(h)) label(y a)]", &["x", "y"]),
        ("[label(x f(h)) label(y g(k)) label(z a) dom(h y) dom(h z)]", &["y", "z", "h"]),
    ] {
        let graph: Graph = text.parse().unwrap();
        let Err(Refusal::Unsupported(cause)) = Chart::new(&graph) else { panic!("{text}") };
        assert_eq!(names(&graph, &cause), nodes);
    }
}

#[test]
fn depth_needs_no_stack() {
    let deep = |depth: usize, link: fn(usize, usize) -> String| {
        let links: String = (0..depth).map(|i| link(i, i + 1)).collect();
        let graph: Graph = format!("[{links} label(x{depth} a)]").parse().unwrap();
        let term = format!("{}a{}", "f(".repeat(depth), ")".repeat(depth));
        let terms: Vec<_> = Chart::new(&graph).unwrap().readings().map(|r| r.to_string()).collect();
        assert!(terms == [term] && count(&graph) == "1");
        assert_eq!(graph.svg().to_string().matches(">f<").count(), depth);
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
        deep(MAX_NODES - 1, |i, j| format!("label(x{i} f(x{j})) "));
        deep(2000, |i, j| format!("label(x{i} f(h{i})) dom(h{i} x{j}) "));
    });
    thread.unwrap().join().unwrap();
}
