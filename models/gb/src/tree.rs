//! From one label for each word to an X-bar tree with traces and indices.

use std::fmt;

use crate::Sentence;
use crate::label::{ADJUNCT_SLOT, Gap, Inflection, Node, Position, SubjectKind};
use crate::lexicon::{Category, Complement};
use crate::sentence::At;

/// One analysis. It prints as a bracketed tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading(Tree);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Tree {
    /// A category if there are children, and else a word or an empty element.
    text: String,
    /// What the index stands for. Indices get their numbers as they are printed.
    index: Option<At>,
    children: Vec<Tree>,
}

fn leaf(text: &str, index: Option<At>) -> Tree {
    Tree { text: text.to_owned(), index, children: Vec::new() }
}

fn branch(category: impl Into<String>, children: impl Into<Vec<Tree>>) -> Tree {
    Tree { text: category.into(), index: None, children: children.into() }
}

/// `XP`, which has an `X′` if it has a specifier.
fn phrase(x: &str, specifier: Option<Tree>, children: Vec<Tree>) -> Tree {
    match specifier {
        Some(specifier) => branch(format!("{x}P"), [specifier, branch(format!("{x}'"), children)]),
        None => branch(format!("{x}P"), children),
    }
}

impl Reading {
    pub(crate) fn new(sentence: &Sentence, nodes: &[Node]) -> Self {
        let root = nodes.iter().find(|node| node.site.host.is_none()).expect("a tree has a root");
        Self(Builder { sentence, nodes }.build(*root))
    }
}

struct Builder<'a> {
    sentence: &'a Sentence,
    nodes: &'a [Node<'a>],
}

impl<'a> Builder<'a> {
    fn dependents(&self, head: Node<'a>, wanted: impl Fn(Position) -> bool) -> Vec<Node<'a>> {
        self.nodes
            .iter()
            .copied()
            .filter(|&node| head.governs(node) && wanted(node.site.position))
            .collect()
    }

    fn only(&self, head: Node<'a>, position: Position) -> Option<Tree> {
        self.dependents(head, |own| own == position).first().map(|&node| self.build(node))
    }

    /// The word whose index a phrase shares.
    fn index(&self, word: At) -> At {
        let node = self.nodes[word];
        let clause = node.site.host.filter(|_| node.site.position == Position::Operator);
        let noun = clause.and_then(|clause| self.nodes[clause].chain).map(|chain| chain.referent);
        let earlier = node.antecedent.or(noun).filter(|&earlier| earlier < word);
        match earlier.unwrap_or_else(|| self.sentence.first_mention(word)) {
            first if first == word => word,
            earlier => self.index(earlier),
        }
    }

    fn empty(&self, text: &str, referent: Option<At>) -> Tree {
        leaf(text, referent.map(|word| self.index(word)))
    }

    fn build(&self, node: Node<'a>) -> Tree {
        let word = leaf(&self.sentence.words()[node.at], None);
        let mut tree = match node.entry.category {
            Category::Name | Category::Pronoun | Category::Reflexive
                if self.dependents(node, |_| true).is_empty() =>
            {
                branch("NP", [word])
            }
            Category::Determiner => branch("Det", [word]),
            Category::Negation => branch("Neg", [word]),
            Category::Adjective => self.plain(node, "A", word),
            Category::Adverb => self.plain(node, "Adv", word),
            Category::Preposition => self.plain(node, "P", word),
            Category::Complementizer => self.plain(node, "C", word),
            category if category.is_nominal() => self.plain(node, "N", word),
            _ if node.inflection == Inflection::None => self.plain(node, "V", word),
            _ => self.clause(node, word),
        };
        if node.entry.category.is_nominal() || node.site.position == Position::Operator {
            tree.index = Some(self.index(node.at));
        }
        tree
    }

    fn plain(&self, node: Node<'a>, x: &str, word: Tree) -> Tree {
        let specifier =
            self.only(node, Position::Determiner).or_else(|| self.only(node, Position::Possessor));
        let specifier = specifier.or_else(|| self.operator(node).filter(|_| x == "C"));
        phrase(x, specifier, self.bar(node, x, branch(x, [word])))
    }

    /// The specifier of CP. A chain that only passes through leaves a trace there.
    fn operator(&self, node: Node<'a>) -> Option<Tree> {
        let name = if node.own_chain().is_some() { "Op" } else { "t" };
        let empty = self.empty(name, Some(node.chain?.referent));
        self.only(node, Position::Operator).or(Some(empty))
    }

    /// The children of the highest `X′`: the head with its complements, and adjuncts around that.
    fn bar(&self, node: Node<'a>, x: &str, head: Tree) -> Vec<Tree> {
        let mut after = self.dependents(node, |position| position > Position::Modifier);
        let last_complement = after.iter().rposition(|node| node.site.complement().is_some());
        let adjuncts = match last_complement {
            Some(last) => after.split_off(last + 1),
            None => after.extract_if(.., |node| node.site.position >= Position::Adjunct).collect(),
        };
        let mut children = vec![head];
        children.extend(after.iter().map(|&node| self.build(node)));

        let wh_trace = || self.empty("t", node.chain.map(|chain| chain.referent));
        let medial = after.iter().take_while(|node| node.site.position <= Position::Medial).count();
        let first =
            after.iter().position(|node| matches!(node.site.position, Position::Complement(0, _)));
        match node.gap {
            Some(Gap::Slot(0)) => children.insert(1 + medial, wh_trace()),
            Some(Gap::Slot(1)) => {
                children.insert(first.map_or(1 + medial, |first| first + 2), wh_trace())
            }
            _ => {}
        }
        if node.has_np_trace {
            children.insert(1 + medial, self.empty("t", node.referent()));
        }

        let bar = format!("{x}'");
        let moved = (node.gap == Some(Gap::Slot(ADJUNCT_SLOT))).then(wh_trace);
        for adjunct in adjuncts.into_iter().map(|node| self.build(node)).chain(moved) {
            children = vec![branch(&bar, children), adjunct];
        }
        for modifier in self.dependents(node, |own| own == Position::Modifier).into_iter().rev() {
            children = vec![self.build(modifier), branch(&bar, children)];
        }
        children
    }

    /// IP, and CP if the clause has an operator, an inverted auxiliary or an empty complementizer.
    fn clause(&self, node: Node<'a>, word: Tree) -> Tree {
        let empty_head = |x| branch(x, [leaf("e", None)]);
        let (inflection, complementizer) = if node.is(Category::Verb) {
            (vec![empty_head("I"), self.plain(node, "V", word)], empty_head("C"))
        } else if node.inflection == Inflection::Inverted {
            let trace = branch("I", [leaf("t", Some(node.at))]);
            (self.bar(node, "I", trace), Tree { index: Some(node.at), ..branch("C", [word]) })
        } else {
            (self.bar(node, "I", branch("I", [word])), empty_head("C"))
        };
        let subject = node.subject.and_then(|subject| match subject.kind {
            SubjectKind::Overt => self.only(node, Position::Subject),
            SubjectKind::Trace => Some(self.empty("t", subject.referent)),
            SubjectKind::Pro => Some(self.empty("PRO", subject.referent)),
        });
        let mut clause = phrase("I", subject, inflection);
        for fronted in self.dependents(node, |own| own == Position::Fronted).into_iter().rev() {
            clause = branch("IP", [self.build(fronted), clause]);
        }

        use Complement::{Control, SubjectControl, That};
        let follows_c =
            node.site.host.is_some_and(|host| self.nodes[host].is(Category::Complementizer));
        let has_empty_c =
            matches!(node.site.complement(), Some(That | Control | SubjectControl)) && !follows_c;
        if has_empty_c || node.own_chain().is_some() || node.inflection == Inflection::Inverted {
            return phrase("C", self.operator(node), vec![complementizer, clause]);
        }
        clause
    }
}

impl Tree {
    fn write(&self, f: &mut fmt::Formatter<'_>, numbered: &mut Vec<At>) -> fmt::Result {
        let (open, close) = if self.children.is_empty() { ("", "") } else { ("[", "]") };
        write!(f, "{open}{}", self.text)?;
        if let Some(index) = self.index {
            let number = numbered.iter().position(|&known| known == index).unwrap_or_else(|| {
                numbered.push(index);
                numbered.len() - 1
            });
            write!(f, "_{}", number + 1)?;
        }
        for child in &self.children {
            f.write_str(" ")?;
            child.write(f, numbered)?;
        }
        f.write_str(close)
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, &mut Vec::new())
    }
}
