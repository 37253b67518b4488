//! What all commands share.

use crate::valenz;

#[test]
fn a_usage_mistake_has_status_2() {
    let run = valenz(&["completion"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("completions"), "{}", run.stderr);
}

#[test]
fn completions_know_the_commands() {
    let run = valenz(&["completions", "bash"]);
    assert_eq!(run.status, 0);
    assert!(run.stdout.contains("completions"));
}
