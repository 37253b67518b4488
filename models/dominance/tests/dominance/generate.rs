//! Graphs for tests: seeded random ones, and families with known counts.

use std::fmt::Write;

use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use valenz_dominance::Graph;

/// `length` two-hole fragments, of which neighbours share a leaf.
pub fn chain(length: usize) -> Graph {
    let link = |i| {
        let j = i - 1;
        format!("label(x{i} f{i}(l{i} r{i})) label(y{i} a{i}) dom(l{i} y{j}) dom(r{i} y{i}) ")
    };
    format!("[label(y0 a0) {}]", (1..=length).map(link).collect::<String>()).parse().unwrap()
}

/// `size` one-hole fragments above one leaf, which can come in any order.
pub fn star(size: usize) -> Graph {
    let ray = |i| format!("label(x{i} f{i}(h{i})) dom(h{i} y) ");
    format!("[label(y a) {}]", (0..size).map(ray).collect::<String>()).parse().unwrap()
}

/// Cuts a random tree into fragments. Returns the labellings, and for each hole the numbers of
/// the fragments below it.
fn fragments(rng: &mut SmallRng, size: usize) -> (Vec<String>, Vec<Vec<usize>>) {
    let mothers: Vec<_> =
        (0..size).map(|f| rng.random_range(f.saturating_sub(3)..f.max(1))).collect();
    let mut below: Vec<_> = (0..size).map(|f| vec![f]).collect();
    for f in (1..size).rev() {
        let own = below[f].clone();
        below[mothers[f]].extend(own);
    }
    let labelling = |f: usize| {
        let holes: String =
            (1..size).filter(|&h| mothers[h] == f).map(|h| format!("h{h} ")).collect();
        match rng.random_bool(0.15) {
            true => format!("label(x{f} f(i{f})) label(i{f} g({holes}))"),
            false => format!("label(x{f} f({holes}))"),
        }
    };
    ((0..size).map(labelling).collect(), below)
}

fn assemble(rng: &mut SmallRng, mut atoms: Vec<String>) -> Graph {
    atoms.shuffle(rng);
    format!("[{}]", atoms.join(" ")).parse().unwrap()
}

/// A normal graph of up to `most` fragments. Most are solvable and hypernormally connected.
pub fn normal(seed: u64, most: usize) -> Graph {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let size = rng.random_range(1..=most);
    let (mut atoms, below) = fragments(rng, size);
    for (hole, candidates) in below.iter().enumerate().skip(1) {
        let leaves: Vec<_> = candidates.iter().filter(|&&f| below[f].len() == 1).collect();
        if rng.random_bool(0.97) {
            atoms.push(format!("dom(h{hole} x{})", leaves.choose(rng).unwrap()));
        }
        if rng.random_bool(0.15) {
            atoms.push(format!("dom(h{hole} x{})", candidates.choose(rng).unwrap()));
        }
        if rng.random_bool(0.05) {
            atoms.push(format!("dom(h{hole} x{})", rng.random_range(0..size)));
        }
    }
    if size > 1 && rng.random_bool(0.1) {
        atoms.push(format!("label(extra e) dom(h{} extra)", rng.random_range(1..size)));
    }
    assemble(rng, atoms)
}

/// A graph with all kinds of atom between all kinds of node, loose ones included.
pub fn any(seed: u64) -> Graph {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let size = rng.random_range(1..=5);
    let (mut atoms, _) = fragments(rng, size);
    let graph = assemble(rng, atoms.clone());
    let names: Vec<_> = graph.nodes().map(|node| graph.name(node)).chain(["u", "v"]).collect();
    for _ in 0..rng.random_range(0..5) {
        let [x, y] = [(); 2].map(|()| names.choose(rng).unwrap());
        atoms.push(format!("{}({x} {y})", ["dom", "dom", "disj", "neq"].choose(rng).unwrap()));
    }
    if rng.random_bool(0.05) {
        atoms.push(format!("label(extra e({}))", names.choose(rng).unwrap()));
    }
    assemble(rng, atoms)
}

/// A SimpleMRS of quantifiers, nouns, a verb and perhaps a negation, with random uses of the
/// variables; and what it means, as a graph with an edge from each quantifier to each use.
pub fn mrs(seed: u64) -> (String, Graph) {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let count = rng.random_range(1..=3);
    let (mut rels, mut hcons, mut atoms) = (String::new(), String::new(), String::new());
    for (label, own) in (1..=count).map(|q| (10 * q + 3, q)).chain([(1, 0)]) {
        write!(rels, "[ p LBL: h{label}").unwrap();
        write!(atoms, "label(h{label} p) ").unwrap();
        for q in
            (1..=count).filter(|&q| q == own || rng.random_bool(if own == 0 { 0.7 } else { 0.25 }))
        {
            write!(rels, " ARG{q}: x{q}").unwrap();
            write!(atoms, "dom(h{q}0 h{label}) ").unwrap();
        }
        rels += " ] ";
    }
    for q in 1..=count {
        write!(rels, "[ q LBL: h{q}0 ARG0: x{q} RSTR: h{q}1 BODY: h{q}2 ] ").unwrap();
        write!(hcons, "h{q}1 qeq h{q}3 ").unwrap();
        write!(atoms, "label(h{q}0 q(h{q}1 h{q}2)) dom(h{q}1 h{q}3) ").unwrap();
    }
    if count < 3 {
        let negated = [1, 13].choose(rng).unwrap();
        rels += "[ neg LBL: h2 ARG1: h3 ]";
        write!(hcons, "h3 qeq h{negated}").unwrap();
        write!(atoms, "label(h2 neg(h3)) dom(h3 h{negated})").unwrap();
    }
    let mrs = format!("[ TOP: h0 RELS: < {rels} > HCONS: < h0 qeq h1 {hcons} > ]");
    (mrs, format!("[{atoms}]").parse().unwrap())
}
