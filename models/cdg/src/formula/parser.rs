//! Reads a formula and checks its types. A bare name takes the type of what it is compared with.

use valenz_text::{Tokens, unknown, unquoted};

use super::{Condition, Formula, NIL, Signature, Term};

const MAX_NESTING: usize = 100;
const FUNCTIONS: [&str; 5] = ["pos", "rid", "lab", "mod", "word"];
const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

/// Signs that have a second spelling or more than one character, and the spelling that we use.
const SIGNS: [(&str, &str); 14] = [
    ("->", "->"),
    ("=>", "->"),
    ("⇒", "->"),
    ("→", "->"),
    ("!=", "!="),
    ("≠", "!="),
    ("<=", "<="),
    ("≤", "<="),
    (">=", ">="),
    ("≥", ">="),
    ("∧", "&"),
    ("∨", "|"),
    ("¬", "!"),
    ("∈", "in"),
];

/// A byte offset in the formula, and the cause.
type Mistake = (usize, String);

type Result<T> = std::result::Result<T, Mistake>;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Role,
    Position,
    RoleId,
    Label,
    Word,
    Feature,
}

impl Type {
    fn name(self) -> &'static str {
        match self {
            Self::Role => "role variable",
            Self::Position => "position",
            Self::RoleId => "role",
            Self::Label => "label",
            Self::Word => "terminal symbol",
            Self::Feature => "feature",
        }
    }
}

/// A term and where it starts.
struct Operand<'a>(usize, Shape<'a>);

enum Shape<'a> {
    Typed(Type, Term),
    Name(&'a str),
}

impl Operand<'_> {
    fn own_type(&self) -> Option<Type> {
        match self.1 {
            Shape::Typed(own, _) => Some(own),
            Shape::Name(name) => name.parse::<u32>().ok().map(|_| Type::Position),
        }
    }
}

pub(crate) fn parse(text: &str, signature: &Signature) -> Result<Formula> {
    let mut parser =
        Parser { tokens: Tokens::new(text, &SIGNS), signature, variables: Vec::new(), depth: 0 };
    let body = parser.implication()?;
    if !parser.tokens.peek().is_empty() {
        return Err(parser.expected("`&`, `|`, `->` or the end"));
    }
    Ok(Formula { body, is_binary: parser.variables.len() == 2 })
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    signature: &'a Signature,
    variables: Vec<&'a str>,
    depth: usize,
}

fn not(condition: Condition) -> Condition {
    Condition::Not(Box::new(condition))
}

fn joined(mut parts: Vec<Condition>, join: fn(Vec<Condition>) -> Condition) -> Condition {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}

impl<'a> Parser<'a> {
    fn need(&mut self, token: &str) -> Result<()> {
        if self.tokens.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn name(&mut self, what: &str) -> Result<&'a str> {
        self.tokens.name().ok_or_else(|| self.expected(what))
    }

    fn expected(&self, what: &str) -> Mistake {
        (self.tokens.offset(), self.tokens.expected(what))
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            let cause = format!("more than {MAX_NESTING} levels of nesting, which is the limit");
            return Err((self.tokens.offset(), cause));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn list<T>(&mut self, signs: &[&str], read: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut parts = vec![read(self)?];
        while signs.iter().any(|sign| self.tokens.take(sign)) {
            parts.push(read(self)?);
        }
        Ok(parts)
    }

    fn implication(&mut self) -> Result<Condition> {
        let premise = joined(self.list(&["|"], Self::conjunction)?, Condition::Any);
        if !self.tokens.take("->") {
            return Ok(premise);
        }
        Ok(Condition::Any(vec![not(premise), self.nested(Self::implication)?]))
    }

    /// The paper writes a comma for `&`.
    fn conjunction(&mut self) -> Result<Condition> {
        Ok(joined(self.list(&["&", ","], Self::factor)?, Condition::All))
    }

    fn factor(&mut self) -> Result<Condition> {
        if self.tokens.take("!") {
            return self.nested(Self::factor).map(not);
        }
        if self.tokens.take("(") {
            let inner = self.nested(Self::implication)?;
            return self.need(")").map(|()| inner);
        }
        let left = self.operand()?;
        if self.tokens.take("in") { self.membership(&left) } else { self.comparisons(left) }
    }

    /// `a < b <= c` is `a < b & b <= c`.
    fn comparisons(&mut self, mut left: Operand<'a>) -> Result<Condition> {
        let mut parts = Vec::new();
        while COMPARISONS.contains(&self.tokens.peek()) {
            let (sign, right) = (self.tokens.advance(), self.operand()?);
            let common = match sign {
                "=" | "!=" => Self::common_type(&left, &right),
                _ => Type::Position,
            };
            let (a, b) = (self.term(&left, common)?, self.term(&right, common)?);
            parts.push(match sign {
                "=" => Condition::Equal(a, b),
                "!=" => not(Condition::Equal(a, b)),
                "<" => Condition::Less(a, b),
                ">" => Condition::Less(b, a),
                "<=" => Condition::AtMost(a, b),
                _ => Condition::AtMost(b, a),
            });
            left = right;
        }
        if parts.is_empty() {
            return Err(self.expected("a comparison or `in`"));
        }
        Ok(joined(parts, Condition::All))
    }

    fn common_type(left: &Operand, right: &Operand) -> Type {
        let first = if matches!(right.1, Shape::Typed(..)) { [right, left] } else { [left, right] };
        first.into_iter().find_map(Operand::own_type).unwrap_or(Type::Role)
    }

    fn membership(&mut self, member: &Operand<'a>) -> Result<Condition> {
        if self.tokens.take("fe") {
            return Ok(Condition::Has(self.position()?, self.constant(member, Type::Feature)?));
        }
        let Shape::Typed(kind, term) = &member.1 else {
            return Err(self.expected("`fe`"));
        };
        self.need("{")?;
        let members =
            if self.tokens.peek() == "}" { Vec::new() } else { self.list(&[","], Self::operand)? };
        self.need("}")?;
        let members = members.iter().map(|member| self.constant(member, *kind));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        members.sort_unstable();
        Ok(Condition::Among(term.clone(), members))
    }

    /// The argument of `word` or `fe`.
    fn position(&mut self) -> Result<Term> {
        self.need("(")?;
        let operand = self.nested(Self::operand)?;
        self.need(")")?;
        self.term(&operand, Type::Position)
    }

    fn operand(&mut self) -> Result<Operand<'a>> {
        let (at, name) = (self.tokens.offset(), self.name("a term such as `pos(x)`")?);
        if self.tokens.peek() != "(" {
            return Ok(Operand(at, Shape::Name(name)));
        }
        let (kind, function): (_, fn(usize) -> Term) = match name {
            "pos" => (Type::Position, Term::Pos),
            "mod" => (Type::Position, Term::Mod),
            "rid" => (Type::RoleId, Term::Rid),
            "lab" => (Type::Label, Term::Lab),
            "word" => {
                let word = Term::Word(Box::new(self.position()?));
                return Ok(Operand(at, Shape::Typed(Type::Word, word)));
            }
            "fe" => return Err((at, "`fe` is a set: write `FEATURE in fe(…)`".to_owned())),
            _ => return Err((at, unknown("function", name, FUNCTIONS))),
        };
        self.tokens.advance();
        let (inner, variable) = (self.tokens.offset(), self.name("`x` or `y`")?);
        let variable = self.variable(inner, variable)?;
        self.need(")")?;
        Ok(Operand(at, Shape::Typed(kind, function(variable))))
    }

    fn variable(&mut self, at: usize, name: &'a str) -> Result<usize> {
        if !["x", "y"].contains(&name) {
            return Err((at, format!("expected the role variable `x` or `y`, found `{name:.40}`")));
        }
        Ok(self.variables.iter().position(|&known| known == name).unwrap_or_else(|| {
            self.variables.push(name);
            self.variables.len() - 1
        }))
    }

    fn term(&mut self, operand: &Operand<'a>, wanted: Type) -> Result<Term> {
        match *operand {
            Operand(_, Shape::Typed(own, ref term)) if own == wanted => Ok(term.clone()),
            Operand(at, Shape::Typed(own, _)) => {
                Err((at, format!("expected a {}, found a {}", wanted.name(), own.name())))
            }
            Operand(at, Shape::Name(name)) if wanted == Type::Role => {
                self.variable(at, name).map(Term::Role)
            }
            _ => self.constant(operand, wanted).map(Term::Constant),
        }
    }

    fn constant(&self, Operand(at, shape): &Operand, wanted: Type) -> Result<u32> {
        let Shape::Name(name) = *shape else {
            return Err((*at, format!("expected a {} by its name or number", wanted.name())));
        };
        let names = match wanted {
            Type::Position | Type::Word if name == "nil" => return Ok(NIL),
            Type::Position | Type::Role => {
                let number = name.parse().ok().filter(|&number| number != NIL);
                let cause = format!("expected a position from 1 on or `nil`, found `{name:.40}`");
                return number.ok_or((*at, cause));
            }
            Type::RoleId => &self.signature.roles,
            Type::Label => &self.signature.labels,
            Type::Word => &self.signature.words,
            Type::Feature => &self.signature.features,
        };
        let name = unquoted(name);
        names.number(name).ok_or_else(|| (*at, unknown(wanted.name(), name, names.iter())))
    }
}
