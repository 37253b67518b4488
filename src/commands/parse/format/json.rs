//! One JSON object for each sentence. It is written piece by piece, so readings stream.

use std::io::{self, Write};

use serde::Serialize;
use valenz_dg::{Edit, Fault, Reading};
use valenz_report::{Answer, conllu};
use valenz_text::Error;

use super::{Analysis, Job, Sink};

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    let sentence = analysis.sentence;
    value(out, r#"{"line":"#, analysis.line)?;
    list(out, r#","words":"#, sentence.words())?;
    let spans = sentence.spans().iter().map(|span| [span.start, span.end]);
    list(out, r#","spans":"#, spans.map(|span| span.map(|at| analysis.offset_of(at))))?;
    if job.args.count {
        analysis.count_rest();
    } else {
        out.write_all(br#","readings":["#)?;
        let sheet = analysis.sheet.zip(job.request.as_ref().filter(|request| request.ud));
        for (index, reading) in analysis.by_ref().enumerate() {
            let words = 0..sentence.words().len();
            open_tree(out, if index == 0 { "" } else { "," }, &reading)?;
            if let Some(score) = reading.score() {
                value(out, r#","score":"#, score)?;
                value(out, r#","relaxed":"#, reading.is_relaxed())?;
            }
            if reading.is_relaxed() {
                write_faults(&reading.faults(), out)?;
            }
            if job.grammar.is_weighted() {
                let tags = words.filter_map(|word| reading.tag(word));
                list(out, r#","upos":"#, tags.clone().map(|tag| tag.0))?;
                list(out, r#","feats":"#, tags.map(|tag| tag.1))?;
            }
            if let Some((sheet, request)) = sheet {
                let mut record = sheet.filled(&reading, request);
                conllu::identify(sheet, &mut record, (out.number() + 1, index + 1));
                super::conllu::warn_of_stale_deps(job, sheet, &record);
                value(out, r#","conllu":"#, record.to_string())?;
            }
            out.write_all(b"}")?;
        }
        out.write_all(b"]")?;
    }
    let statistics = analysis.statistics();
    value(out, r#","count":"#, analysis.count)?;
    value(out, r#","complete":"#, analysis.is_complete())?;
    if let Some(limit) = analysis.limit() {
        value(out, r#","stopped":"#, limit)?;
    }
    if analysis.is_relaxed() {
        value(out, r#","relaxed":"#, true)?;
    }
    if analysis.is_pruned() {
        value(out, r#","pruned":"#, true)?;
    }
    if let Some(obstacle) = analysis.obstacle() {
        value(out, r#","explanation":{"words":"#, obstacle.words)?;
        value(out, r#","message":"#, obstacle.message)?;
        out.write_all(b"}")?;
    } else if let Some(answer) = &analysis.answer {
        write_answer(answer, analysis, out)?;
    }
    value(out, r#","choice_points":"#, statistics.choice_points)?;
    value(out, r#","failures":"#, statistics.failures)?;
    value(out, r#","witness_nodes":"#, statistics.witness_nodes)?;
    list(out, r#","unknown":"#, sentence.unknown())?;
    list(out, r#","guessed":"#, sentence.guessed())?;
    out.write_all(b"}\n")
}

/// Writes a tree's object but for its closing brace.
fn open_tree(out: &mut Sink, before: &str, reading: &Reading) -> io::Result<()> {
    let words = 0..reading.sentence().words().len();
    let head = |word| reading.head(word).map_or(0, |head| head + 1);
    out.write_all(before.as_bytes())?;
    list(out, r#"{"heads":"#, words.clone().map(head))?;
    list(out, r#","roles":"#, words.map(|word| reading.role(word)))
}

fn write_answer(answer: &Answer, analysis: &Analysis, out: &mut Sink) -> io::Result<()> {
    let explanation = answer.explanation();
    let words = explanation.map(|explanation| explanation.words()).unwrap_or_default();
    value(out, r#","explanation":{"words":"#, positions(&words))?;
    value(out, r#","message":"#, answer.message())?;
    write_faults(explanation.map_or(&[], |explanation| explanation.faults()), out)?;
    if let Some(repair) = explanation.and_then(|explanation| explanation.repair()) {
        let object = |edit: &Edit| {
            serde_json::json!({
                "kind": edit.kind.name(),
                "span": [analysis.offset_of(edit.span.start), analysis.offset_of(edit.span.end)],
                "replacement": edit.replacement,
                "words": positions(&edit.words),
                "reason": edit.reason,
                "rule": edit.rule,
            })
        };
        value(out, r#","repair":"#, &repair.text)?;
        list(out, r#","edits":"#, repair.edits.iter().map(object))?;
    }
    if let Some(tree) = explanation.and_then(|explanation| explanation.near_miss()) {
        open_tree(out, r#","near_miss":"#, tree)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"}")
}

fn write_faults(faults: &[Fault], out: &mut Sink) -> io::Result<()> {
    let object = |fault: &Fault| serde_json::json!({ "rule": fault.rule, "words": positions(&fault.words), "message": fault.message });
    list(out, r#","faults":"#, faults.iter().map(object))
}

fn positions(words: &[usize]) -> Vec<usize> {
    words.iter().map(|word| word + 1).collect()
}

pub(super) fn write_refusal(line: usize, error: &Error, out: &mut Sink) -> io::Result<()> {
    value(out, r#"{"line":"#, line)?;
    value(out, r#","error":"#, error.message())?;
    out.write_all(br#","words":[],"spans":[],"readings":[],"count":0,"complete":false,"#)?;
    out.write_all(br#""choice_points":0,"#)?;
    out.write_all(br#""failures":0,"witness_nodes":0,"unknown":[],"guessed":[]}"#)?;
    out.write_all(b"\n")
}

/// Writes JSON text that is fixed, then a value.
#[inline]
fn value(out: &mut Sink, before: &str, value: impl Serialize) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde_json::to_writer(out, &value)?)
}

fn list(out: &mut Sink, before: &str, items: impl IntoIterator<Item: Serialize>) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde::Serializer::collect_seq(&mut serde_json::Serializer::new(out), items)?)
}
