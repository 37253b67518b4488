use valenz_dominance::{Atom, Chart, Disjunctions, Graph, Refusal, SetSolver};
use valenz_solver::{Limits, Statistics};

use crate::{brute, generate, names, sorted};

const ALL: [Disjunctions; 3] = [Disjunctions::Batched, Disjunctions::TwoWay, Disjunctions::FourWay];

fn solve(graph: &Graph, disjunctions: Disjunctions) -> (Vec<String>, Statistics) {
    match SetSolver::new(graph, disjunctions) {
        Ok(solver) => {
            let mut readings = solver.readings(Limits::default());
            (sorted(&mut readings), readings.search().statistics())
        }
        Err(Refusal::Unsolvable(_)) => Default::default(),
        Err(refusal) => panic!("{refusal}"),
    }
}

fn atoms(graph: &Graph) -> impl Iterator<Item = Atom> {
    let pairs = graph.nodes().flat_map(|x| graph.nodes().map(move |y| (x, y)));
    pairs.flat_map(|(x, y)| [Atom::Dominates(x, y), Atom::Disjoint(x, y), Atom::Differ(x, y)])
}

#[test]
fn agrees_with_brute_force() {
    let mut ambiguous = 0;
    for seed in 0..500 {
        for graph in [generate::any(seed), generate::normal(seed, 5)] {
            let expected = brute::readings(&graph);
            ambiguous += usize::from(expected.len() > 1);
            for disjunctions in ALL.into_iter().take(if seed < 100 { 3 } else { 1 }) {
                let found = solve(&graph, disjunctions).0;
                assert_eq!(found, expected, "seed {seed}, {disjunctions:?}: {graph}");
            }
        }
    }
    assert!(ambiguous > 200, "{ambiguous}");
}

#[test]
fn agrees_with_brute_force_on_mrs() {
    for seed in 0..60 {
        let (text, meaning) = generate::mrs(seed);
        let found = solve(&text.parse().unwrap(), Disjunctions::Batched).0;
        assert_eq!(found, brute::readings(&meaning), "{text}");
    }
}

#[test]
fn agrees_with_the_chart_and_never_fails_on_its_graphs() {
    let random = (0..400).map(|seed| generate::normal(seed, 13));
    let mut total = 0;
    for graph in random.chain([generate::chain(8), generate::star(6)]) {
        let Ok(chart) = Chart::new(&graph) else { continue };
        if chart.readings().nth(1500).is_none() {
            let (found, statistics) = solve(&graph, Disjunctions::Batched);
            assert_eq!(found, sorted(chart.readings()), "{graph}");
            assert_eq!(statistics.failures, 0, "{graph}");
            total += found.len();
        }
    }
    assert!(total > 5000, "{total}");
}

#[test]
fn freeness_spares_the_failures_that_a_long_path_causes() {
    // `f` and `g` are not free: a path through the other and `k` joins the holes of each.
    let graph: Graph = "[label(f f(f1 f2)) label(g g(g1 g2)) label(k k(k1))
        label(a a) label(b b) label(c c)
        dom(f1 a) dom(g1 a) dom(f2 b) dom(k1 b) dom(g2 c) dom(k1 c)]"
        .parse()
        .unwrap();
    let [batched, two_way, _] = ALL.map(|disjunctions| solve(&graph, disjunctions));
    assert_eq!(batched.0, two_way.0);
    assert_eq!((batched.0.len(), batched.1.failures), (2, 0));
    assert!(two_way.1.failures > 0);
}

#[test]
fn the_batched_propagator_infers_all_that_the_two_way_disjunctions_do() {
    let mut inferred = 0;
    for seed in 0..200 {
        let graph = if seed % 2 == 0 { generate::any(seed) } else { generate::normal(seed, 7) };
        let [Ok(mut batched), Ok(mut plain), _] = ALL.map(|d| SetSolver::new(&graph, d)) else {
            continue;
        };
        for atom in atoms(&graph).filter(|&atom| plain.entails(atom)) {
            assert!(batched.entails(atom), "{atom:?} in {graph}");
            inferred += 1;
        }
    }
    assert!(inferred > 5000, "{inferred}");
}

#[test]
fn adding_an_atom_to_a_solved_store_is_like_starting_with_it() {
    for seed in 0..12 {
        let graph = generate::normal(seed, 5);
        let Ok(mut solved) = SetSolver::new(&graph, Disjunctions::Batched) else { continue };
        let before = sorted(solved.readings(Limits::default()));
        for atom in atoms(&graph).step_by(5) {
            let entailed = solved.entails(atom);
            let (mut solver, mut larger) = (solved.clone(), graph.clone());
            larger.add_atom(atom).unwrap();
            let found = solver.add(atom).map(|()| sorted(solver.readings(Limits::default())));
            let expected = brute::readings(&larger);
            assert_eq!(found.unwrap_or_default(), expected, "{larger}");
            assert!(!entailed || expected == before, "{larger}");
        }
    }
}

#[test]
fn accessibility_leaves_one_reading_by_propagation_alone() {
    let graph: Graph = "[label(x every(x1 x2)) label(m man) dom(x1 m) dom(x2 l) label(l love)
        label(y a(y1 y2)) label(w woman) dom(y1 w) dom(y2 l)]"
        .parse()
        .unwrap();
    let [x, y] = ["x", "y"].map(|name| graph.node(name).unwrap());
    for disjunctions in [Disjunctions::Batched, Disjunctions::TwoWay] {
        let mut solver = SetSolver::new(&graph, disjunctions).unwrap();
        assert_eq!(solver.readings(Limits::default()).count(), 2);
        solver.add(Atom::Dominates(y, x)).unwrap();
        let mut readings = solver.readings(Limits::default());
        assert_eq!(readings.next().unwrap().to_string(), "a(woman,every(man,love))");
        assert!(readings.search().is_exhausted());
        assert_eq!(readings.search().statistics().choice_points, 0);
    }
}

#[test]
fn names_only_the_atoms_to_blame() {
    let graph: Graph =
        "[label(x f(h)) label(y g(k)) label(z a) dom(h z) neq(x z) disj(x y) dom(k z)]"
            .parse()
            .unwrap();
    let solver = SetSolver::new(&graph, Disjunctions::Batched).unwrap();
    let mut readings = solver.readings(Limits::default());
    assert!(readings.explain().is_none() && readings.next().is_none());
    let cause = readings.explain().unwrap();
    assert_eq!(cause.to_string(), "no tree of these fragments satisfies disj(x y)");
    assert_eq!(names(&graph, &cause), ["x", "y"]);
}

#[test]
fn wide_sets_serve_large_graphs_up_to_the_limit() {
    let graph = generate::chain(20);
    let solver = SetSolver::new(&graph, Disjunctions::Batched).unwrap();
    let mut readings = solver.readings(Limits::default());
    let chart = Chart::new(&graph).unwrap();
    assert_eq!(sorted(readings.by_ref().take(30)), sorted(chart.readings().take(30)));
    assert_eq!(readings.search().statistics().failures, 0);
    let too_long = generate::chain(250);
    assert!(matches!(
        SetSolver::new(&too_long, Disjunctions::Batched),
        Err(Refusal::Unsupported(_))
    ));
}
