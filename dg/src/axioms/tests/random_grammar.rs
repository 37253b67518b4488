//! Small random grammars that use every construct under every connective.

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

/// Each has all the constructs of those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Dialect {
    Core,
    Extended,
    Topological,
}

pub struct Generator {
    pub rng: SmallRng,
    pub dialect: Dialect,
}

impl Generator {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options.choose(&mut self.rng).unwrap()
    }

    /// One of the options that the dialect has, given those that each dialect adds.
    fn pick_in_dialect<'a>(&mut self, options: [&[&'a str]; 3]) -> &'a str {
        self.pick(&options[..=self.dialect as usize].concat())
    }

    pub fn sentence(&mut self, length: usize) -> String {
        let words =
            (0..length).map(|_| [self.pick(&["x", "y", "z"]), self.pick(&[" ", " ", " , "])]);
        words.flatten().collect()
    }

    pub fn grammar(&mut self) -> String {
        let entries: Vec<_> =
            ["x", "x", "y", "y", "z"].iter().map(|form| self.entry(form)).collect();
        let [first, second, free] = [(); 3].map(|()| self.rule(&["h", "d"], 0.15));
        let (root, principle) = (self.rule(&["w"], 0.6), self.rule(&["w"], 0.3));
        let mut text = format!(
            "format = 1\ncategories = ['a', 'b', 'c']\nroot = {root}\nword = [\n{}]\n\
             agreement = {{ number = ['sg', 'pl'], case = ['nom', 'acc'] }}\n\
             complements = {{ r = {first}, s = {second} }}\nmodifiers = {{ m = {free} }}\n\
             principles = {{ p = {principle} }}\n",
            entries.concat()
        );
        if self.dialect >= Dialect::Extended {
            text += "features = { wants = { like = 'case', values = ['none'] } }\n";
        }
        if self.dialect == Dialect::Topological {
            text += &self.topology();
        }
        text
    }

    fn topology(&mut self) -> String {
        let order = self.pick(&[
            "'f', 'early', 'g', 'late'",
            "'early', 'g', 'late', 'f'",
            "'g', 'early', 'late', 'f'",
        ]);
        let [slot, field] = [(); 2].map(|()| self.rule(&["h", "d"], 0.6));
        let [early, late, barrier] = [0.5, 0.7, 0.0].map(|trivial| self.rule(&["w"], trivial));
        let [fields, more] = [(); 2].map(|()| self.pick(&["'f'", "'g'", "'f', 'g'", "'f', 'g'"]));
        let [through, further] =
            [(); 2].map(|()| self.pick(&["", "'r'", "'s', 'm'", "'r', 's', 'm'"]));
        format!(
            "[topology]\norder = [{order}]\nplaces = {{ early = {early}, late = {late} }}\n\
             slots = {{ f = {slot} }}\nfields = {{ g = {field} }}\nlanding = [\n\
             {{ roles = ['r', 'm'], fields = [{fields}], through = [{through}], barrier = {barrier} }},\n\
             {{ roles = ['s', 'm'], fields = [{more}], through = [{further}] }}]\n"
        )
    }

    fn entry(&mut self, form: &str) -> String {
        let cats = self.pick(&["'a'", "'b'", "'c'", "'a'", "'b'", "'a', 'b'"]);
        let agr = self.pick(&[
            "sg & nom",
            "pl & acc",
            "sg & acc",
            "pl & nom",
            "sg",
            "sg & nom | pl & acc",
        ]);
        let required = self.pick(&["", "", "", "", "'r'", "'s'"]);
        let optional =
            if required.is_empty() { self.pick(&["", "'r'", "'s'", "'r', 's'"]) } else { "" };
        let wants = self.pick(&["nom", "acc", "none", "nom", "acc", "nom/none"]);
        let features = if self.dialect > Dialect::Core {
            format!(", class = 'wants={wants}'")
        } else {
            String::new()
        };
        format!(
            "{{ form = '{form}', cats = [{cats}], agr = '{agr}', required = [{required}], optional = [{optional}]{features} }},\n"
        )
    }

    fn rule(&mut self, words: &[&str], trivial: f64) -> String {
        let depth = self.rng.random_range(0..3);
        format!(
            "\"{}\"",
            if self.rng.random_bool(trivial) {
                "true".into()
            } else {
                self.condition(words, depth)
            }
        )
    }

    fn condition(&mut self, words: &[&str], depth: u32) -> String {
        if depth == 0 {
            return format!("{}{}", self.pick(&["", "", "not "]), self.atom(words));
        }
        let connective =
            self.pick_in_dialect([&["and", "or", "or", "->", "not"], &["some", "all"], &[]]);
        let other_depth = self.rng.random_range(0..depth);
        let (left, right) = (self.condition(words, depth - 1), self.condition(words, other_depth));
        match connective {
            "not" => format!("not ({left} and {right})"),
            "some" | "all" => {
                let bound = format!("v{depth}");
                let body = self.condition(&[words, &[&bound, &bound]].concat(), depth - 1);
                format!("({connective} {bound} in {}: {body})", self.set(words))
            }
            _ => format!("({left} {connective} {right})"),
        }
    }

    fn atom(&mut self, words: &[&str]) -> String {
        let template = self.pick_in_dialect([
            &[
                "cat(W) = a",
                "cat(W) in {b, c}",
                "agr(W) in [sg | !nom]",
                "agr(W) in [acc]",
                "agr(W) = agr(W)",
                "number(W) = number(W)",
                "W < W",
                "P < P",
                "P = P",
                "seq(S, S)",
                "seq(S, S, S)",
                "convex(S)",
                "empty(S)",
            ],
            &[
                "wants(W) = case(W)",
                "wants(W) = wants(W)",
                "wants(W) = none",
                "role(W) in {r, root}",
                "role(W) = m",
                "P in S",
                "convex({W} + {W})",
                "W in S",
            ],
            &["field(W) = f", "field(W) in {g, root}", "place(W) = early"],
        ]);
        self.fill(template, words)
    }

    fn set(&mut self, words: &[&str]) -> String {
        let template = self.pick(&["T", "T", "T + T"]);
        self.fill(template, words)
    }

    /// Replaces each capital with a word, a position, a set or a term.
    fn fill(&mut self, template: &str, words: &[&str]) -> String {
        let expand = |symbol| {
            let template = match symbol {
                'W' => return self.pick(words).to_owned(),
                'S' => return self.set(words),
                'P' => self.pick(&["W", "min(S)", "max(S)"]),
                'T' => self.pick_in_dialect([
                    &["{W}", "yield(W)", "daughters(W)", "r(W)", "s(W)", "m(W)"],
                    &["mother(W)", "words", "before(',')", "after(',')"],
                    &["span(W)", "guests(W)", "host(W)", "f(W)", "g(W)"],
                ]),
                other => return other.to_string(),
            };
            self.fill(template, words)
        };
        template.chars().map(expand).collect()
    }
}
