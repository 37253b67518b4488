//! The dominance constraint of a sentence.

use valenz_dg::{Grammar, Parser};
use valenz_dominance::{Graph, Labels};
use valenz_report::Analysis;
use valenz_solver::Limits;
use valenz_text::{Error, printable};

use super::report::{Summary, Verdict};
use super::solve::LIMIT_REACHED;

/// The constraint of the best reading, or the answer that says why there is none.
pub fn graph(
    grammar: &Grammar,
    text: &str,
    labels: Labels,
    limits: Limits,
) -> Result<Result<Graph, Summary>, Error> {
    if !grammar.has_scope() {
        return Err(Error::new("the grammar has no table [scope], which `de` and `en` have"));
    }
    if text.trim().is_empty() {
        return Err(Error::new("the sentence is empty"));
    }
    let (sheet, mut parser) = (grammar.sheet(text)?, Parser::new(grammar));
    let readings = parser.parse(sheet.sentence(), limits.clone());
    let mut analysis = Analysis::new(1, text, sheet.sentence(), readings, None);
    analysis.sheet = Some(&sheet);
    let best = analysis.likeliest_reading(&mut Parser::new(grammar), limits)?;
    let answer = |status, message: &str| Summary {
        status,
        message: Some(message.into()),
        ..Summary::default()
    };
    Ok(match best {
        Some(best) => {
            best.scope(labels).map_err(|lack| answer(Verdict::Unsupported, lack.message()))
        }
        None if analysis.is_complete() => {
            let unknown: Vec<_> = sheet.sentence().unknown().map(printable).collect();
            let hint = if unknown.is_empty() { "" } else { "; unknown: " };
            let message = format!("the sentence has no reading{hint}{}", unknown.join(" "));
            Err(Summary {
                count: Some("0".into()),
                complete: true,
                ..answer(Verdict::Unsolvable, &message)
            })
        }
        None => Err(Summary::default().cut_short(0, LIMIT_REACHED)),
    })
}
