//! Solving a sentence's model (section 4.8).

pub(crate) mod best;
mod conflicts;
mod first_fail;
pub(crate) mod given;
mod inspect;
mod reading;
mod restriction;

use valenz_solver::{
    Branching, Decision, IntVar, Limits, Mask, Search, Space, SpaceStatus, Statistics, Stop,
};

use crate::axioms::{Admitted, Model};
use crate::conditions::Tree;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::syntax::Syntax;
use first_fail::{FirstFail, Sweep, Witness};
pub use inspect::Candidate;
pub use reading::Reading;
pub use restriction::{EdgePattern, Restriction};

/// Up to so many words, any order of choices is quick.
const SHORT: usize = 12;

/// The order in which search decides. All strategies find the same readings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The head or the role that has the fewest alternatives comes first. After some failures, those
    /// that have failed come before it. In a long sentence with a topology, words on the left are
    /// preferred.
    #[default]
    FirstFail,
    /// Duchier's: mothers from left to right, entries by first-fail, and then daughter sets.
    Paper,
}

/// Parses sentences with one grammar, and reuses its memory from one to the next.
///
/// ```
/// use valenz_dg::{Grammar, Parser};
///
/// let grammar = Grammar::from_toml(r#"
///     format = 1
///     categories = ["n", "v"]
///     word = [{ form = "dogs", cats = ["n"] }, { form = "bark", cats = ["v"], required = ["subject"] }]
///     complements = { subject = "cat(d) = n and d < h" }
/// "#)?;
/// let sentence = grammar.sentence("dogs bark")?;
/// let readings: Vec<_> = Parser::new(&grammar).parse(&sentence, Default::default()).collect();
/// assert_eq!((readings.len(), readings[0].head(0), readings[0].role(0)), (1, Some(1), "subject"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Parser<'g> {
    pub(crate) grammar: &'g Grammar,
    strategy: Strategy,
    has_paper_model: bool,
    pub(crate) fragments: bool,
    pub(crate) restriction: Restriction,
    pub(crate) space: Space,
}

impl<'g> Parser<'g> {
    /// A parser that uses first-fail and takes no fragments.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            strategy: Strategy::default(),
            has_paper_model: false,
            fragments: false,
            restriction: Restriction::default(),
            space: Space::new(),
        }
    }

    /// Chooses the order of search.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Posts the axioms as Duchier's section 4 writes them. The readings stay the same. Ranking
    /// and explaining keep the default model.
    ///
    /// It fails, and names the construct, if the grammar needs more than the core format.
    pub fn paper_model(self) -> Result<Self, valenz_text::Error> {
        self.grammar.beyond_core.clone().map_or(Ok(Self { has_paper_model: true, ..self }), Err)
    }

    /// Whether the root may also be what the grammar calls a `fragment`.
    pub fn fragments(self, fragments: bool) -> Self {
        Self { fragments, ..self }
    }

    /// Does some work with fragments allowed, or forbidden.
    pub(crate) fn with_fragments<T>(
        &mut self,
        fragments: bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let usual = std::mem::replace(&mut self.fragments, fragments);
        let result = work(self);
        self.fragments = usual;
        result
    }

    /// Finds only the readings that have some edges and lack others.
    pub fn restrict(self, restriction: Restriction) -> Self {
        Self { restriction, ..self }
    }

    /// The readings of a sentence, which this parser's grammar must have looked up.
    pub fn parse<'p, 's>(&'p mut self, sentence: &'s Sentence, limits: Limits) -> Parse<'p, 's>
    where
        'g: 's,
    {
        let (model, space) = self.model(&self.grammar.syntax, sentence, None, &limits);
        let search = self.search(&model, space).limits(limits);
        self.finish(model, search)
    }

    /// The first step of parsing. More may be posted to the space unless it is failed.
    pub(crate) fn model<'s>(
        &mut self,
        syntax: &'s Syntax,
        sentence: &'s Sentence,
        admitted: Option<Admitted>,
        limits: &Limits,
    ) -> (Model<'s>, Space) {
        let mut space = std::mem::take(&mut self.space);
        let plan = syntax.plan(self.fragments);
        let model = match self.has_paper_model && admitted.is_none() {
            true => Model::post_as_in_paper(&mut space, syntax, plan, sentence, limits),
            false => Model::post(&mut space, syntax, plan, sentence, admitted, limits),
        };
        if !self.restriction.is_empty() && space.status_within(limits) != SpaceStatus::Failed {
            self.restriction.post(&model, &mut space);
        }
        (model, space)
    }

    /// The second step: a search that distributes on the labelled tree, and on all else only to
    /// find a witness.
    pub(crate) fn search(&self, model: &Model, space: Space) -> Search {
        let graph = model.graph(Tree::Syntax);
        let search = match self.strategy {
            Strategy::FirstFail if !model.places.is_empty() && model.words.len() > SHORT => {
                space.solutions().distribute(Sweep::of(model))
            }
            Strategy::FirstFail => {
                let order = FirstFail::of(model, &space);
                space.solutions().distribute(order)
            }
            Strategy::Paper => space
                .solutions()
                .distribute(Branching::naive(graph.mothers.iter().copied()))
                .distribute(by_valency(model))
                .distribute(Branching::naive(graph.edges.iter().map(|edges| edges.set))),
        };
        let search = search.project();
        if model.places.is_empty() { search } else { search.distribute(Witness::of(model)) }
    }

    /// The last step.
    pub(crate) fn finish<'p, 's>(&'p mut self, model: Model<'s>, search: Search) -> Parse<'p, 's>
    where
        'g: 's,
    {
        Parse { grammar: self.grammar, model, search, buffers: &mut self.space }
    }
}

/// First-fail on entries, while roles are open. It takes only an entry whose valency no other
/// entry shares, or one tree could lie in both branches.
fn by_valency(model: &Model) -> impl FnMut(&Space) -> Option<Decision> + Clone + use<> {
    let labels = model.graph(Tree::Syntax).labels.clone();
    let forms = model.sentence.words.iter().map(|word| word.form.clone());
    let words: Vec<(IntVar, _)> = model.words.iter().map(|word| word.entry).zip(forms).collect();
    move |space| {
        labels.iter().find(|&&label| !space.is_fixed(label))?;
        let open = words.iter().filter(|(entry, _)| !space.is_fixed(*entry));
        let choices = open.filter_map(|(entry, form)| {
            let remaining: Mask = space.mask(*entry);
            let fits =
                |a: usize, b: usize| form.entries[a].required.is_subset(&form.entries[b].permitted);
            let is_distinct =
                |&a: &usize| remaining.iter().all(|b| a == b || !(fits(a, b) && fits(b, a)));
            let distinct = remaining.iter().find(is_distinct)?;
            Some((remaining.len(), Decision::Equal(*entry, distinct as i64)))
        });
        choices.min_by_key(|choice| choice.0).map(|choice| choice.1)
    }
}

/// The readings of one sentence, found lazily, each once.
pub struct Parse<'p, 's> {
    grammar: &'s Grammar,
    pub(crate) model: Model<'s>,
    pub(crate) search: Search,
    buffers: &'p mut Space,
}

impl Parse<'_, '_> {
    /// Finds the next reading without building it, and tells whether there was one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        self.search.advance().is_some()
    }

    /// The readings, choice points, failures and witness nodes so far.
    pub fn statistics(&self) -> Statistics {
        self.search.statistics()
    }

    /// The limit that cut the search short, if one did.
    pub fn stopped(&self) -> Option<Stop> {
        self.search.stopped()
    }

    /// Whether every reading has been found.
    pub fn is_complete(&self) -> bool {
        self.search.is_exhausted()
    }
}

impl<'s> Iterator for Parse<'_, 's> {
    type Item = Reading<'s>;

    fn next(&mut self) -> Option<Reading<'s>> {
        Reading::next(self.grammar, &self.model, &mut self.search)
    }

    fn count(mut self) -> usize {
        std::iter::from_fn(|| self.advance().then_some(())).count()
    }
}

impl Drop for Parse<'_, '_> {
    fn drop(&mut self) {
        *self.buffers = std::mem::replace(&mut self.search, Space::new().solutions()).recycle();
    }
}
