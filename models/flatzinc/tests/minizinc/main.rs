//! Our MiniZinc library, under the oldest and the newest MiniZinc that it serves.

mod compiler;
mod globals;

use std::fs;

use compiler::{Compiler, Library};
use valenz_flatzinc::{Ending, Model, Options};
use valenz_text::Source;

/// Every solution, sorted. The search must be complete.
fn solutions(flatzinc: &str) -> Vec<String> {
    let (mut options, mut output) = (Options::default(), Vec::new());
    options.all = true;
    let model = Model::new(&Source::new("test.fzn", flatzinc.to_owned()));
    let model = model.unwrap_or_else(|error| panic!("{error}\n{flatzinc}"));
    assert_eq!(model.solve(&options, &mut output).unwrap(), Ending::Complete, "{flatzinc}");
    let output = String::from_utf8(output).unwrap();
    let mut found: Vec<_> = output.split("----------\n").map(str::to_owned).collect();
    found.pop();
    found.sort();
    found
}

/// The first line of each model in `cases/` has the number of its solutions.
fn count_cases(compiler: Option<Compiler>, flags: &[&str]) {
    let Some(compiler) = compiler else { return };
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/minizinc/cases")).unwrap();
    let models: Vec<_> = files.map(|it| fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    for (model, flatzinc) in models.iter().zip(compiler.flatten(Library::Ours, flags, &models)) {
        let found = format!("% solutions: {}\n", solutions(&flatzinc).len());
        assert!(model.starts_with(&found), "{found}but the model is\n{model}");
    }
}

#[test]
fn cases_have_their_solutions_under_native_minizinc() {
    count_cases(Compiler::native(), &[]);
}

#[test]
fn cases_have_their_solutions_under_wasm_minizinc() {
    count_cases(Compiler::wasm(), &[]);
}

#[test]
fn cases_have_their_solutions_as_json() {
    count_cases(Compiler::wasm(), &["--fzn-format=json"]);
}

#[test]
fn a_copy_of_the_standard_nosets_is_refused() {
    let copy =
        "function var bool: set2bools_bit(var set of int: x, int: i) = let { var bool: b } in b;
                var set of 1..2: s;";
    for compiler in [Compiler::native(), Compiler::wasm()].into_iter().flatten() {
        let refusal = compiler.try_flatten(Library::Ours, &[], &[copy.into()]).remove(0);
        assert!(refusal.unwrap_err().contains("already defined"));
    }
}
