//! Constraint Dependency Grammar through its public interface.

mod formulas;
mod greibach;
mod paper;

use valenz_cdg::{Grammar, Network};
use valenz_solver::Limits;

fn path(name: &str) -> String {
    format!("{}/../../lexicons/papers/cdg/{name}.toml", env!("CARGO_MANIFEST_DIR"))
}

fn network<'g>(grammar: &'g Grammar, text: &str) -> Network<'g> {
    Network::new(grammar, &grammar.sentence(text).unwrap(), &Limits::default()).unwrap()
}

fn count(network: &Network) -> usize {
    network.readings(Limits::default()).count()
}

/// Each role's values, with `|` between roles.
fn domains(network: &Network) -> String {
    let roles = network.roles().map(|role| role.values.iter().map(ToString::to_string).collect());
    roles.map(|values: Vec<_>| values.join(" ")).collect::<Vec<_>>().join(" | ")
}

/// All strings over a and b with a length from 1 to `longest`.
fn strings(longest: usize) -> impl Iterator<Item = Vec<&'static str>> {
    (1..=longest).flat_map(|length| {
        (0..1_usize << length)
            .map(move |bits| (0..length).map(|k| ["a", "b"][bits >> k & 1]).collect())
    })
}
