//! English inflection, where a lexicon does not spell it out.

use super::{Agreement, Category, Entry, Forms};

fn ends_in_consonant_y(stem: &str) -> Option<&str> {
    stem.strip_suffix('y').filter(|rest| !rest.ends_with(['a', 'e', 'i', 'o', 'u']))
}

fn with_s(stem: &str) -> String {
    let hisses = ["s", "x", "z", "ch", "sh", "o"].iter().any(|end| stem.ends_with(end));
    match ends_in_consonant_y(stem) {
        Some(rest) => format!("{rest}ies"),
        None => format!("{stem}{}", if hisses { "es" } else { "s" }),
    }
}

fn with_ed(stem: &str) -> String {
    match ends_in_consonant_y(stem) {
        Some(rest) => format!("{rest}ied"),
        None => format!("{}ed", stem.strip_suffix('e').unwrap_or(stem)),
    }
}

fn with_ing(stem: &str) -> String {
    match stem.strip_suffix("ie") {
        Some(rest) => format!("{rest}ying"),
        None if stem.ends_with("ee") => format!("{stem}ing"),
        None => format!("{}ing", stem.strip_suffix('e').unwrap_or(stem)),
    }
}

/// The spellings of a word with their entries. A noun may list its plural, and a verb its past,
/// participle, `-ing` form and `-s` form. Other words are as written.
pub(super) fn spellings(word: &str, entry: &Entry) -> Result<Vec<(String, Entry)>, String> {
    let parts: Vec<_> = word.split_whitespace().collect();
    let part = |index: usize, regular: fn(&str) -> String| {
        parts.get(index).map_or_else(|| regular(parts[0]), |&given| given.to_owned())
    };
    let with = |forms, agreement| Entry { forms, agreement, ..entry.clone() };
    let (most, mut all) = match entry.category {
        Category::Noun => {
            let plural = (part(1, with_s), with(entry.forms, Agreement::THIRD_PLURAL));
            (2, vec![(parts[0].to_owned(), entry.clone()), plural])
        }
        Category::Verb => {
            let none = Agreement::default();
            let forms = vec![
                (parts[0].to_owned(), with(Forms::FINITE | Forms::BASE, Agreement::OTHER)),
                (part(1, with_ed), with(Forms::FINITE, Agreement::ANY)),
                (part(2.min(parts.len() - 1).max(1), with_ed), with(Forms::PARTICIPLE, none)),
                (part(3, with_ing), with(Forms::PROGRESSIVE, none)),
                (part(4, with_s), with(Forms::FINITE, Agreement::THIRD_SINGULAR)),
            ];
            (5, merged(forms))
        }
        _ => (2, vec![(parts.join(" "), entry.clone())]),
    };
    if parts.len() > most {
        return Err(format!("`{word}` has more than {most} parts; is a comma missing?"));
    }
    all.retain(|(spelling, _)| spelling != "-");
    Ok(all)
}

/// One entry for each spelling, so that tense makes no second reading.
fn merged(forms: Vec<(String, Entry)>) -> Vec<(String, Entry)> {
    let mut merged: Vec<(String, Entry)> = Vec::new();
    for (spelling, entry) in forms {
        if let Some((_, first)) = merged.iter_mut().find(|(same, _)| *same == spelling) {
            first.forms = first.forms | entry.forms;
            first.agreement = first.agreement | entry.agreement;
        } else {
            merged.push((spelling, entry));
        }
    }
    merged
}
