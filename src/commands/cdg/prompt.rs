//! Disambiguation at a prompt: each line narrows the same network.

use std::io::{self, IsTerminal, Write};

use valenz_cdg::{Constraint, Grammar, Network, Sentence};
use valenz_text::{Error, Lines};

use super::show;
use crate::listing::{ListingArgs, Report};
use crate::outcome::{self, Outcome};
use crate::terminal;

const HELP: &str = "  FORMULA           add a constraint, such as lab(x) = lab(y) -> x = y
  add G             add the constraints of a grammar
  pick N VALUE      give word N one of its values, as the table spells it
  pick N ROLE VALUE the same, if words have several roles
  undo              take back the last of these
  show              all roles with their values
  list              the readings
  quit              or Ctrl-D";

/// How many steps can be taken back.
const UNDO_DEPTH: usize = 20;

struct Prompt<'g> {
    args: &'g ListingArgs,
    grammar: &'g Grammar,
    sentence: Sentence,
    network: Network<'g>,
    earlier: Vec<Network<'g>>,
}

pub fn run(args: &ListingArgs, grammar: &Grammar, added: &[Constraint]) -> Outcome {
    let (text, limits) = (args.sentence.join(" "), args.limits.start());
    let sentence = grammar.sentence(&text)?;
    let mut network = Network::new(grammar, &sentence, &limits)?;
    network.add(added, &limits);

    let mut out = io::stdout();
    let mut report = Report::new(args, 1, true, &mut out);
    report.start(&text, sentence.words(), sentence.unknown())?;
    let mut prompt = Prompt { args, grammar, sentence, network, earlier: Vec::new() };
    prompt.show_ambiguity(&mut report)?;
    let (mut lines, is_typed) = (Lines::open("-")?, io::stdin().is_terminal());
    if is_typed {
        report.say("Type a constraint, or `help`.")?;
    }
    loop {
        if is_typed {
            io::stdout().write_all(b"cdg> ").and_then(|()| io::stdout().flush())?;
        }
        let line = lines.next().transpose()?.map(|line| line.text);
        let Some(line) = line.filter(|line| !["quit", "exit"].contains(&line.trim())) else {
            return Ok(show::status(&prompt.network));
        };
        match prompt.obey(line.trim(), &mut report) {
            Err(outcome::Error::Input(mistake)) => terminal::report(&mistake),
            result => result?,
        }
    }
}

impl Prompt<'_> {
    fn obey(&mut self, line: &str, report: &mut Report) -> Result<(), outcome::Error> {
        let constraints = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => return Ok(()),
            ["help" | "?"] => return Ok(report.say(HELP)?),
            ["show"] => return Ok(show::packed(&self.network, &self.sentence, report).map(drop)?),
            ["list"] => {
                let limits = self.args.limits.start();
                return Ok(show::parses(&self.network, &self.sentence, limits, report).map(drop)?);
            }
            ["undo"] => {
                self.network = self.earlier.pop().ok_or_else(|| Error::new("nothing to undo"))?;
                return Ok(self.show_ambiguity(report)?);
            }
            ["add", _, ..] => super::constraints(self.grammar, line["add".len()..].trim())?,
            ["pick", word, value] => vec![self.pick(word, None, value)?],
            ["pick", word, role, value] => vec![self.pick(word, Some(role), value)?],
            _ => vec![self.grammar.constraint(line)?],
        };
        self.earlier.drain(..self.earlier.len().saturating_sub(UNDO_DEPTH - 1));
        self.earlier.push(self.network.clone());
        self.network.add(&constraints, &self.args.limits.start());
        Ok(self.show_ambiguity(report)?)
    }

    /// The unary constraint that a choice amounts to.
    fn pick(&self, word: &str, name: Option<&str>, wanted: &str) -> Result<Constraint, Error> {
        let roles = self.network.roles().filter(|role| word.parse() == Ok(role.position));
        let mut roles = roles.filter(|role| name.is_none_or(|name| name == role.name));
        let found = roles.find_map(|role| {
            role.values
                .iter()
                .find(|value| value.to_string() == wanted)
                .map(|&value| (role.name, value))
        });
        let (role, value) =
            found.ok_or_else(|| Error::new(format!("word {word} has no value `{wanted}` left")))?;
        let (label, modifiee) =
            (value.label, value.modifiee.map_or("nil".to_owned(), |at| at.to_string()));
        self.grammar.constraint(&format!(
            r#"pos(x) = {word} & rid(x) = "{role}" -> lab(x) = "{label}" & mod(x) = {modifiee}"#
        ))
    }

    fn show_ambiguity(&self, report: &mut Report) -> io::Result<()> {
        if show::size(&self.network).1 == 0 {
            return show::packed(&self.network, &self.sentence, report).map(drop);
        }
        show::table(&self.network, &self.sentence, |role| role.values.len() > 1, report)?;
        report.conclude(show::summary(&self.network))
    }
}
