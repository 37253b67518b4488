//! A grammar's rules, sorted by when and for which words they are posted.

use valenz_solver::Mask;

use super::Label;
use crate::conditions::{
    Condition, Conjunct, DEPENDENT, HEAD, Position, Rule, Set, Term, Tree, Var,
};
use crate::syntax::Syntax;

pub(crate) struct Plan {
    pub fragments: bool,
    /// By [`Tree`]: the roles or the fields, and then the root's label.
    pub labels: [Vec<LabelPlan>; 2],
    /// Their tests are all on the dependent's side.
    pub places: Vec<LabelPlan>,
    pub principles: Vec<Test>,
    /// For each role, the fields that it may land in.
    pub landing_fields: Vec<Mask>,
}

/// The conjuncts of one label's condition.
#[derive(Default)]
pub(crate) struct LabelPlan {
    pub repeats: bool,
    pub on_head: Vec<Test>,
    pub on_dependent: Vec<Test>,
    pub on_both: Vec<Test>,
    /// `d < h` is a conjunct.
    pub leftward: bool,
    /// `h < d` is a conjunct.
    pub rightward: bool,
}

pub(crate) struct Test {
    pub condition: Condition,
    /// The variable of its one word, or of the head if it has two.
    pub subject: Var,
    /// Whether it needs no tree, only the words' attributes and positions.
    pub local: bool,
}

impl Syntax {
    #[inline]
    pub fn plan(&self, fragments: bool) -> &Plan {
        self.plans.get(fragments, || Plan::of_some(self, fragments, true, &|_| true))
    }
}

impl Plan {
    /// A plan for the conjuncts that are kept, with or without the grammar's topology.
    pub fn of_some(
        syntax: &Syntax,
        fragments: bool,
        ordered: bool,
        is_kept: &dyn Fn(&Conjunct) -> bool,
    ) -> Self {
        let conditions = |rule: &Rule| {
            let kept = rule.conjuncts.iter().filter(|conjunct| is_kept(conjunct));
            kept.map(|conjunct| conjunct.condition.clone()).collect::<Vec<_>>()
        };
        let of_edge = |label: &Label| LabelPlan::of_edge(label.repeats, conditions(&label.rule));
        let conjunction = |rule| Condition::And(conditions(rule));
        let root = match fragments {
            true => LabelPlan::of_word([Condition::Or(vec![
                conjunction(&syntax.root),
                conjunction(&syntax.fragment),
            ])]),
            false => LabelPlan::of_word(conditions(&syntax.root)),
        };
        let roles = syntax.roles.iter().map(of_edge).chain([root]).collect();
        let mut plan = Self {
            fragments,
            labels: [roles, Vec::new()],
            places: Vec::new(),
            principles: syntax
                .principles
                .iter()
                .flat_map(conditions)
                .map(|c| Test::new(c).0)
                .collect(),
            landing_fields: vec![Mask::new(); syntax.roles.len() + 1],
        };
        if let Some(topology) = syntax.topology.as_ref().filter(|_| ordered) {
            let fields = topology.fields.iter().map(of_edge);
            plan.labels[Tree::Topology as usize] = fields.chain([LabelPlan::default()]).collect();
            let places = topology.places.iter();
            plan.places = places.map(|place| LabelPlan::of_word(conditions(&place.rule))).collect();
            for landing in &topology.landings {
                landing.roles.iter().for_each(|role| plan.landing_fields[role] |= &landing.fields);
            }
            plan.landing_fields[syntax.roles.len()].insert(topology.fields.len());
        }
        plan
    }

    #[inline]
    pub fn labels(&self, tree: Tree) -> &[LabelPlan] {
        &self.labels[tree as usize]
    }
}

/// Whether a condition speaks of fields, places or spans.
pub(crate) fn mentions_topology(condition: &Condition) -> bool {
    let mut mentions = Mentions::default();
    mentions.condition(condition);
    mentions.trees[Tree::Topology as usize]
}

impl LabelPlan {
    fn of_word(conditions: impl IntoIterator<Item = Condition>) -> Self {
        let on_dependent = conditions.into_iter().map(|c| Test::new(c).0).collect();
        Self { on_dependent, ..Self::default() }
    }

    fn of_edge(repeats: bool, conditions: Vec<Condition>) -> Self {
        use Position::Word;
        let mut plan = Self { repeats, ..Self::default() };
        for condition in conditions {
            match condition {
                Condition::Less(Word(DEPENDENT), Word(HEAD)) => plan.leftward = true,
                Condition::Less(Word(HEAD), Word(DEPENDENT)) => plan.rightward = true,
                condition => match Test::new(condition) {
                    (test, [true, true]) => plan.on_both.push(test),
                    (test, [false, true]) => plan.on_dependent.push(test),
                    (test, _) => plan.on_head.push(test),
                },
            }
        }
        plan
    }
}

impl Test {
    /// Also tells whether it mentions the head, and the dependent.
    fn new(condition: Condition) -> (Self, [bool; 2]) {
        let mut mentions = Mentions::default();
        mentions.condition(&condition);
        let subject = if mentions.words == [false, true] { DEPENDENT } else { HEAD };
        (Self { condition, subject, local: mentions.trees == [false; 2] }, mentions.words)
    }
}

#[derive(Default)]
struct Mentions {
    words: [bool; 2],
    trees: [bool; 2],
}

impl Mentions {
    fn word(&mut self, word: Var, tree: Option<Tree>) {
        if let Some(mentioned) = self.words.get_mut(word) {
            *mentioned = true;
        }
        tree.into_iter().for_each(|tree| self.trees[tree as usize] = true);
    }

    fn condition(&mut self, condition: &Condition) {
        use Condition::*;
        match condition {
            And(parts) | Or(parts) => parts.iter().for_each(|part| self.condition(part)),
            Not(inner) => self.condition(inner),
            Exists(_, set, body) => {
                self.set(set);
                self.condition(body);
            }
            Has(attr, _) => self.word(attr.word, None),
            Equal(a, b) | Match(a, b, _) => [a, b].iter().for_each(|x| self.word(x.word, None)),
            Labelled(tree, word, _) => self.word(*word, Some(*tree)),
            Placed(word, _) => self.word(*word, Some(Tree::Topology)),
            Less(a, b) | Same(a, b) => [a, b].iter().for_each(|position| self.position(position)),
            In(position, set) => {
                self.position(position);
                self.set(set);
            }
            Seq(sets) => sets.iter().for_each(|set| self.set(set)),
            Convex(set) | Empty(set) => self.set(set),
        }
    }

    fn position(&mut self, position: &Position) {
        match position {
            Position::Word(word) => self.word(*word, None),
            Position::Min(set) | Position::Max(set) => self.set(set),
        }
    }

    fn set(&mut self, set: &Set) {
        use Term::*;
        for term in set {
            match *term {
                Only(word) => self.word(word, None),
                Yield(tree, word)
                | Daughters(tree, word)
                | Mother(tree, word)
                | Label(tree, _, word) => {
                    self.word(word, Some(tree));
                }
                Words | Before(_) | After(_) => {}
            }
        }
    }
}
