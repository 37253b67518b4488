//! A grammar's rules, compiled, and sorted by the words that they speak of.

use valenz_solver::Mask;

use super::criterion::Compiler;
use super::{Criterion, Label, Syntax};
use crate::conditions::{Condition, DEPENDENT, HEAD, Position, Rule, TREES, Tree};

/// A criterion about one word speaks of it as [`HEAD`].
pub(crate) struct Plan {
    pub fragments: bool,
    /// By [`Tree`]: the roles or the fields, and then the root's label.
    pub labels: [Vec<LabelPlan>; 2],
    pub places: Vec<Criterion>,
    pub principles: Criterion,
    /// By landing.
    pub barriers: Vec<Option<Criterion>>,
    /// For each role, the fields that it may land in.
    pub landing_fields: Vec<Mask>,
    pub properties: Vec<Criterion>,
    /// The properties that a word's entry and position do not settle.
    pub unsettled: Vec<usize>,
}

/// The conjuncts of one label's condition.
#[derive(Default)]
pub(crate) struct LabelPlan {
    pub repeats: bool,
    pub on_head: Criterion,
    pub on_dependent: Criterion,
    pub on_both: Criterion,
    /// `d < h` is a conjunct.
    pub leftward: bool,
    /// `h < d` is a conjunct.
    pub rightward: bool,
}

impl Syntax {
    #[inline]
    pub fn plan(&self, fragments: bool) -> &Plan {
        self.plans[usize::from(fragments)].get_or_init(|| Plan::new(self, fragments))
    }
}

impl Plan {
    fn new(syntax: &Syntax, fragments: bool) -> Self {
        let mut compiler = Compiler::new();
        let mut roles: Vec<_> = syntax.roles.iter().map(|role| compiler.edge(role)).collect();
        let roots = [Some(&syntax.root), fragments.then_some(&syntax.fragment)].into_iter();
        let roots = roots.flatten().map(|rule| (compiler.word([rule]), Mask::only(HEAD))).collect();
        let on_dependent = compiler.join(false, roots).0;
        roles.push(LabelPlan { on_dependent, ..LabelPlan::default() });
        let mut plan = Self {
            fragments,
            labels: [roles, Vec::new()],
            places: Vec::new(),
            principles: compiler.word(&syntax.principles),
            barriers: Vec::new(),
            landing_fields: vec![Mask::new(); syntax.roles.len() + 1],
            properties: Vec::new(),
            unsettled: Vec::new(),
        };
        if let Some(topology) = &syntax.topology {
            let fields = topology.fields.iter().map(|field| compiler.edge(field));
            plan.labels[Tree::Topology as usize] = fields.chain([LabelPlan::default()]).collect();
            plan.places =
                topology.places.iter().map(|place| compiler.word([&place.rule])).collect();
            for landing in &topology.landings {
                plan.barriers.push(landing.barrier.as_ref().map(|rule| compiler.word([rule])));
                landing.roles.iter().for_each(|role| plan.landing_fields[role] |= &landing.fields);
            }
            plan.landing_fields[syntax.roles.len()].insert(topology.fields.len());
        }
        plan.properties = compiler.into_properties();
        for (number, property) in plan.properties.iter().enumerate() {
            if !property.is_settled(&plan.unsettled) {
                plan.unsettled.push(number);
            }
        }
        plan
    }

    /// Those that it has rules for.
    #[inline]
    pub fn trees(&self) -> &'static [Tree] {
        &TREES[..if self.places.is_empty() { 1 } else { 2 }]
    }

    #[inline]
    pub fn labels(&self, tree: Tree) -> &[LabelPlan] {
        &self.labels[tree as usize]
    }
}

impl Compiler {
    fn word<'r>(&mut self, rules: impl IntoIterator<Item = &'r Rule>) -> Criterion {
        let all = rules.into_iter().flat_map(|rule| &rule.conjuncts);
        let parts = all.map(|conjunct| self.compile(&conjunct.condition)).collect();
        self.join(true, parts).0
    }

    fn edge(&mut self, label: &Label) -> LabelPlan {
        use Position::Word;
        let mut plan = LabelPlan { repeats: label.repeats, ..LabelPlan::default() };
        let mut parts = [Vec::new(), Vec::new(), Vec::new()];
        for conjunct in &label.rule.conjuncts {
            match &conjunct.condition {
                Condition::Less(Word(DEPENDENT), Word(HEAD)) => plan.leftward = true,
                Condition::Less(Word(HEAD), Word(DEPENDENT)) => plan.rightward = true,
                condition => {
                    let (criterion, free) = self.compile(condition);
                    let ends = if free.contains(DEPENDENT) { free.len() } else { 0 };
                    parts[ends].push((criterion, free));
                }
            }
        }
        [plan.on_head, plan.on_dependent, plan.on_both] =
            parts.map(|parts| self.join(true, parts).0);
        plan.on_dependent.rename(&|_| HEAD);
        plan
    }
}
