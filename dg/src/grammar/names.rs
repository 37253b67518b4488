//! How a grammar spells a treebank's tags and labels.

/// The value of a feature that a word does not have.
pub(crate) const NONE: &str = "none";

const RESERVED: &str = "after agr all and before cat convex daughters empty false field guests host \
    in max min mother not or place role seq some span true words yield";

/// `nsubj_pass` for `nsubj:pass`, and `Number_psor` for `Number[psor]`.
pub(crate) fn name(text: &str) -> String {
    let mut name = String::new();
    for c in text.chars() {
        match c {
            ':' | ',' | '[' | '_' | '-' => name.push('_'),
            ']' => {}
            _ if c.is_alphanumeric() => name.push(c),
            _ => name += &format!("_{:x}", u32::from(c)),
        }
    }
    if name.is_empty() || RESERVED.split(' ').any(|word| word == name) {
        name.push('_');
    }
    name
}
