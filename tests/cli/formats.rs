//! Files that an earlier release read are still read, and mean the same.

use crate::valenz;

#[test]
fn a_grammar_a_lemma_table_and_a_suite_of_format_1() {
    let run = valenz(&["test", "-g", "tests/formats/1/grammar.toml", "tests/formats/1/suite.tsv"]);
    assert!(run.status == 0 && run.stdout.contains("7/7"), "{}{}", run.stdout, run.stderr);
}
