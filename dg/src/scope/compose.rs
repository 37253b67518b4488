//! The fragments and dominance edges that each kind of phrase contributes.

use valenz_dominance::{Graph, Labels, Node};
use valenz_text::Error;

use super::fragment::{Builder, Fragment, Term};
use super::phrase::{Phrase, Word};
use crate::grammar::semantics::{Kind, Link};

/// What a phrase gets from those around it.
#[derive(Clone, Default)]
struct Context {
    /// The hole that its quantifiers stay below.
    island: Option<Node>,
    /// The hole that its operators stay below.
    ceiling: Option<Node>,
    /// What it is said of, unless it has a subject.
    about: Option<Term>,
    /// What reflexives stand for.
    subject: Option<Term>,
    /// What relative pronouns and gaps stand for.
    antecedent: Option<Term>,
}

pub(super) fn sentence(phrase: &Phrase, labels: Labels) -> Result<Graph, Error> {
    let mut builder = Builder { graph: Graph::new(), labels };
    builder.clause(phrase, Context::default())?;
    Ok(builder.graph)
}

impl Builder {
    /// A phrase with a fragment of its own, below `context.ceiling`.
    fn clause(&mut self, phrase: &Phrase, mut context: Context) -> Result<(), Error> {
        if phrase.is_island {
            context.island = context.ceiling;
        }
        let mut fragment = self.open('p', phrase.content.position)?;
        // Modals scope as they govern each other, and adverbs from left to right. An operator with
        // a clause of its own is free.
        let modals: Vec<_> = phrase.operators.iter().map(|word| (word, None)).collect();
        let adverbs =
            phrase.linked(Link::Modifier).filter(|one| one.content.kind == Kind::Operator);
        let (mut bare, full): (Vec<_>, Vec<_>) = adverbs
            .map(|one| (&one.content, Some(one)))
            .partition(|(_, one)| one.is_some_and(Phrase::is_bare));
        bare.sort_by_key(|(word, _)| word.position);
        for chain in [&modals[..], &bare].into_iter().chain(full.chunks(1)) {
            let mut above = context.ceiling;
            for &(word, adverb) in chain {
                above = Some(self.operator(word, adverb, above, &context)?);
            }
            if !chain.is_empty() {
                self.dominate(above, fragment.root)?;
            }
        }
        if !has_operators(phrase) {
            self.dominate(context.ceiling, fragment.root)?;
        }
        self.predicate(phrase, &mut fragment, context)?;
        self.close(fragment)
    }

    /// Returns the hole for its scope, which follows those for the clauses of an `adverb`.
    fn operator(
        &mut self,
        word: &Word,
        adverb: Option<&Phrase>,
        above: Option<Node>,
        context: &Context,
    ) -> Result<Node, Error> {
        let mut fragment = self.open('p', word.position)?;
        self.dominate(above, fragment.root)?;
        if let Some(outer) = adverb.and_then(|adverb| adverb.operators.first()) {
            return Err(outer.lacks("an operator on an operator"));
        }
        for (relation, dependent) in adverb.iter().flat_map(|adverb| &adverb.dependents) {
            if relation.link != Ok(Link::Clause) || !dependent.is_island {
                return Err(dependent.content.lacks("such a dependent of an operator"));
            }
            fragment.holes.push(self.embed(dependent, Context { about: None, ..context.clone() })?);
        }
        let scope = self.node('s', word.position)?;
        fragment.holes.push(scope);
        fragment.predications.push((word.label.clone(), Vec::new()));
        self.close(fragment).map(|()| scope)
    }

    /// Returns a new hole, with the phrase below it.
    fn embed(&mut self, phrase: &Phrase, context: Context) -> Result<Node, Error> {
        let hole = self.node('h', phrase.content.position)?;
        self.clause(phrase, Context { ceiling: Some(hole), ..context }).map(|()| hole)
    }

    /// Adds a verb, an adjective, an adverb or a preposition to a fragment.
    fn predicate(
        &mut self,
        phrase: &Phrase,
        to: &mut Fragment,
        mut context: Context,
    ) -> Result<(), Error> {
        let word = &phrase.content;
        match word.kind {
            Kind::Predicate | Kind::Passive => {}
            Kind::Silent | Kind::Operator => return Err(word.lacks("ellipsis")),
            _ => return Err(word.lacks("a noun phrase as a predicate")),
        }
        if let Some(determiner) = phrase.linked(Link::Determiner).next() {
            return Err(determiner.content.lacks("a determiner without a noun"));
        }
        for subject in phrase.linked(Link::Subject) {
            context.about = self.referent(subject, &context)?;
            context.subject = context.about.clone();
        }
        let mut terms = Vec::from_iter((word.kind == Kind::Passive).then_some(Term::Unknown));
        terms.extend(context.about.clone());
        if word.has_gap {
            terms.push(context.antecedent.clone().ok_or_else(|| word.lacks("a missing object"))?);
        }
        self.predication(phrase, terms, Term::Event(word.position), to, context)
    }

    /// What a noun phrase stands for. A noun brings its quantifier and its restriction.
    fn referent(&mut self, phrase: &Phrase, context: &Context) -> Result<Option<Term>, Error> {
        let word = &phrase.content;
        let bound =
            |term: &Option<Term>, what| term.clone().ok_or_else(|| word.lacks(what)).map(Some);
        match word.kind {
            Kind::Predicate | Kind::Passive | Kind::Operator => {
                Err(word.lacks("a predicate as a noun phrase"))
            }
            _ if has_operators(phrase) => Err(word.lacks("an operator on a noun phrase")),
            Kind::Noun => self.noun(phrase, context).map(Some),
            _ if !phrase.is_bare() => Err(word.lacks("a dependent of a name or a pronoun")),
            Kind::Silent => Ok(None),
            Kind::Name => Ok(Some(Term::Constant(word.label.clone()))),
            Kind::Relative => bound(&context.antecedent, "a relative pronoun without a noun"),
            Kind::Reflexive => bound(&context.subject, "a reflexive without a subject"),
        }
    }

    fn noun(&mut self, phrase: &Phrase, context: &Context) -> Result<Term, Error> {
        let (word, mut determiners) = (&phrase.content, Vec::new());
        for determiner in phrase.linked(Link::Determiner) {
            if !determiner.is_bare() {
                return Err(determiner.content.lacks("a phrase as a determiner"));
            }
            determiners.push((determiner.content.position, &*determiner.content.label));
        }
        if let Some(subject) = phrase.linked(Link::Subject).next() {
            return Err(subject.content.lacks("a noun phrase as a predicate"));
        }
        determiners.sort_unstable();
        let labels: Vec<_> = determiners.iter().map(|determiner| determiner.1).collect();
        let label = if labels.is_empty() { word.quantifier.to_owned() } else { labels.join("_") };

        let mut quantifier = self.open('q', word.position)?;
        let [restriction, scope] = [self.node('r', word.position)?, self.node('s', word.position)?];
        quantifier.holes = vec![restriction, scope];
        quantifier.predications.push((label, vec![Term::Individual(word.position, None)]));
        self.dominate(context.island, quantifier.root)?;
        self.close(quantifier)?;

        let mut noun = self.open('p', word.position)?;
        let itself = Term::Individual(word.position, Some(restriction));
        let context = Context { about: None, ..context.clone() };
        self.predication(phrase, vec![itself.clone()], itself, &mut noun, context)?;
        self.close(noun).map(|()| Term::Individual(word.position, Some(scope)))
    }

    /// Adds the content word with its first `terms` and all its other dependents. Modifiers are
    /// about `itself`.
    fn predication(
        &mut self,
        phrase: &Phrase,
        mut terms: Vec<Term>,
        itself: Term,
        to: &mut Fragment,
        context: Context,
    ) -> Result<(), Error> {
        let (place, mut controller, mut is_modified) =
            (to.predications.len(), context.about.clone(), false);
        let about = |term: Option<Term>| Context { about: term, ..context.clone() };
        for (relation, dependent) in &phrase.dependents {
            let Ok(link @ (Link::Argument | Link::Controller | Link::Raised)) = relation.link
            else {
                continue;
            };
            let term = self.referent(dependent, &context)?;
            if link != Link::Argument {
                controller = term.clone();
            }
            if let Some(label) = &relation.label {
                to.predications
                    .push((label.clone(), [itself.clone()].into_iter().chain(term).collect()));
                is_modified = true;
            } else if link != Link::Raised {
                terms.extend(term);
            }
        }
        if let Some(raised) = phrase
            .linked(Link::Raised)
            .next()
            .filter(|_| phrase.linked(Link::Clause).next().is_none())
        {
            return Err(raised.content.lacks("a raised argument without a clause"));
        }
        for clause in phrase.linked(Link::Clause) {
            let subject = controller.clone().filter(|_| !clause.is_island);
            to.holes
                .push(self.embed(clause, Context { subject: subject.clone(), ..about(subject) })?);
        }
        for link in [Link::Modifier, Link::Relative] {
            for modifier in
                phrase.linked(link).filter(|one| link == Link::Relative || has_content(one))
            {
                let mut context = about(Some(itself.clone()));
                if link == Link::Relative {
                    (context.antecedent, context.subject) =
                        (Some(itself.clone()), Some(itself.clone()));
                }
                if modifier.is_island || has_operators(modifier) {
                    to.conjuncts.push(self.embed(modifier, context)?);
                } else {
                    self.predicate(modifier, to, context)?;
                }
                is_modified = true;
            }
        }
        if is_modified && matches!(itself, Term::Event(_)) {
            terms.insert(0, itself);
        }
        to.predications.insert(place, (phrase.content.label.clone(), terms));
        Ok(())
    }
}

fn has_operators(phrase: &Phrase) -> bool {
    let mut adverbs = phrase.linked(Link::Modifier);
    !phrase.operators.is_empty() || adverbs.any(|adverb| adverb.content.kind == Kind::Operator)
}

/// Whether a modifier is neither an operator nor a silent word on its own.
fn has_content(modifier: &Phrase) -> bool {
    match modifier.content.kind {
        Kind::Operator => false,
        Kind::Silent => !modifier.is_bare(),
        _ => true,
    }
}
