//! The closed classes of features, and their names in lexicon files.

use std::ops::BitOr;

/// Defines a small set of features, with a name for each constant.
macro_rules! features {
    ($(#[$doc:meta])* $Set:ident { $($CONSTANT:ident = $name:literal $bits:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $Set(u16);

        impl $Set {
            $(pub const $CONSTANT: Self = Self($bits);)*
            pub const NAMES: &[(&str, Self)] = &[$(($name, Self::$CONSTANT)),*];

            pub fn meets(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }
        }

        impl BitOr for $Set {
            type Output = Self;

            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }
    };
}

features! {
    /// Person, number and gender. For a finite verb, those of its subject.
    Agreement {
        FIRST_SINGULAR = "1sg" 1,
        SECOND_SINGULAR = "2sg" 2,
        MASCULINE = "masc" 4,
        FEMININE = "fem" 8,
        NEUTER = "neut" 16,
        GENERIC = "generic" 32,
        FIRST_PLURAL = "1pl" 64,
        SECOND_PLURAL = "2pl" 128,
        THIRD_PLURAL = "3pl" 256,
        THIRD_SINGULAR = "3sg" 4 | 8 | 16 | 32,
        OTHER = "non-3sg" 1 | 2 | 64 | 128 | 256,
        ANY = "any" 511,
    }
}

features! {
    Cases {
        NOMINATIVE = "nom" 1,
        ACCUSATIVE = "acc" 2,
        GENITIVE = "gen" 4,
    }
}

features! {
    /// What a verb's spelling can be.
    Forms {
        FINITE = "finite" 1,
        BASE = "base" 2,
        PARTICIPLE = "participle" 4,
        PROGRESSIVE = "ing" 8,
    }
}

features! {
    /// Where a word can stand, beyond what its category says.
    Traits {
        QUESTION = "question" 1,
        RELATIVE = "relative" 2,
        EXPLETIVE = "expletive" 4,
        MASS = "mass" 8,
        PLACE = "place" 16,
        DEGREE = "degree" 32,
        BEFORE_VERB = "before-verb" 64,
        AFTER_VERB = "after-verb" 128,
        AFTER_NOUN = "after-noun" 256,
        FRONTED = "fronted" 512,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Category {
    Noun,
    Name,
    Pronoun,
    Reflexive,
    Determiner,
    Adjective,
    Adverb,
    Negation,
    Preposition,
    Complementizer,
    Verb,
    Auxiliary,
    /// The `to` of infinitives.
    Infinitive,
}

impl Category {
    pub fn is_nominal(self) -> bool {
        matches!(self, Self::Noun | Self::Name | Self::Pronoun | Self::Reflexive)
    }

    pub fn is_verbal(self) -> bool {
        matches!(self, Self::Verb | Self::Auxiliary | Self::Infinitive)
    }
}
