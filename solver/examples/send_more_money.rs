//! SEND + MORE = MONEY, with a different digit for each letter.

use valenz_solver::int::Sum;
use valenz_solver::prelude::*;

/// The number that some digits spell.
fn number(digits: &[IntVar]) -> Sum {
    digits.iter().fold(Sum::default(), |number, &digit| 10 * number + digit)
}

fn solutions() -> impl Iterator<Item = String> {
    let mut space = Space::new();
    let letters @ [s, e, n, d, m, o, r, y] = [(); 8].map(|()| space.int(0..=9));
    let words = [vec![s, e, n, d], vec![m, o, r, e], vec![m, o, n, e, y]];
    space.post(int::all_different(letters));
    space.post(s.greater_than(0).and(m.greater_than(0)));
    space.post((number(&words[0]) + number(&words[1])).equals(number(&words[2])));

    space.solutions().distribute(Branching::first_fail(letters)).map(move |found| {
        let spell = |word: &Vec<IntVar>| word.iter().map(|&x| found.value(x).to_string()).collect();
        let [send, more, money]: [String; 3] = words.each_ref().map(spell);
        format!("{send} + {more} = {money}")
    })
}

fn main() {
    solutions().for_each(|sum| println!("{sum}"));
}

#[test]
fn there_is_one_solution() {
    assert_eq!(solutions().collect::<Vec<_>>(), ["9567 + 1085 = 10652"]);
}
