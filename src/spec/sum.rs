//! Linear sums over places, in arithmetic that refuses to overflow.

use super::Condition;
use crate::net::PlaceId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtLeast,
    AtMost,
    More,
    Less,
    Equal,
    Unequal,
}

/// A constant plus places with factors. Operations give `None` past [`Sum::LARGEST`].
#[derive(Clone, Debug, Default)]
pub struct Sum {
    terms: Vec<(PlaceId, i64)>,
    constant: i64,
}

impl Sum {
    /// Keeps the value of any sum, on any marking, within 128 bits.
    pub const LARGEST: i64 = 1_000_000_000_000_000;

    pub fn constant(constant: i64) -> Option<Self> {
        Some(Self { terms: Vec::new(), constant: bounded(constant)? })
    }

    pub fn of(places: &[PlaceId]) -> Self {
        Self { terms: places.iter().map(|&place| (place, 1)).collect(), constant: 0 }
    }

    /// Its value, if it names no place.
    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn plus(mut self, other: Self) -> Option<Self> {
        self.terms.extend(other.terms);
        Some(Self { constant: bounded(self.constant + other.constant)?, ..self })
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.times(-1)?)
    }

    pub fn times(mut self, factor: i64) -> Option<Self> {
        for value in self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.constant]) {
            *value = bounded(value.checked_mul(factor)?)?;
        }
        Some(self)
    }

    pub fn compare(self, comparison: Comparison, other: Self) -> Option<Condition> {
        match comparison {
            Comparison::AtLeast => self.at_least(other, 0),
            Comparison::More => self.at_least(other, 1),
            Comparison::AtMost => other.at_least(self, 0),
            Comparison::Less => other.at_least(self, 1),
            Comparison::Equal => {
                Some(Condition::All(vec![self.clone().at_least(other.clone(), 0)?, other.at_least(self, 0)?]))
            }
            Comparison::Unequal => Some(Condition::Not(Box::new(self.compare(Comparison::Equal, other)?))),
        }
    }

    /// The condition `self >= other + margin`, for a margin of 0 or 1.
    fn at_least(self, other: Self, margin: i64) -> Option<Condition> {
        let Self { mut terms, constant } = self.minus(other)?;
        terms.sort_unstable();
        let mut merged = Vec::new();
        for run in terms.chunk_by(|a, b| a.0 == b.0) {
            let total: i128 = run.iter().map(|term| i128::from(term.1)).sum();
            if total != 0 {
                merged.push((run[0].0, bounded(total.try_into().ok()?)?));
            }
        }
        Some(Condition::AtLeast { terms: merged, bound: bounded(margin - constant)? })
    }
}

fn bounded(value: i64) -> Option<i64> {
    (-Sum::LARGEST..=Sum::LARGEST).contains(&value).then_some(value)
}
