//! Suggestions for misspelt names.

/// No valid name is near one that is longer than this.
const LONGEST_NAME: usize = 100;
/// With at most so many valid names, a message may list them all.
const SHORT_LIST: usize = 12;

/// The valid name that is closest to `name`, with their edit distance.
fn closest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<(usize, &'a str)> {
    let fold = |name: &str| name.chars().take(LONGEST_NAME).collect::<String>().to_lowercase();
    let name = fold(name);
    let scored = valid.into_iter().map(|valid| (strsim::osa_distance(&name, &fold(valid)), valid));
    scored.min_by_key(|&(distance, _)| distance)
}

/// The valid name that `name` is probably a misspelling of.
pub fn nearest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = name.chars().count().div_ceil(2);
    closest(name, valid).filter(|&(distance, _)| distance <= tolerance).map(|(_, valid)| valid)
}

/// Says that `name` is no `kind` of thing, and what might have been meant.
pub fn unknown<'a>(kind: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let valid: Vec<&str> = valid.into_iter().collect();
    let hint = match (nearest(name, valid.iter().copied()), closest(name, valid.iter().copied())) {
        (Some(near), _) => format!("did you mean `{near}`?"),
        (None, Some((_, far))) if valid.len() > SHORT_LIST => format!("the nearest is `{far}`"),
        (None, Some(_)) => format!("expected one of `{}`", valid.join("`, `")),
        (None, None) => "none is declared".to_owned(),
    };
    let name: String = name.chars().take(LONGEST_NAME).collect();
    format!("unknown {kind} `{name}`; {hint}")
}
