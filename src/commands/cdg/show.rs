//! Networks and parses, for people and as JSON.

use std::io;

use serde::Serialize;
use valenz_cdg::{Network, Role, Sentence, Value};
use valenz_solver::Limits;
use valenz_text::printable;

use crate::listing::Report;
use crate::outcome::Status;
use crate::terminal::counted;

#[derive(Serialize)]
struct JsonValue<'a> {
    label: &'a str,
    /// 0 for `nil`.
    modifiee: usize,
}

fn as_json(values: Vec<Value>) -> Vec<JsonValue> {
    let convert =
        |Value { label, modifiee, .. }| JsonValue { label, modifiee: modifiee.unwrap_or(0) };
    values.into_iter().map(convert).collect()
}

/// The number of values, and of roles that have several.
pub fn size(network: &Network) -> (u64, u64) {
    let sizes = network.roles().map(|role| role.values.len() as u64);
    sizes.fold((0, 0), |(values, ambiguous), size| (values + size, ambiguous + u64::from(size > 1)))
}

pub fn summary(network: &Network) -> String {
    match size(network) {
        _ if network.stopped().is_some() => "cut short by the time limit".to_owned(),
        _ if network.has_failed() => "0 readings, by filtering alone".to_owned(),
        (_, 0) => "1 reading, by filtering alone".to_owned(),
        (values, ambiguous) => format!("{values} values, {}", counted(ambiguous, "ambiguous role")),
    }
}

/// A row for each role that is `wanted`, with its values.
pub fn table(
    network: &Network,
    sentence: &Sentence,
    wanted: fn(&Role) -> bool,
    report: &mut Report,
) -> io::Result<()> {
    let roles: Vec<_> = network.roles().filter(wanted).collect();
    let word = |role: &Role| &sentence.words()[role.position - 1];
    let words = roles.iter().map(|role| word(role).chars().count()).max().unwrap_or(0).min(40);
    let names = roles.iter().map(|role| role.name.chars().count()).max().unwrap_or(0).min(40);
    for role in &roles {
        let values: Vec<_> = role.values.iter().map(Value::to_string).collect();
        let row = format!(
            "{:3} {:words$}  {:names$}  {}",
            role.position,
            word(role),
            role.name,
            values.join(" ")
        );
        report.say(printable(&row))?;
    }
    Ok(())
}

pub fn status(network: &Network) -> Status {
    Status::of_search(!network.has_failed(), network.stopped().is_some())
}

/// The network as it stands. The count is known only if filtering has settled it.
pub fn packed(network: &Network, sentence: &Sentence, report: &mut Report) -> io::Result<Status> {
    table(network, sentence, |role| !role.values.is_empty(), report)?;
    let is_settled = network.stopped().is_none() && size(network).1 == 0;
    report
        .field("domains", network.roles().map(|role| as_json(role.values)).collect::<Vec<_>>())?;
    report.field("count", is_settled.then_some(u64::from(!network.has_failed())))?;
    report.field("complete", is_settled)?;
    report.field("choice_points", 0)?;
    report.field("failures", u64::from(network.has_failed()))?;
    network.stopped().map(|stop| report.cut_short(stop)).transpose()?;
    report.conclude(summary(network))?;
    Ok(status(network))
}

/// Each parse is a line of words, with the values of each one's roles.
pub fn parses(
    network: &Network,
    sentence: &Sentence,
    limits: Limits,
    report: &mut Report,
) -> io::Result<Status> {
    let as_text = |values: Vec<Value>| {
        let words =
            sentence.words().iter().zip(values.chunks(values.len() / sentence.words().len()));
        let words = words.map(|(word, values)| {
            format!("{word}[{}]", values.iter().map(Value::to_string).collect::<Vec<_>>().join(" "))
        });
        printable(&words.collect::<Vec<_>>().join(" ")).into_owned()
    };
    report.readings(network.readings(limits), as_text, as_json)
}
