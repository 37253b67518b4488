//! A reading's topological tree, as nested bands below the words.

use std::iter::successors;

use valenz_dg::Reading;
use valenz_text::printable;

use super::Band;

/// Row by row from left to right; none if the reading has no topological tree.
pub(super) fn bands(reading: &Reading) -> Vec<Band> {
    let count = reading.sentence().words().len();
    let hosts = |word| successors(Some(word), |&word| Some(reading.landing(word)?.0));
    let depths: Vec<_> = (0..count).map(|word| hosts(word).count() - 1).collect();
    // Each word is in a band of every host above it, and in its own place if it is a host.
    let mut cells = Vec::new();
    for word in 0..count {
        let landings = hosts(word).filter_map(|guest| reading.landing(guest));
        cells.extend(landings.map(|(host, field)| (depths[host], word, host, field)));
        if (0..count).any(|guest| reading.landing(guest).is_some_and(|(host, _)| host == word)) {
            cells.extend(reading.place(word).map(|place| (depths[word], word, word, place)));
        }
    }
    cells.sort_unstable();
    let band = |run: &[(usize, usize, usize, &str)]| {
        let (depth, first, host, name) = run[0];
        let last = first + run.len() - 1;
        Band { name: printable(name).into(), first, last, depth, is_place: first == host }
    };
    cells.chunk_by(|a, b| (a.1 + 1, a.2, a.3) == (b.1, b.2, b.3)).map(band).collect()
}
