use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use valenz_dominance::{Chart, Graph, Labels, MAX_NODES, items};
use valenz_text::Source;

use crate::{brute, generate};

const DOMCON: &str = "% a comment
[label(x 'it\\'s <a> & b'(h)) % another
 label('a node' '') dom(h 'a node') disj(u v) neq(u v)]";

const SIMPLE: &str = r#"SENT: Kim's <x>.
[ <0:9> "Kim's <x>." LTOP: H0 INDEX: e2 [ e SF: prop-or-ques PERF: - ]
  RELS: < [ proper_q<0:3> LBL: h4 ARG0: x3 [ x PERS: 3 ] RSTR: h5 BODY: h6 ]
          [ "named_rel"<0:3> "Kim" LBL: h7 CARG: "h1" ARG0: x3 ]
          [ _<x>/NN_u_unknown<@5> LBL: h1 ARG0: e2 ARG1: x3 ARG2: i9 ] >
  HCONS: < h0 qeq h1 h5 QEQ h7 > ICONS: < e2 focus x3 > ] ; (root (731 "Kim's" 1))
NOTE: 1 readings"#;

const PROLOG: &str = "psoa(h0,
  [rel('proper_q',h4,[attrval('ARG0',x3),attrval('BODY',h6),attrval('RSTR',h5)]),
   rel('named_rel',h7,[attrval('ARG0',x3),attrval('CARG','O'Brien')]),
   rel('_<x>/NN_u_unknown',h1,[attrval('ARG0',e2),attrval('ARG1',x3),attrval('TPC',x99)])],
  hcons([qeq(h0,h1),geq(h5,h7)]),icons([focus(e2,x3)])).";

fn terms(graph: &Graph) -> Vec<String> {
    Chart::new(graph).unwrap().readings().map(|reading| reading.to_string()).collect()
}

#[test]
fn domcon_is_written_as_it_is_read() {
    let written =
        "[label(x 'it\\'s <a> & b'(h)) label('a node' '') dom(h 'a node') disj(u v) neq(u v)]";
    assert_eq!(DOMCON.parse::<Graph>().unwrap().to_string(), written);
    assert_eq!(written.parse::<Graph>().unwrap().to_string(), written);
}

fn only_label(graph: &Graph) -> &str {
    graph.nodes().find_map(|node| graph.label(node)).unwrap()
}

/// Utool's writer escapes the quote alone, and its reader takes any other backslash as it stands.
#[test]
fn backslashes_in_domcon_mean_what_they_do_in_utool() {
    for label in [r"a\b", r"a\\b", r"\", r"a\", r"a\'b", "Jones'", r#"'"\"#, r"_1\/2_a"] {
        let utool = format!("[label(x '{}')]", label.replace('\'', r"\'"));
        let graph: Graph = utool.parse().unwrap();
        assert_eq!(only_label(&graph), label);
        assert!(graph.to_string() == utool || label.ends_with('\\'), "{graph}");
        let followed = graph.to_string().replace(")]", ") dom(x 'Y')]");
        assert_eq!(only_label(&followed.parse().unwrap()), label);
    }
}

#[test]
fn prolog_atoms_are_read_with_and_without_escapes() {
    let verbatim =
        ["Jones'", "rock 'n' roll", "'s", "'", "'a', 'b'", "f('x')", r"a\b", r"a\", "5'%"];
    let escaped = [("Jones''", "Jones'"), (r"Jones\'", "Jones'"), (r"a\\", r"a\"), ("", "")];
    for (written, meant) in verbatim.map(|it| (it, it)).into_iter().chain(escaped) {
        let text = format!(
            "psoa(h0,e2,[rel('_{written}',h1,[attrval('CARG','{written}'),attrval('ARG0',e2)]),\
             rel('p',h1,\n [attrval('CARG','{written}')])],hcons([qeq(h0,h1)]))"
        );
        let item = items(&Source::new("atoms", text), Labels::WithArguments).next().unwrap();
        assert_eq!(only_label(&item.graph.unwrap()), format!("_{meant}[{meant};e2]&p[{meant}]"));
    }
}

#[test]
fn handles_may_have_any_sort() {
    for (hole, label, x) in [("handle", "handle", "ref-ind"), ("hole", "l", "x"), ("H", "H", "X")] {
        let text = format!(
            "[ TOP: {hole}0 RELS: < [ neg LBL: {label}1 ARG1: {hole}2 ] [ n LBL: {label}6 ARG0: {x}1 ]
               [ v LBL: {label}7 ARG1: {x}1 ] [ q LBL: {label}3 ARG0: {x}1 RSTR: {hole}4 BODY: {hole}5 ] >
               HCONS: < {hole}0 qeq {label}1 {hole}2 qeq {label}7 {hole}4 qeq {label}6 > ]"
        );
        assert_eq!(terms(&text.parse().unwrap()), ["neg(q(n,v))", "q(n,neg(v))"]);
        let unbound = text.replace(&format!("ARG1: {x}1"), &format!("ARG1: {x}9"));
        assert!(unbound.parse::<Graph>().unwrap_err().message().contains("no quantifier binds"));
    }
}

#[test]
fn both_mrs_formats_give_the_same_reading() {
    for text in [SIMPLE, PROLOG] {
        assert_eq!(terms(&text.parse().unwrap()), ["proper_q(named_rel,_<x>/NN_u_unknown)"]);
    }
    let item = items(&Source::new("kim", SIMPLE), Labels::WithArguments).next().unwrap();
    let term = "proper_q[x3](named_rel[h1;x3],_<x>/NN_u_unknown[e2;x3;i9])";
    assert_eq!(terms(&item.graph.unwrap()), [term]);
}

#[test]
fn a_labelled_top_stays_on_top_unless_it_uses_a_bound_variable() {
    let mrs = |top: &str| {
        let text = format!(
            "[ TOP: {top} RELS: < [ m LBL: h1 MARG: h2 ] [ n LBL: h6 ARG0: x1 ] [ v LBL: h7 ARG1: x1 ]
               [ q LBL: h3 ARG0: x1 RSTR: h4 ] > HCONS: < h2 qeq h7 h4 qeq h6 > ]"
        );
        terms(&text.parse().unwrap())
    };
    assert_eq!(mrs("h1"), ["m(q(n,v))"]);
    assert_eq!(mrs("h7"), ["m(q(n,v))", "q(n,m(v))"]);
}

#[test]
fn translation_keeps_the_readings_of_nets_and_other_mrs() {
    let mut solvable = [0; 2];
    for seed in 0..150 {
        let (text, meaning) = generate::mrs(seed);
        let (graph, expected) = (text.parse().unwrap(), brute::readings(&meaning));
        assert_eq!(brute::readings(&graph), expected, "{text}");
        solvable[usize::from(Chart::new(&graph).is_ok())] += usize::from(!expected.is_empty());
    }
    assert!(solvable.iter().all(|&times| times > 10), "{solvable:?}");
}

#[test]
fn malformed_text_gets_its_line_and_cause() {
    let too_many: String = (0..=MAX_NODES).map(|i| format!("x{i} ")).collect();
    for (text, line, cause) in [
        ("[label(x f)\n dom(x)]", 2, "expected the name of a node, found `)]`"),
        ("[label(x f)\n\n above(x y)]", 3, "`above` is none of"),
        ("[label(x f)\n label(x g)]", 2, "x is labelled twice"),
        ("[label(x 'f)\n]", 1, "quote is not closed"),
        ("[label(x f)\n", 1, "expected `]`, found the end"),
        (&format!("[label(x {})]", "f(".repeat(100_000)), 1, "expected the name of a node"),
        (&"[".repeat(100_000), 1, "expected an atom"),
        (&format!("[label(x f({too_many}))]"), 1, "more than 20000 nodes"),
        ("[ TOP: h0 RELS: <\n [ p LBL: h1 ARG1: x2 ] > ]", 2, "no quantifier binds x2"),
        ("[ TOP: h0 RELS: <\n [ p ARG1: e2 ] > ]", 2, "p has no LBL"),
        ("[ RELS: < [ p LBL: h1 ] >\n HCONS: < h0 qeq h9 > ]", 2, "h9 is the label of no"),
        ("psoa(h0,e2,\n[rel('p',e1,[])],hcons([]))", 2, "expected a handle"),
    ] {
        let error = text.parse::<Graph>().unwrap_err();
        assert!(error.line() == Some(line) && error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_malformed_item_does_not_hide_the_next() {
    let source = Source::new("batch.clls", "[label(x a)]\n[label(x\n[label(y b)]\n");
    let found: Vec<_> =
        items(&source, Labels::default()).map(|i| (i.line, i.graph.is_ok())).collect();
    assert_eq!(found, [(1, true), (2, false), (3, true)]);
}

#[test]
fn damaged_text_causes_no_panic() {
    let (rng, mut read) = (&mut SmallRng::seed_from_u64(0), 0);
    for round in 0..6000 {
        let mut text: Vec<char> = [DOMCON, SIMPLE, PROLOG][round % 3].chars().collect();
        for _ in 0..rng.random_range(1..4) {
            let [at, from] = [(); 2].map(|()| rng.random_range(0..text.len()));
            match rng.random_range(0..8) {
                0 => text.truncate(at + 1),
                1 => text.insert(at, 'ß'),
                _ => text[at] = text[from],
            }
        }
        let source = Source::new("damaged", String::from_iter(text));
        for graph in items(&source, Labels::WithArguments).filter_map(|item| item.graph.ok()) {
            read += 1;
            assert!(!graph.svg().to_string().contains("NaN"));
            Chart::new(&graph).map(|chart| chart.readings().count()).ok();
        }
    }
    assert!(read > 300, "{read}");
}

#[test]
fn a_picture_has_every_edge_and_keeps_labels_as_text() {
    let svg = DOMCON.parse::<Graph>().unwrap().svg().to_string();
    assert!(svg.contains(">it's &lt;a&gt; &amp; b</text>"));
    let count = |class: &str| svg.matches(&format!("class=\"{class}\"")).count();
    assert_eq!([count("solid"), count("dom"), count("other"), count("name")], [1, 1, 2, 5]);
}
