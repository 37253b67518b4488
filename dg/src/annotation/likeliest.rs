//! The one tree to show first.

use valenz_solver::Limits;
use valenz_text::Error;

use super::{Request, Sheet};
use crate::search::{Parser, Reading};

impl<'g> Parser<'g> {
    /// The likeliest reading by the grammar's trained scores. If there is no reading, the best
    /// fragment or [relaxed](Reading::is_relaxed) tree, provided that the grammar has costs too.
    /// A sentence with an unknown word, or with none, has neither.
    ///
    /// Each search has a [budget](Request::budget) of nodes, unless the node limit is lower.
    pub fn likeliest<'s>(
        &mut self,
        sheet: &'s Sheet,
        limits: Limits,
    ) -> Result<Option<Reading<'s>>, Error>
    where
        'g: 's,
    {
        let is_known =
            sheet.sentence.unknown().next().is_none() && !sheet.sentence.words.is_empty();
        if !self.grammar.can_rank() || self.grammar.is_weighted() || !is_known {
            return Ok(None);
        }
        let mut request = Request { best: Some(1), ..Request::default() };
        let limits = limits.at_most(request.budget(self.grammar, sheet));
        request.strict = self.parse(&sheet.sentence, limits.clone()).advance();
        let is_worthwhile = match request.strict {
            true => self.grammar.scores()?.is_some(),
            false => self.grammar.syntax.costs.are_given(),
        };
        if !is_worthwhile {
            return Ok(None);
        }
        let best = self.with_fragments(self.fragments || !request.strict, |parser| {
            parser.annotate(sheet, &request, limits).map(|mut best| best.next())
        });
        Ok(best?.map(|best| Reading { rank: best.rank.filter(|rank| rank.relaxed), ..best }))
    }
}
