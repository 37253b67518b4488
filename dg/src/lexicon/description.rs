//! What a description means: a list of frames, multiplied out when first needed.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;
use valenz_solver::Mask;

use crate::syntax::Entry;

/// One alternative of a description: an entry that may leave attributes unmentioned.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The values of the attributes that are mentioned.
    pub values: SmallVec<[(usize, Mask); 1]>,
    pub required: Mask,
    pub optional: Mask,
    pub forbidden: Mask,
}

impl Frame {
    pub fn with(attribute: usize, values: Mask) -> Self {
        Self { values: [(attribute, values)].into(), ..Self::default() }
    }

    /// What both say, unless they contradict each other.
    pub fn and(&self, other: &Self) -> Option<Self> {
        let clashes = |(attribute, values): &(usize, Mask)| {
            self.values.iter().any(|(own, allowed)| own == attribute && !allowed.intersects(values))
        };
        if other.values.iter().any(clashes)
            || self.required.intersects(&other.forbidden)
            || self.forbidden.intersects(&other.required)
        {
            return None;
        }
        let mut values = SmallVec::<[_; 1]>::with_capacity(self.values.len() + other.values.len());
        values.extend(self.values.iter().cloned());
        for (attribute, allowed) in &other.values {
            match values.binary_search_by_key(attribute, |&(own, _)| own) {
                Ok(at) => values[at].1 &= allowed,
                Err(at) => values.insert(at, (*attribute, allowed.clone())),
            }
        }
        Some(Self {
            values,
            required: &self.required | &other.required,
            optional: &self.optional | &other.optional,
            forbidden: &self.forbidden | &other.forbidden,
        })
    }

    /// Fills in the defaults.
    pub fn into_entry(self, lemma: &Arc<str>, defaults: &[Mask]) -> Entry {
        let mut values = defaults.to_vec();
        for (attribute, allowed) in self.values {
            values[attribute] = allowed;
        }
        let permitted = &self.required | &(&self.optional - &self.forbidden);
        Entry { lemma: lemma.clone(), values, required: self.required, permitted }
    }

    /// The frame that says all that an entry says.
    pub fn of_entry(entry: &Entry) -> Self {
        Self {
            values: entry.values.iter().cloned().enumerate().collect(),
            required: entry.required.clone(),
            optional: entry.permitted.clone(),
            forbidden: Mask::new(),
        }
    }
}

/// Each consistent combination of a frame from either side.
pub fn combinations<'a>(left: &'a [Frame], right: &'a [Frame]) -> impl Iterator<Item = Frame> {
    left.iter().flat_map(move |one| right.iter().filter_map(|other| one.and(other)))
}

/// The number of a description.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Description(u32);

impl Description {
    /// The description that says nothing.
    pub const ANYTHING: Self = Self(0);
}

pub enum Expression {
    Frame(Frame),
    Stored(Description),
    All(Vec<Expression>),
    Any(Vec<Expression>),
}

struct Stored {
    expression: Expression,
    /// At least the number of frames.
    bound: usize,
    frames: OnceLock<Vec<Frame>>,
}

pub struct Descriptions(Vec<Stored>);

impl Descriptions {
    pub fn new() -> Self {
        let mut descriptions = Self(Vec::new());
        descriptions.add(Expression::All(Vec::new()));
        descriptions
    }

    pub fn add(&mut self, expression: Expression) -> Description {
        let bound = self.bound_of(&expression);
        self.0.push(Stored { expression, bound, frames: OnceLock::new() });
        Description(self.0.len() as u32 - 1)
    }

    pub fn frames(&self, description: Description) -> &[Frame] {
        let Stored { expression, frames, .. } = &self.0[description.0 as usize];
        frames.get_or_init(|| self.expand(expression, usize::MAX).unwrap_or_default())
    }

    /// At least the number of frames, and exactly that after [`Self::expand_now`].
    pub fn bound(&self, description: Description) -> usize {
        self.0[description.0 as usize].bound
    }

    pub fn is_expanded(&self, description: Description) -> bool {
        self.0[description.0 as usize].frames.get().is_some()
    }

    /// Multiplies a description out and returns its size, unless a step exceeds `most` frames.
    pub fn expand_now(&mut self, description: Description, most: usize) -> Option<usize> {
        let number = description.0 as usize;
        let frames = match self.0[number].frames.take() {
            Some(frames) => frames,
            None => self.expand(&self.0[number].expression, most)?,
        };
        let stored = &mut self.0[number];
        stored.bound = frames.len();
        stored.frames = frames.into();
        Some(stored.bound)
    }

    fn bound_of(&self, expression: &Expression) -> usize {
        let bound = |part| self.bound_of(part);
        match expression {
            Expression::Frame(_) => 1,
            Expression::Stored(description) => self.bound(*description),
            // An empty factor does not keep the others from being multiplied.
            Expression::All(parts) => {
                parts.iter().fold(1, |all, part| all.saturating_mul(bound(part).max(1)))
            }
            Expression::Any(parts) => parts.iter().map(bound).fold(0, usize::saturating_add),
        }
    }

    fn expand(&self, expression: &Expression, most: usize) -> Option<Vec<Frame>> {
        let mut frames = Vec::new();
        match expression {
            Expression::Frame(frame) => frames.push(frame.clone()),
            Expression::Stored(description) => frames.extend_from_slice(self.frames(*description)),
            Expression::Any(parts) => {
                for part in parts {
                    frames.extend(self.expand(part, most.checked_sub(frames.len())?)?);
                }
            }
            Expression::All(parts) => {
                frames.push(Frame::default());
                for part in parts {
                    let expanded;
                    let factor = match part {
                        Expression::Frame(frame) => std::slice::from_ref(frame),
                        Expression::Stored(description) => self.frames(*description),
                        _ => {
                            expanded = self.expand(part, most)?;
                            &expanded
                        }
                    };
                    frames = combinations(&frames, factor).take(most.saturating_add(1)).collect();
                    if frames.len() > most {
                        break;
                    }
                }
            }
        }
        (frames.len() <= most).then_some(frames)
    }
}
