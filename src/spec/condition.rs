//! A secret with its names resolved.

use crate::net::{PlaceId, Tokens, Weights};

/// A set of markings. Whoever builds one bounds its depth, so recursion over it is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The weighted sum is at least `bound`. Terms are sorted by place, each place once, none zero.
    AtLeast {
        terms: Vec<(PlaceId, i64)>,
        bound: i64,
    },
    /// These tokens, and none elsewhere.
    Exactly(Weights),
    Not(Box<Condition>),
    /// True when empty.
    All(Vec<Condition>),
    /// False when empty.
    Any(Vec<Condition>),
}

impl Condition {
    /// The conjunction of `parts`, or the only part.
    pub fn all(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::All, |[only]| only)
    }

    /// The disjunction of `parts`, or the only part.
    pub fn any(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::Any, |[only]| only)
    }

    /// `tokens` has one count for each place of the net.
    pub fn holds(&self, tokens: &[Tokens]) -> bool {
        match self {
            Self::AtLeast { terms, bound } => {
                let term = |&(place, factor): &(PlaceId, i64)| i128::from(factor) * i128::from(tokens[place.index()]);
                terms.iter().map(term).fold(0, i128::saturating_add) >= i128::from(*bound)
            }
            Self::Exactly(marked) => {
                marked.iter().all(|&(place, count)| tokens[place.index()] == count)
                    && tokens.iter().filter(|&&count| count > 0).count() == marked.len()
            }
            Self::Not(inner) => !inner.holds(tokens),
            Self::All(parts) => parts.iter().all(|part| part.holds(tokens)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(tokens)),
        }
    }

    /// The places that it names, sorted.
    pub fn places(&self) -> Vec<PlaceId> {
        let mut places: Vec<PlaceId> = match self {
            Self::AtLeast { terms, .. } => terms.iter().map(|term| term.0).collect(),
            Self::Exactly(marked) => marked.iter().map(|entry| entry.0).collect(),
            Self::Not(inner) => inner.places(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::places).collect(),
        };
        places.sort_unstable();
        places.dedup();
        places
    }
}
