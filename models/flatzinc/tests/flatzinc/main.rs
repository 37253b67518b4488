//! FlatZinc text in, protocol out.

mod booleans;
mod cases;
mod enumeration;
mod errors;
mod globals;
mod integers;
mod json;
mod learning;
mod sets;
mod unbounded;

use valenz_flatzinc::{Ending, Model, Options};
use valenz_text::Source;

fn model(text: &str) -> Result<Model, valenz_text::Error> {
    Model::new(&Source::new("test.fzn", text.to_owned()))
}

/// The output under some options, and how the search ended.
fn run(text: &str, configure: impl FnOnce(&mut Options)) -> (String, Ending) {
    let (mut options, mut output) = (Options::default(), Vec::new());
    configure(&mut options);
    let model = model(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let ending = model.solve(&options, &mut output).unwrap();
    (String::from_utf8(output).unwrap(), ending)
}

/// Every solution, each on one line, in the order found. The search must be complete.
fn solutions(text: &str) -> Vec<String> {
    let (output, ending) = run(text, |options| options.all = true);
    let mut found: Vec<_> =
        output.split("----------\n").map(|it| it.trim().replace('\n', " ")).collect();
    let verdict = if found.len() == 1 { "=====UNSATISFIABLE=====" } else { "==========" };
    assert_eq!((found.pop().unwrap().as_str(), ending), (verdict, Ending::Complete), "{text}");
    found
}
