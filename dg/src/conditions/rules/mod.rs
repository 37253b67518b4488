//! Compiles the text of conditions. This file has the connectives and named conditions.

mod atom;

use hashbrown::HashMap;

use super::{Condition, Conjunct, DEPENDENT, FIRST_BOUND, HEAD, Rule, Var};
use crate::signature::{Chain, Signature};
use crate::source::document::{Mistake, Node, Result, Text};
use crate::source::limits;
use crate::source::scanner::Scanner;

/// Which words a condition speaks of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// `w`
    Word,
    /// `h` and `d`
    Edge,
}

/// Compiles conditions over a signature.
pub(crate) struct Rules<'a> {
    signature: &'a Signature,
    written: HashMap<&'a str, Text<'a>>,
    compiled: HashMap<&'a str, Named>,
    chain: Chain<'a>,
    /// How many atoms and terms have been made.
    size: usize,
}

/// A compiled member of `[conditions]`.
struct Named {
    condition: Condition,
    /// `None` if it speaks of no word.
    scope: Option<Scope>,
    size: usize,
    depth: usize,
    used: bool,
}

/// Conditions that all hold, each with its text.
type Conjunction<'a> = Vec<(&'a str, Condition)>;

impl<'a> Rules<'a> {
    /// Compiles the named conditions.
    pub fn new(signature: &'a Signature, conditions: &'a Node) -> Result<Self> {
        let (written, compiled) = (HashMap::new(), HashMap::new());
        let mut rules = Self { signature, written, compiled, chain: Chain::default(), size: 0 };
        for (name, node) in conditions.pairs()? {
            signature.check_free(name)?;
            rules.written.insert(name.text, node.text()?);
        }
        for (name, _) in conditions.pairs()? {
            rules.define(name, 0)?;
        }
        Ok(rules)
    }

    pub fn rule(&mut self, name: &str, text: Text<'a>, scope: Scope) -> Result<Rule> {
        let parts = Reader::new(self, text, Some(scope), 0).whole()?;
        let mut conjuncts = Vec::new();
        for (text, condition) in parts {
            let text = one_line(text);
            let conjunct = |condition| Conjunct { text: text.clone(), condition };
            match condition {
                Condition::And(parts) => conjuncts.extend(parts.into_iter().map(conjunct)),
                condition => conjuncts.push(conjunct(condition)),
            }
        }
        Ok(Rule { name: name.to_owned(), conjuncts })
    }

    /// The rule that a table has under a key, or else the default.
    pub fn of_key(
        &mut self,
        table: &'a Node,
        key: &str,
        default: &'a str,
        scope: Scope,
    ) -> Result<Rule> {
        self.rule(key, table.text_of(key)?.unwrap_or(Text { text: default, at: table.at }), scope)
    }

    /// Points out the named conditions that nothing has used.
    pub fn unused(self) -> Vec<Mistake> {
        let unused = self.written.iter().filter(|(name, _)| !self.compiled[**name].used);
        unused
            .map(|(name, text)| text.mistake(format!("the condition `{name}` is unused")))
            .collect()
    }

    /// Compiles a named condition unless that is done.
    fn define(&mut self, name: Text<'a>, depth: usize) -> Result<()> {
        if self.compiled.contains_key(name.text) {
            return Ok(());
        }
        self.chain.enter(name.text, name.at)?;
        let (text, before) = (self.written[name.text], self.size);
        let mut reader = Reader::new(self, text, None, depth);
        let condition = all(reader.whole()?);
        let (scope, depth) = (reader.scope, reader.deepest - depth);
        let named = Named { condition, scope, size: self.size - before, depth, used: false };
        self.compiled.insert(name.text, named);
        self.chain.leave();
        Ok(())
    }
}

/// The text without comments and line breaks.
fn one_line(text: &str) -> String {
    if !text.contains('\n') {
        return text.to_owned();
    }
    let code = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn all(conjunction: Conjunction) -> Condition {
    let mut flat = Vec::new();
    for (_, condition) in conjunction {
        match condition {
            Condition::And(parts) => flat.extend(parts),
            condition => flat.push(condition),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Condition::And(flat) }
}

fn any(alternatives: Vec<Condition>) -> Condition {
    let mut flat = Vec::new();
    for condition in alternatives {
        match condition {
            Condition::Or(parts) => flat.extend(parts),
            condition => flat.push(condition),
        }
    }
    Condition::Or(flat)
}

fn not(condition: Condition) -> Condition {
    match condition {
        Condition::Not(inner) => *inner,
        condition => Condition::Not(Box::new(condition)),
    }
}

/// Recursive descent over one condition.
struct Reader<'r, 'a> {
    rules: &'r mut Rules<'a>,
    scanner: Scanner<'a>,
    /// A named condition gets its scope from the first word that it mentions.
    scope: Option<Scope>,
    /// The variables of the enclosing quantifiers, outermost first.
    bound: Vec<&'a str>,
    deepest: usize,
}

impl<'r, 'a> Reader<'r, 'a> {
    fn new(rules: &'r mut Rules<'a>, text: Text<'a>, scope: Option<Scope>, depth: usize) -> Self {
        let mut scanner = Scanner::new(text);
        scanner.depth = depth;
        Self { rules, scanner, scope, bound: Vec::new(), deepest: depth }
    }

    fn whole(&mut self) -> Result<Conjunction<'a>> {
        let conjunction = self.implication()?;
        self.scanner.finish("`and`, `or`, `->`")?;
        Ok(conjunction)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scanner.descend()?;
        self.deepest = self.deepest.max(self.scanner.depth);
        let inner = read(self)?;
        self.scanner.depth -= 1;
        Ok(inner)
    }

    fn several<T>(
        &mut self,
        separator: &str,
        read: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.scanner.take(separator) {
            items.push(read(self)?);
        }
        Ok(items)
    }

    fn in_parentheses<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scanner.need("(")?;
        let inner = read(self)?;
        self.scanner.need(")")?;
        Ok(inner)
    }

    fn grow(&mut self, size: usize) -> Result<()> {
        self.rules.size += size;
        limits::ATOMS.check(self.rules.size, self.scanner.at())
    }

    fn implication(&mut self) -> Result<Conjunction<'a>> {
        let start = self.scanner.offset();
        let premise = self.disjunction()?;
        if !self.scanner.take("->") {
            return Ok(premise);
        }
        let conclusion = self.nested(Self::implication)?;
        Ok(vec![(self.scanner.since(start), any(vec![not(all(premise)), all(conclusion)]))])
    }

    fn disjunction(&mut self) -> Result<Conjunction<'a>> {
        let start = self.scanner.offset();
        let conjunction =
            |this: &mut Self| Ok(this.several("and", Self::unary)?.into_iter().flatten().collect());
        let mut alternatives: Vec<Conjunction> = self.several("or", conjunction)?;
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(vec![(self.scanner.since(start), any(alternatives.into_iter().map(all).collect()))])
    }

    fn unary(&mut self) -> Result<Conjunction<'a>> {
        self.grow(1)?;
        let start = self.scanner.offset();
        let condition = match self.scanner.peek() {
            "(" => return self.nested(|this| this.in_parentheses(Self::implication)),
            "not" => {
                self.scanner.advance();
                not(all(self.nested(Self::unary)?))
            }
            "some" | "all" if self.scanner.ahead(1) != "(" => self.nested(Self::quantified)?,
            name if self.rules.written.contains_key(name) && self.scanner.ahead(1) == "(" => {
                self.call()?
            }
            _ => self.atom()?,
        };
        Ok(vec![(self.scanner.since(start), condition)])
    }

    fn quantified(&mut self) -> Result<Condition> {
        let is_universal = self.scanner.advance() == "all";
        let name = self.scanner.name("a variable")?;
        self.scanner.need("in")?;
        let set = self.set()?;
        self.scanner.need(":")?;
        let variable = FIRST_BOUND + self.bound.len();
        self.bound.push(name.text);
        let body = all(self.implication()?);
        self.bound.pop();
        let exists = |body| Condition::Exists(variable, set, Box::new(body));
        Ok(if is_universal { not(exists(not(body))) } else { exists(body) })
    }

    /// Writes out a named condition for its arguments.
    fn call(&mut self) -> Result<Condition> {
        let name = self.scanner.name("a condition")?;
        let arguments = self.in_parentheses(|this| this.several(",", Self::word))?;
        self.nested(|this| this.rules.define(name, this.scanner.depth))?;
        let Named { scope, size, depth, .. } = self.rules.compiled[name.text];
        match (scope, arguments.len()) {
            (Some(Scope::Word), 1) | (Some(Scope::Edge), 2) | (None, 1 | 2) => {}
            (Some(Scope::Edge), _) => {
                return Err(name.mistake(format!("`{}` takes two words, `h` and `d`", name.text)));
            }
            _ => return Err(name.mistake(format!("`{}` takes one word", name.text))),
        }
        self.grow(size)?;
        self.deepest = self.deepest.max(self.scanner.depth + 1 + depth);
        limits::NESTING.check(self.deepest, name.at)?;

        let named = self.rules.compiled.get_mut(name.text).expect("it has just been defined");
        named.used = true;
        let mut condition = named.condition.clone();
        let shift = self.bound.len();
        condition.rename(&|word| if word < FIRST_BOUND { arguments[word] } else { word + shift });
        Ok(condition)
    }

    fn word(&mut self) -> Result<Var> {
        let name = self.scanner.name("a word such as `h`, `d` or `w`")?;
        if let Some(depth) = self.bound.iter().rposition(|&bound| bound == name.text) {
            return Ok(FIRST_BOUND + depth);
        }
        let (scope, word) = match (name.text, self.scope) {
            ("w", None | Some(Scope::Word)) => (Scope::Word, HEAD),
            ("h", None | Some(Scope::Edge)) => (Scope::Edge, HEAD),
            ("d", None | Some(Scope::Edge)) => (Scope::Edge, DEPENDENT),
            (_, scope) => {
                let free: &[&str] = match scope {
                    Some(Scope::Word) => &["w"],
                    Some(Scope::Edge) => &["h", "d"],
                    None => &["w", "h", "d"],
                };
                let words = [free, &self.bound].concat().join("`, `");
                let message =
                    format!("unknown word `{}`; here there are only `{words}`", name.text);
                return Err(name.mistake(message));
            }
        };
        self.scope = Some(scope);
        Ok(word)
    }
}
