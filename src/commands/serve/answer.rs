//! What the page shows about a sentence. Pictures are SVG; all other strings are plain text.

use serde::Deserialize;
use serde_json::{Value, json};
use valenz_dg::{
    Candidate, Explanation, Grammar, Parser, Reading, Repair, Request, Restriction, Sentence,
};
use valenz_report::picture::svg::Svg;
use valenz_report::picture::{Arc, Look, Picture};
use valenz_report::{Analysis, Answer};
use valenz_solver::Limits;
use valenz_text::Error;

use super::scopes::scopes;

/// So many readings are found, and so many of them drawn.
const FOUND: u64 = 1_000;
const DRAWN: usize = 100;
/// The readings of a weighted grammar.
const BEST: usize = 10;
/// More open edges than this make no readable picture.
const OPEN_ARCS: usize = 40;
const LISTED_EDGES: usize = 2_000;
const RESTRICTING_EDGES: usize = 200;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Question {
    sentence: String,
    #[serde(default)]
    require: Vec<String>,
    #[serde(default)]
    forbid: Vec<String>,
    #[serde(default)]
    fragments: bool,
}

impl Question {
    pub fn parse(&self, grammar: &Grammar, limits: Limits) -> Result<Value, Error> {
        let sheet = grammar.sheet(&self.sentence)?;
        let sentence = sheet.sentence();
        let mut parser = self.parser(grammar, sentence)?;
        // A weighted grammar admits nearly every edge.
        let candidates =
            (!grammar.is_weighted()).then(|| parser.candidates(sentence, limits.clone()));
        let candidates = candidates.flatten().unwrap_or_default();
        let mut request = Request::default();
        request.best = grammar.is_weighted().then_some(BEST);
        let readings = parser.annotate(&sheet, &request, limits.clone())?;
        let mut analysis = Analysis::new(1, &self.sentence, sentence, readings, Some(FOUND));
        analysis.sheet = Some(&sheet);
        analysis.look_ahead(FOUND as usize);
        analysis.put_likeliest_first(&mut self.parser(grammar, sentence)?, limits.clone())?;
        let readings: Vec<_> = analysis.by_ref().collect();
        let is_unexplained = readings.is_empty() && analysis.nearest().is_none();
        let mut checker = self.parser(grammar, sentence)?;
        let explanation = match is_unexplained {
            _ if grammar.is_weighted() => None,
            true => checker.check(sentence, limits)?,
            false => checker.repair(sentence, limits)?,
        };
        let repair = explanation
            .as_ref()
            .and_then(Explanation::repair)
            .map(|repair| self.underline(sentence, repair));
        analysis.answer = explanation.filter(|_| readings.is_empty()).map(Answer::Explained);

        let pictures = analysis.draw(&readings, DRAWN);
        let picture =
            |picture| json!({ "svg": Svg(picture).to_string(), "caption": picture.caption });
        let statistics = analysis.statistics();
        Ok(json!({
            "words": sentence.words().collect::<Vec<_>>(),
            "count": analysis.count,
            "summary": analysis.summary(),
            "choice_points": statistics.choice_points,
            "failures": statistics.failures,
            "pictures": pictures.iter().map(picture).collect::<Vec<_>>(),
            "scopes": grammar.has_scope().then(|| readings.iter().take(DRAWN).map(scopes).collect::<Vec<_>>()),
            "propagation": propagation(&analysis, &candidates, &readings),
            "repair": repair,
            "has_tree": request.best.is_none(),
        }))
    }

    /// The sentence in parts, of which those that an edit concerns have its reason.
    fn underline(&self, sentence: &Sentence, repair: &Repair) -> Value {
        let text: Vec<_> = self.sentence.chars().collect();
        let (mut parts, mut done) = (Vec::new(), 0);
        for edit in &repair.edits {
            let nearest = edit.words.first().filter(|_| edit.span.is_empty());
            let span = nearest.map_or(&edit.span, |&word| &sentence.spans()[word]);
            let (start, end) = (span.start.max(done), span.end.max(done));
            parts.push(json!({ "text": String::from_iter(&text[done..start]) }));
            parts.push(json!({ "text": String::from_iter(&text[start..end]), "reason": edit.reason, "rule": edit.rule }));
            done = end;
        }
        parts.push(json!({ "text": String::from_iter(&text[done..]) }));
        json!({ "text": repair.text, "parts": parts })
    }

    pub fn explore(&self, grammar: &Grammar, limits: Limits) -> Result<Value, Error> {
        if grammar.is_weighted() {
            return Err(Error::new("a ranking is several searches, and has no tree"));
        }
        let sentence = grammar.sentence(&self.sentence)?;
        let tree = self.parser(grammar, &sentence)?.parse(&sentence, limits).explore(None);
        Ok(json!({ "element": tree.element() }))
    }

    fn parser<'g>(&self, grammar: &'g Grammar, sentence: &Sentence) -> Result<Parser<'g>, Error> {
        if self.require.len() + self.forbid.len() > RESTRICTING_EDGES {
            return Err(Error::new(format!("more than {RESTRICTING_EDGES} edges are given")));
        }
        let restriction = Restriction::read(grammar, &self.require, &self.forbid)?;
        restriction.check(sentence)?;
        Ok(Parser::new(grammar).fragments(self.fragments).restrict(restriction))
    }
}

/// The edges that propagation leaves, each with the number of readings that have it.
fn propagation(
    analysis: &Analysis,
    candidates: &[Candidate],
    readings: &[Reading],
) -> Option<Value> {
    let uses = |edge: &Candidate| {
        let has = |r: &&Reading| {
            r.head(edge.dependent) == edge.head && r.role(edge.dependent) == edge.role
        };
        readings.iter().filter(has).count()
    };
    let look = |edge: &Candidate| match edge.is_certain {
        true => Look::Plain,
        false if analysis.is_complete() && uses(edge) == 0 => Look::Unused,
        false => Look::Possible,
    };
    let looks: Vec<_> = candidates.iter().map(look).collect();
    let count = |look| looks.iter().filter(|&&other| other == look).count();
    let is_drawn = |look| match look {
        Look::Possible => count(Look::Possible) <= OPEN_ARCS,
        Look::Unused => count(Look::Possible) + count(Look::Unused) <= OPEN_ARCS,
        _ => true,
    };
    let drawn: Vec<_> =
        [Look::Plain, Look::Possible, Look::Unused].into_iter().filter(|&l| is_drawn(l)).collect();
    let mut picture = Picture::of_sentence(analysis.sentence);
    let arcs = candidates.iter().zip(&looks).filter(|(_, look)| drawn.contains(look));
    picture.arcs =
        arcs.map(|(edge, &look)| Arc::new(edge.dependent, edge.role, edge.head, look)).collect();

    let open = candidates.iter().filter(|edge| !edge.is_certain).take(LISTED_EDGES).map(|edge| {
        let head = edge.head.map_or(0, |head| head + 1);
        json!({ "dependent": edge.dependent + 1, "role": edge.role, "head": head, "readings": uses(edge) })
    });
    (!candidates.is_empty()).then(|| {
        json!({
            "svg": Svg(&picture).to_string(),
            "certain": count(Look::Plain),
            "possible": candidates.len() - count(Look::Plain),
            "undrawn": candidates.len() - picture.arcs.len(),
            "open": open.collect::<Vec<_>>(),
        })
    })
}
