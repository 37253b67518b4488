//! What the guidelines of Universal Dependencies ask of every language.

use crate::annotation::fill::Columns;
use crate::grammar::link::base;
use crate::grammar::weights::ROOT;

/// Whether a relation, without its subtype, may lead from `head` to `row`. The root is its own head.
pub(super) fn may_join(relation: &str, row: usize, head: usize) -> bool {
    match relation {
        _ if row == head => relation == ROOT,
        // `goeswith` asks for corrected tags and lemmas.
        ROOT | "goeswith" => false,
        "conj" | "flat" | "fixed" | "appos" => head < row,
        _ => true,
    }
}

/// Whether a word with this relation may have this UPOS.
pub(super) fn may_tag(relation: &str, upos: &str) -> bool {
    let is = |names| is_among(upos, names);
    match relation {
        "punct" => is("PUNCT"),
        ROOT => true,
        _ if is("PUNCT") => false,
        "det" => is("DET PRON"),
        "nummod" => is("NUM NOUN SYM"),
        "advmod" => is("ADV ADJ CCONJ DET PART SYM"),
        "expl" => is("PRON DET PART"),
        "fixed" => !is("PROPN"),
        "aux" => is("AUX"),
        "cop" => is("AUX PRON DET SYM"),
        "case" => !is("PROPN ADJ PRON DET NUM AUX"),
        "mark" => !is("NOUN PROPN ADJ PRON DET NUM AUX INTJ"),
        "cc" => !is("NOUN PROPN ADJ PRON DET NUM VERB AUX INTJ"),
        _ => true,
    }
}

/// Whether a word with this relation may hang from one with that. Function words are mostly leaves.
pub(super) fn may_hang(relation: &str, above: &str) -> bool {
    let others = match above {
        "punct" => return relation == "punct",
        "fixed" => return is_among(relation, "conj punct"),
        "cc" => "",
        "aux" | "cop" => "cc",
        "case" | "mark" => "cc advmod obl",
        "det" => "cc advmod obl det case flat compound discourse parataxis",
        _ => return true,
    };
    is_among(relation, "fixed reparandum conj punct") || is_among(relation, others)
}

/// What a head has at most one of.
pub(super) fn slot(label: &str) -> Option<&'static str> {
    match base(label) {
        "nsubj" | "csubj" if !label.ends_with(":outer") => Some("subject"),
        "obj" => Some("object"),
        _ => None,
    }
}

/// An oblique under a noun that is no predicate is its `nmod`.
pub(super) fn name_noun_modifiers(rows: &mut [Columns]) {
    let is = |row: &Columns, relations| is_among(base(&row.deprel), relations);
    for row in 0..rows.len() {
        let Some(head) = rows[row].head.filter(|_| is(&rows[row], "obl")) else { continue };
        if is_among(&rows[head].upos, "NOUN PROPN PRON")
            && is(&rows[head], "nsubj obj iobj obl vocative dislocated expl nmod")
            && !rows.iter().any(|other| other.head == Some(head) && is(other, "cop nsubj csubj"))
        {
            rows[row].deprel = "nmod".into();
        }
    }
}

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|other| other == name)
}
