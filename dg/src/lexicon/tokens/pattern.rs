//! Tokens that have a form of their own, whatever the lexicon lists.

use super::Cutter;
use super::shape::{
    NO_CENTS, SIGNS, emoticon, first_run, is_digits, is_letter, is_number, is_space, length, offset,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Pattern {
    Signed,
    Grouped,
    Range,
    File,
    Tag,
    Emoticon,
    Item,
    Numbered,
    Footnote,
}

pub const PATTERNS: [(&str, Pattern); 9] = [
    ("signed", Pattern::Signed),
    ("grouped", Pattern::Grouped),
    ("range", Pattern::Range),
    ("file", Pattern::File),
    ("tag", Pattern::Tag),
    ("emoticon", Pattern::Emoticon),
    ("item", Pattern::Item),
    ("numbered", Pattern::Numbered),
    ("footnote", Pattern::Footnote),
];

/// The longest name of a file or a mailbox, in bytes.
const LONGEST_NAME: usize = 255;
/// Ends of hosts and files. Others count too, unless they are words.
const EXTENSIONS: &str = "ai at c ch co com csv de doc docx edu eu exe gov h htm html info io jpg js \
    json log md net org pdf png py rs sh tar txt uk us xls xlsx xml zip";

/// What a pattern found, and its length.
pub enum Found {
    Word(usize),
    /// It may still lose a unit or a clitic.
    Host(usize),
    /// It is neither a word nor a mark.
    Aside(usize),
}

impl Cutter<'_, '_> {
    /// The token that starts at a byte offset.
    pub(super) fn pattern(&self, at: usize) -> Option<Found> {
        let (before, rest) = self.text.split_at(at);
        let has = |pattern| self.lexicon.tokens.has(pattern);
        let opens =
            before.chars().next_back().is_none_or(|c| is_space(c) || "([{\"'=<*".contains(c));
        let when = |holds: bool, find: &dyn Fn() -> Option<usize>| holds.then(find).flatten();

        if let Some(end) = when(has(Pattern::Footnote), &|| footnote(before, rest)) {
            return Some(Found::Aside(end));
        }
        let word = when(has(Pattern::Emoticon) && is_apart(before, rest), &|| emoticon(rest));
        let word =
            word.or_else(|| when(!before.ends_with(is_letter), &|| web(rest).or(mail(rest))));
        let word = word.or_else(|| when(has(Pattern::Tag) && opens, &|| tag(rest)));
        let word = word.or_else(|| when(has(Pattern::File) && opens, &|| self.file(rest)));
        let word = word.or_else(|| when(has(Pattern::Range) && opens, &|| range_start(rest)));
        let word = word.or_else(|| self.signed_unit(before, rest));
        word.map(Found::Word).or_else(|| {
            let start = if has(Pattern::Signed) && opens { sign(rest) } else { 0 };
            let start = if self.in_single_quotes && rest.starts_with('\'') { 0 } else { start };
            let groups = when(has(Pattern::Grouped), &|| groups(before, &rest[start..]));
            let end = start + groups.unwrap_or(0);
            if let Some(price) = when(has(Pattern::Signed) && opens, &|| price(rest, end)) {
                return Some(Found::Word(price));
            }
            let end = Some(end).filter(|&end| end > 0 || self.is_measure(rest))?;
            let end = end + self.bound(&rest[end..], groups.is_some());
            // The unit in 30km/h goes on after the letters.
            let number = rest[..end].trim_end_matches(char::is_alphabetic);
            let unit = self.signed_unit(number, &rest[number.len()..]);
            Some(Found::Host(if unit.is_some() { number.len() } else { end }))
        })
    }

    /// report.pdf, example.org/a, .gitignore, /usr/bin, C:\Temp
    fn file(&self, text: &str) -> Option<usize> {
        let is_part = |c| is_letter(c) || "._-~/\\#".contains(c);
        let drive = if text.get(1..3) == Some(":\\") { 2 } else { 0 };
        let end = drive + name_length(&text[drive..], is_part)?;
        let name = text[..end].trim_end_matches(|c| !is_letter(c) && c != '/');
        let is_rooted = ["~/", "./", "../"].iter().any(|root| name.starts_with(root))
            || name.starts_with('/') && name.trim_matches('/').contains('/');
        if name.contains(char::is_alphabetic) && (drive > 0 || is_rooted) {
            return Some(name.len());
        }
        let has_extension = |part: &str| {
            let Some((stem, last)) = part.rsplit_once('.') else { return false };
            let last = &last[..length(last, is_letter)];
            let is_lower =
                last.starts_with(char::is_lowercase) && !last.contains(char::is_uppercase);
            let is_usual = EXTENSIONS.split(' ').any(|usual| usual.eq_ignore_ascii_case(last))
                && (is_lower || last.len() > 2 && !last.contains(char::is_lowercase));
            let is_abbreviation = || self.lexicon.is_abbreviation(&part[..=stem.len()]);
            let is_no_word = || last.len() > 1 && (stem.contains('.') || !self.is_known(last));
            !part.contains("..")
                && (is_usual && last.len() > 2
                    || (is_usual || is_lower && is_no_word() && !is_digits(stem))
                        && !is_abbreviation())
        };
        let starts = name.starts_with(|c| is_letter(c) || "._/".contains(c));
        let name = Some(name).filter(|name| starts && name.split('/').any(has_extension))?;
        let is_host = name.split_once('/').is_some_and(|(host, _)| has_extension(host));
        Some(if is_host { address_length(text) } else { name.len() })
    }
}

/// Like [`length`], for what is no name if it is too long.
fn name_length(text: &str, is_part: impl Fn(char) -> bool) -> Option<usize> {
    let ends = text.char_indices().filter(|&(at, c)| at > LONGEST_NAME || !is_part(c));
    Some(ends.map(|(at, _)| at).next().unwrap_or(text.len())).filter(|&end| end <= LONGEST_NAME)
}

/// `(see below:)` has no face in it, and `<3` after a word or before a number is no heart.
fn is_apart(before: &str, rest: &str) -> bool {
    let is_free = before.chars().next_back().is_none_or(|c| is_space(c) || ".!?".contains(c));
    let is_quantity =
        || first_run(&rest[2..]).0.starts_with(|c: char| c.is_lowercase() || c == '%');
    if rest.starts_with("<3") {
        is_free && !is_quantity()
    } else {
        is_free || rest.starts_with(":-")
    }
}

fn web(text: &str) -> Option<usize> {
    let scheme = text.bytes().take(12).take_while(u8::is_ascii_alphabetic).count();
    let has_scheme = scheme > 0 && text[scheme..].starts_with("://");
    let is_it = has_scheme || text.starts_with("www.") || text.starts_with("mailto:");
    is_it.then(|| address_length(text))
}

/// An address takes the brackets that it opens, and no punctuation at its end.
fn address_length(text: &str) -> usize {
    let (mut depth, mut end) = (0_usize, 0);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            ')' | ']' | '<' | '>' | '"' | '`' | '—' | '\0'..=' ' => break,
            _ => {}
        }
        if is_letter(c) || ")]/=".contains(c) {
            end = at + c.len_utf8();
        }
    }
    end
}

fn mail(text: &str) -> Option<usize> {
    let is_part = |c| is_letter(c) || "._-+%".contains(c);
    let user = name_length(text, is_part).filter(|_| text.starts_with(is_letter))?;
    let host = text[user..].strip_prefix('@').filter(|host| host.starts_with(is_letter))?;
    let host = host[..name_length(host, is_part)?].trim_end_matches(|c| !is_letter(c));
    (host.contains('.') || host.starts_with(char::is_alphabetic)).then_some(user + 1 + host.len())
}

/// #gardening, @mary, and the names C# and C++
fn tag(text: &str) -> Option<usize> {
    let Some(name) = text.strip_prefix(['#', '@']) else {
        let rest = text.strip_prefix(|c: char| c.is_ascii_uppercase())?;
        let rest = rest.strip_prefix('#').or(rest.strip_prefix("++"))?;
        return (!rest.starts_with(is_letter)).then(|| offset(text, rest));
    };
    name.starts_with(char::is_alphabetic).then(|| 1 + length(name, |c| is_letter(c) || c == '_'))
}

/// The length of what stands before the first digit in -7, .5 and '68.
fn sign(text: &str) -> usize {
    let rest = text.strip_prefix(SIGNS).unwrap_or(text);
    let rest = rest.strip_prefix('.').unwrap_or(rest);
    let is_year =
        |year: &str| length(year, |c| c.is_ascii_digit()) == 2 && !first_run(year).0.contains('\'');
    match text.strip_prefix('\'') {
        Some(year) => usize::from(is_year(year)),
        None if rest.starts_with(|c: char| c.is_ascii_digit()) => offset(text, rest),
        None => 0,
    }
}

/// The 3 of 3-4. A range rises, unlike most scores, and is no date or telephone number.
fn range_start(text: &str) -> Option<usize> {
    let number = |text: &str| {
        let end = name_length(text, |c| c.is_ascii_digit() || ".:".contains(c))?;
        let digits = text[..end].trim_end_matches(['.', ':']);
        Some((digits.len(), digits.replace(':', ".").parse::<f64>().ok()?))
    };
    let (first, low) = number(text)?;
    let rest = text[first..].strip_prefix('-')?;
    let (second, high) = number(rest)?;
    let is_code = (first, second) == (3, 4) || rest.starts_with('0') || first.max(second) > 5;
    (low < high && !is_code && !rest[second..].starts_with('-')).then_some(first)
}

/// 20,- where the text is known to be a number up to `start`.
fn price(text: &str, start: usize) -> Option<usize> {
    let end = start + name_length(&text[start..], |c| c.is_ascii_digit() || c == '.')?;
    let rest = text[end..].strip_prefix(',').filter(|_| is_number(&text[..end]))?;
    let dashes = length(rest, |c| NO_CENTS.contains(&c));
    (dashes > 0 && !rest[dashes..].starts_with(is_letter)).then_some(end + 1 + dashes)
}

/// 35 000. Among other numbers, as in a telephone number, the groups stay apart.
fn groups(before: &str, text: &str) -> Option<usize> {
    let digits = |text: &str| length(text, |c| c.is_ascii_digit());
    let is_first = !before.ends_with(|c| is_letter(c) || ".,:/".contains(c))
        && !before.strip_suffix(' ').is_some_and(|before| before.ends_with(char::is_numeric));
    let first = digits(text);
    if !is_first || !(1..=3).contains(&first) || text.starts_with('0') {
        return None;
    }
    let mut end = first;
    while let Some(group) = text[end..].strip_prefix(' ').map(digits).filter(|&group| group > 0) {
        end += Some(1 + group).filter(|_| group == 3)?;
    }
    let is_telephone = text[end..].strip_prefix('-').is_some_and(|rest| digits(rest) > 3);
    (end > first && !is_telephone).then_some(end)
}

/// `[7]`, `[^7]` or `[2, 3]` right after a word or punctuation, and `[a]` or `⁷` after punctuation.
pub fn footnote(before: &str, text: &str) -> Option<usize> {
    let follows_mark = before.ends_with(['.', ',', ';', ':', '!', '?', '"', ')', ']']);
    let Some(inside) = text.strip_prefix('[') else {
        let raised = length(text, is_raised);
        return (follows_mark && raised > 0).then_some(raised);
    };
    let inside = inside.strip_prefix('^').unwrap_or(inside);
    let is_letter = follows_mark && inside.starts_with(|c: char| c.is_ascii_lowercase());
    let end = if is_letter {
        1
    } else {
        name_length(inside, |c| c.is_ascii_digit() || ", -–".contains(c))?
    };
    let is_closed =
        (is_letter || inside.starts_with(char::is_numeric)) && inside[end..].starts_with(']');
    // x[1] is an element.
    let follows_word = before.chars().rev().take(3).filter(|c| c.is_alphanumeric()).count() == 3;
    let follows = follows_mark || follows_word || before.ends_with(". ");
    (is_closed && follows).then(|| offset(text, inside) + end + 1)
}

pub fn is_raised(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹')
}

/// Whether the run may begin an item of a list: `1.`, `2)`, `(a)`, `iv)`, `•` or a heading's `##`.
pub fn is_item(run: &str) -> bool {
    let is_count = |label: &str| is_digits(label) && label.len() <= 2;
    let is_label = |label: &str| {
        is_count(label)
            || label.len() == 1 && label.starts_with(char::is_lowercase)
            || (2..=4).contains(&label.len()) && label.chars().all(|c| "ivx".contains(c))
    };
    let bracketed = run.strip_prefix('(').unwrap_or(run).strip_suffix(')');
    bracketed.is_some_and(|label| is_label(label.strip_suffix('.').unwrap_or(label)))
        || run.strip_suffix('.').is_some_and(is_count)
        || ["-", "*", "+", "•", "◦", "▪", "‣", "#", "##", "###", "####"].contains(&run)
}
