//! `valenz check`

use crate::{scratch_file, valenz};

#[test]
fn each_likely_mistake_is_found_on_its_line() {
    let grammar = "format = 1
categories = ['n', 'v', 'adv', 'p']
root = 'cat(w) = v'
agreement.number = ['sg', 'pl']
complements.subject = 'cat(d) = n'
complements.pp = 'cat(d) = p'
complements.object = 'cat(d) = n'
conditions.spare = 'true'
classes.idle = 'n'
paradigms.dormant.forms.'~' = 'n'
word = [
  { form = 'dog', cats = ['n'] },
  { form = 'dog', cats = ['n'] },
  { form = 'barks', cats = ['v'], required = ['subject'] },
  { form = 'odd', cats = ['n'], agr = 'sg & pl' },
  { form = 'loudly', cats = ['adv'] },
  { form = 'relies', cats = ['v'], required = ['pp'] },
]";
    let (_file, path) = scratch_file(".toml", grammar);
    let run = valenz(&["check", "-g", &path, "--format", "json"]);
    let expected = [
        (6, "no entry can fill the role `pp`"),
        (7, "no entry can take the role `object`"),
        (8, "the condition `spare` is unused"),
        (9, "the class `idle` is unused"),
        (10, "the paradigm `dormant` is unused"),
        (13, "`dog` is a duplicate"),
        (15, "`odd` has no entry"),
        (16, "`loudly` can never be used"),
        (17, "`relies` can never be used"),
    ];
    assert_eq!((run.status, run.objects().len()), (1, expected.len()), "{}", run.stdout);
    for (found, (line, start)) in run.objects().iter().zip(expected) {
        assert!(
            found["line"] == line && found["message"].as_str().unwrap().starts_with(start),
            "{found}"
        );
    }
}

#[test]
fn the_papers_grammars_have_none() {
    for grammar in ["papers/german", "papers/english"] {
        assert_eq!(valenz(&["check", "-g", grammar]).stdout, "0 likely mistakes\n");
    }
}
