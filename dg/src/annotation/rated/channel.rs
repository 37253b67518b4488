//! The export to Universal Dependencies as constraints between two trees.
//!
//! A function word is **inverted**: one of its dependents **gives** it an **heir**, which takes its
//! place and becomes its head. Any other word is its own heir. Each edge of the grammar is exported as
//! one edge: that of the head if the dependent gives, and otherwise that of the dependent's heir.

use valenz_solver::formula::Formula;
use valenz_solver::{IntVar, Mask, Space, int};

use crate::axioms::Model;
use crate::conditions::Tree;
use crate::grammar::link::Link;
use crate::search::best::Candidates;
use crate::search::best::scorer::{Pick, Source, Tie};

/// A candidate edge, from the head that it has unless it is lowered. The root's head is the number
/// of words.
#[derive(Clone, Copy)]
struct Hanging {
    head: usize,
    label: usize,
    regret: i64,
}

/// By word.
fn hangings(link: &Link, candidates: &Candidates) -> Vec<Vec<Hanging>> {
    let words = candidates.tags.len();
    let mut own = vec![Vec::new(); words + 1];
    for &(edge, regret) in &candidates.edges {
        own[edge.node].push(Hanging {
            head: edge.parent.unwrap_or(words),
            label: edge.label,
            regret,
        });
    }
    let with_lowered = |edges: &Vec<Hanging>| {
        let lowered = edges.iter().filter(|edge| link.lowered.contains(edge.label));
        let raised = lowered.flat_map(|&edge| {
            own[edge.head].iter().map(move |above| Hanging { head: above.head, ..edge })
        });
        edges.iter().copied().chain(raised).collect()
    };
    own[..words].iter().map(with_lowered).collect()
}

/// By head: the words that may hang from it, each with its least regret.
fn dependents(hangings: &[Vec<Hanging>]) -> Vec<Vec<(usize, i64)>> {
    let mut below = vec![Vec::<(usize, i64)>::new(); hangings.len() + 1];
    for (word, edges) in hangings.iter().enumerate() {
        for edge in edges {
            match below[edge.head].last_mut().filter(|last| last.0 == word) {
                Some((_, least)) => *least = edge.regret.min(*least),
                None => below[edge.head].push((word, edge.regret)),
            }
        }
    }
    below
}

/// A word that may be one end of an inheritance.
#[derive(Clone)]
struct Kin {
    word: usize,
    regret: i64,
    /// The roles that give the heir, and are exported with the label that this takes.
    roles: Mask,
}

/// By word: the heirs that it may have, each with its least regret.
fn heirs(link: &Link, hangings: &[Vec<Hanging>], frames: &[Mask]) -> Vec<Vec<Kin>> {
    let of_word = |(word, edges): (usize, &Vec<Hanging>)| {
        let mut heirs = vec![Kin { word, regret: 0, roles: Mask::new() }];
        let below_words = edges.iter().filter(|edge| edge.head < hangings.len());
        for edge in below_words.filter(|edge| link.givers[edge.label].intersects(&frames[word])) {
            let (regret, roles) = (edge.regret, &link.givers[edge.label] & &frames[word]);
            match heirs.iter_mut().find(|heir| heir.word == edge.head) {
                Some(heir) => {
                    (heir.regret, heir.roles) = (heir.regret.min(regret), &heir.roles | &roles)
                }
                None => heirs.push(Kin { word: edge.head, regret, roles }),
            }
        }
        heirs
    };
    hangings.iter().enumerate().map(of_word).collect()
}

/// Some roles, and the least regret among them.
#[derive(Clone, Default)]
struct Roles {
    all: Mask,
    least: i64,
}

impl Roles {
    fn add(&mut self, roles: &Mask, regret: i64) {
        if !roles.is_empty() {
            self.least = if self.all.is_empty() { regret } else { regret.min(self.least) };
            self.all |= roles;
        }
    }
}

/// The grammar's edges that may be exported as some candidate. A word takes its heir in one of the
/// roles of its `frames`, so no lapse makes a function word.
pub(super) fn sources(
    link: &Link,
    candidates: &Candidates,
    frames: &[Mask],
    relabelling: i64,
) -> Vec<Source> {
    let hangings = hangings(link, candidates);
    let (words, heirs) = (hangings.len(), heirs(link, &hangings, frames));
    let mut bequeathers = vec![Vec::new(); words + 1];
    bequeathers[words].push(Kin { word: words, regret: 0, roles: Mask::new() });
    for (word, heirs) in heirs.iter().enumerate() {
        heirs.iter().for_each(|heir| bequeathers[heir.word].push(Kin { word, ..heir.clone() }));
    }
    let (below, mut sources) = (dependents(&hangings), Vec::new());
    for (dependent, heirs) in heirs.iter().enumerate() {
        // By head, for proper roles and for the others.
        let mut found = vec![[(); 2].map(|()| Roles::default()); words + 1];
        let mut admit = |head: usize, relabelled: bool, roles: &Mask, regret: i64| {
            if regret <= candidates.margin {
                found[head][usize::from(relabelled)].add(roles, regret);
            }
        };
        // By exported head: the roles that hang beside their own.
        let mut beside = vec![Roles::default(); words + 1];
        for heir in heirs {
            for head in bequeathers[heir.word].iter().filter(|head| head.word != heir.word) {
                let regret = heir.regret.max(head.regret);
                admit(head.word, false, &head.roles, regret);
                admit(head.word, true, &link.inverted, regret + relabelling);
            }
            for edge in &hangings[heir.word] {
                for head in &bequeathers[edge.head] {
                    let regret = heir.regret.max(head.regret).max(edge.regret);
                    admit(head.word, false, &link.roles[edge.label], regret);
                    admit(head.word, true, &link.all_roles, regret + relabelling);
                }
                let raised = &link.raised & &link.roles[edge.label];
                beside[edge.head].add(&raised, heir.regret.max(edge.regret));
            }
        }
        let mut siblings = vec![Roles::default(); words];
        for (raised, below) in beside.iter().zip(&below).filter(|pair| !pair.0.all.is_empty()) {
            for &(sibling, least) in below {
                siblings[sibling].add(&raised.all, raised.least.max(least));
            }
        }
        for (raised, heads) in siblings.iter().zip(&bequeathers).filter(|p| !p.0.all.is_empty()) {
            for head in heads {
                admit(head.word, false, &raised.all, raised.least.max(head.regret));
            }
        }
        for (head, found) in found.into_iter().enumerate().filter(|&(head, _)| head != dependent) {
            let found =
                found.into_iter().zip([true, false]).filter(|found| !found.0.all.is_empty());
            sources.extend(found.map(|(Roles { all: roles, least: regret }, may_lapse)| Source {
                dependent,
                head,
                roles,
                regret,
                may_lapse,
            }));
        }
    }
    sources
}

/// The variables of the exported tree. An edge whose role is not exported with its label pays `relabelling`,
/// and its dependent has no lapse.
pub(super) fn post(
    link: &Link,
    model: &Model,
    space: &mut Space,
    candidates: &Candidates,
    relabelling: i32,
) -> Tie {
    let (graph, words) = (model.graph(Tree::Syntax), model.words.len());
    let (top, mut heads, mut labels) = (space.constant(words as i64), Vec::new(), Vec::new());
    for edges in candidates.by_word() {
        heads.push(space.int_in(&edges.iter().map(|e| e.0.parent.unwrap_or(words)).collect()));
        labels.push(space.int_in(&edges.iter().map(|e| e.0.label).collect()));
    }
    let has_label = |word: usize, some: &Mask| Formula::within(labels[word], some.clone());

    // base(w) = head(w) ∨ (label(w) ∈ lowered ∧ base(w) = head(head(w)))
    let mut bases = heads.clone();
    for word in (0..words).filter(|_| !link.lowered.is_empty()) {
        let above = chosen(space, &[&heads[..], &[top]].concat(), heads[word]);
        bases[word] = either(space, heads[word], above, has_label(word, &link.lowered)).0;
    }

    // heir(w) = w ∨ (label(w) ∈ functional ∧ heir(w) = base(w))
    let mut heirs = Vec::new();
    for (word, &base) in bases.iter().enumerate() {
        let itself = space.constant(word as i64);
        heirs.push(either(space, itself, base, has_label(word, &link.functional)).0);
    }
    heirs.push(top);

    let of_model =
        |roles: &Mask| roles.iter().map(|role| model.syntax.renumber(role)).collect::<Mask>();
    let [inverted, staying, raised] = [&link.inverted, &link.staying, &link.raised].map(of_model);
    let (mut exported, mut preferences) = (Vec::new(), Vec::new());
    for (word, (&mother, &role)) in graph.mothers.iter().zip(&graph.labels).enumerate() {
        let has_role = |roles: &Mask| Formula::within(role, roles.clone());
        // The word whose edge this one is exported as, and the head of that edge.
        let (edge, gives) = either(space, heirs[word], mother, has_role(&inverted));
        let own_head = chosen(space, &bases, heirs[word]);
        let head = chosen(space, &[own_head, heirs[word]], gives);
        let label = chosen(space, &labels, edge);
        let gives = Formula::within(gives, Mask::only(1));
        exported.push(edge);

        // heir(mother) = heir(head), and head = heir(mother) unless the word stays with its mother.
        // For a word that hangs beside its mother, the head of that heir stands in.
        let mut above = chosen(space, &heirs, mother);
        space.post(Formula::any([!gives.clone(), !Formula::equal(mother, above)]));
        if space.mask(role).intersects(&raised) {
            let beside = chosen(space, &[&heads[..], &[top]].concat(), above);
            above =
                either(space, above, beside, Formula::all([has_role(&raised), !gives.clone()])).0;
        }
        space.post(int::select(&heirs, head, above));
        let stays =
            Formula::all([has_role(&staying), !gives.clone(), Formula::equal(head, mother)]);
        space.post(Formula::any([Formula::equal(head, above), stays]));

        let by = |roles: &[Mask]| {
            let pair = |label| (Mask::only(label), of_model(&roles[label]));
            Formula::paired(label, role, space.mask(label).iter().map(pair).collect())
        };
        let is_proper = Formula::any([
            Formula::all([!gives.clone(), by(&link.roles)]),
            Formula::all([gives, by(&link.givers)]),
        ]);
        if i64::from(relabelling) <= candidates.margin {
            let pick = Pick::preferring(space, is_proper, relabelling);
            if let Some(lapse) = model.lapse(space, word) {
                space.post(Formula::any([pick.is(0), Formula::within(lapse, Mask::only(0))]));
            }
            preferences.push(pick);
        } else {
            space.post(is_proper);
        }
    }
    let origins: Vec<_> = (0..words).map(|_| space.int_in(&Mask::below(words))).collect();
    space.post(int::inverse((&exported, 0), (&origins, 0)));
    Tie { heads, labels, tags: Vec::new(), preferences }
}

/// A variable that is `usual`, or `other` if the formula allows that; and the number of the one that it is.
fn either(space: &mut Space, usual: IntVar, other: IntVar, allowed: Formula) -> (IntVar, IntVar) {
    let index = space.int_in(&Mask::below(2));
    space.post(Formula::any([Formula::within(index, Mask::only(0)), allowed]));
    (chosen(space, &[usual, other], index), index)
}

/// `⟨options⟩[index]`
fn chosen(space: &mut Space, options: &[IntVar], index: IntVar) -> IntVar {
    let indices = &space.mask(index) & &Mask::below(options.len());
    let first = options[indices.iter().next().unwrap_or(0)];
    if space.is_fixed(index) && !indices.is_empty() {
        return first;
    }
    // The propagator need not watch an option that cannot be chosen.
    let option = |(i, &option): (usize, &IntVar)| if indices.contains(i) { option } else { first };
    let options: Vec<_> = options.iter().enumerate().map(option).collect();
    let values = indices.iter().fold(Mask::new(), |all, i| &all | &space.mask(options[i]));
    let variable = space.int_in(&values);
    space.post(int::select(&options, index, variable));
    variable
}
