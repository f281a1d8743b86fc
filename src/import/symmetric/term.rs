//! Well-typed terms, and their values under a binding of the variables.

use std::cmp::Ordering;
use std::rc::Rc;

use super::MAX_TRIALS;
use super::sorts::Colour;
use crate::base::{Budget, Diagnostic, Failure, Interrupt, Span};
use crate::net::{MAX_TOKENS, Tokens};

/// A colour, an integer, or a truth value as 0 or 1.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Scalar {
    Constant(i64),
    Variable(usize),
    /// Each component with the size of its sort.
    Tuple(Vec<(Scalar, i64)>),
    /// The colour `steps` further round a cycle of `size`.
    Shift {
        colour: Box<Scalar>,
        steps: i64,
        size: i64,
    },
    /// The element of a partition that holds the colour.
    Class(Box<Scalar>, Rc<[Colour]>),
    Not(Box<Scalar>),
    And(Vec<Scalar>),
    Or(Vec<Scalar>),
    /// Whether the first compares to the second in this way.
    Is(Box<[Scalar; 2]>, Ordering),
    Arithmetic(Box<[Scalar; 2]>, Operation),
    /// Whether the colour is one of these, which are sorted.
    Among(Box<Scalar>, Rc<[Colour]>),
    Cardinality(Box<Bag>),
    CountOf(Box<(Bag, Scalar)>),
    Contains(Box<[Bag; 2]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operation {
    /// Tools round negative quotients in different ways, so those have no value here.
    fn apply(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => (a >= 0 && b > 0).then(|| a / b),
            Self::Remainder => (a >= 0 && b > 0).then(|| a % b),
        }
    }
}

/// A multiset of colours.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Bag {
    One(Scalar),
    /// One of each colour of a sort of this size.
    All(i64),
    Sum(Vec<Bag>),
    Difference(Box<[Bag; 2]>),
    Scaled(Box<(Scalar, Bag)>),
    /// Every tuple of the components' colours, each component with the size of its sort.
    Product(Vec<(Bag, i64)>),
}

impl Bag {
    /// A bound on its distinct colours, and on the entries that computing it holds at once.
    pub fn width(&self) -> u64 {
        match self {
            Self::One(_) => 1,
            Self::All(size) => size.unsigned_abs(),
            Self::Sum(parts) => parts.iter().map(Self::width).fold(0, u64::saturating_add),
            Self::Difference(pair) => pair[0].width().max(pair[1].width()),
            Self::Scaled(scaled) => scaled.1.width(),
            Self::Product(parts) => parts.iter().map(|part| part.0.width().max(1)).fold(1, u64::saturating_mul),
        }
    }
}

/// Sorted by colour, each colour once, and no count zero.
pub type Counts = Vec<(Colour, Tokens)>;

/// Why a term has no value.
pub enum Fault {
    /// It depends on a variable that is not bound yet.
    Unbound,
    Invalid(&'static str),
    TooManyTrials,
    Interrupted(Interrupt),
}

impl Fault {
    pub fn at(self, span: Span) -> Failure {
        let message = match self {
            Self::Unbound => "this term cannot use a variable",
            Self::Invalid(message) => message,
            Self::TooManyTrials => {
                let message = format!("this guard is not settled after the limit of {MAX_TRIALS} trials");
                return Diagnostic::error("too-large", message).at(span, "too many bindings to try").into();
            }
            Self::Interrupted(interrupt) => return interrupt.into(),
        };
        Diagnostic::error("invalid-term", message).at(span, "in this term").into()
    }
}

const TOO_MANY: Fault = Fault::Invalid("a count of tokens is past the limit of 10^12");
const _: () = assert!(MAX_TOKENS == 10_u64.pow(12));

/// Values for some of the variables.
pub struct Binding<'a> {
    pub colours: Vec<Option<Colour>>,
    /// Set when a difference takes away more than there is, which leaves none.
    pub overdrawn: bool,
    pub budget: &'a Budget,
}

impl Binding<'_> {
    pub fn scalar(&mut self, term: &Scalar) -> Result<i64, Fault> {
        Ok(match term {
            Scalar::Constant(value) => *value,
            Scalar::Variable(variable) => self.colours[*variable].ok_or(Fault::Unbound)?,
            Scalar::Tuple(parts) => {
                parts.iter().try_fold(0, |high, (part, size)| Ok(high * size + self.scalar(part)?))?
            }
            Scalar::Shift { colour, steps, size } => (self.scalar(colour)? + steps).rem_euclid(*size),
            Scalar::Class(colour, classes) => classes[self.scalar(colour)? as usize],
            Scalar::Not(inner) => 1 - self.scalar(inner)?,
            Scalar::And(parts) => self.junction(parts, 0)?,
            Scalar::Or(parts) => self.junction(parts, 1)?,
            Scalar::Is(pair, ordering) => i64::from(self.scalar(&pair[0])?.cmp(&self.scalar(&pair[1])?) == *ordering),
            Scalar::Arithmetic(pair, operation) => operation
                .apply(self.scalar(&pair[0])?, self.scalar(&pair[1])?)
                .ok_or(Fault::Invalid("this arithmetic overflows, or divides by zero or with a negative number"))?,
            Scalar::Among(colour, colours) => i64::from(self.is_among(colour, colours)?),
            Scalar::Cardinality(bag) => self.bag(bag)?.iter().try_fold(0, |sum, entry| add(sum, entry.1))? as i64,
            Scalar::CountOf(pair) => count_of(&self.bag(&pair.0)?, self.scalar(&pair.1)?) as i64,
            Scalar::Contains(pair) => {
                let (whole, part) = (self.bag(&pair[0])?, self.bag(&pair[1])?);
                i64::from(part.iter().all(|&(colour, count)| count_of(&whole, colour) >= count))
            }
        })
    }

    /// Tuples that begin alike are numbered in a row, so the first components may already settle it.
    fn is_among(&mut self, colour: &Scalar, colours: &[Colour]) -> Result<bool, Fault> {
        let Scalar::Tuple(parts) = colour else { return Ok(colours.binary_search(&self.scalar(colour)?).is_ok()) };
        let (mut first, mut count) = (0, parts.iter().map(|part| part.1).product::<i64>());
        for (part, size) in parts {
            count /= size;
            first += self.scalar(part)? * count;
            if colours.get(colours.partition_point(|&colour| colour < first)).is_none_or(|&next| next >= first + count)
            {
                return Ok(false);
            }
        }
        Ok(!colours.is_empty())
    }

    /// One part with the `decisive` value settles it, even while others are unbound.
    fn junction(&mut self, parts: &[Scalar], decisive: i64) -> Result<i64, Fault> {
        let mut otherwise = Ok(1 - decisive);
        for part in parts {
            match self.scalar(part) {
                Ok(value) if value == decisive => return Ok(decisive),
                Ok(_) => {}
                Err(fault) => otherwise = otherwise.and(Err(fault)),
            }
        }
        otherwise
    }

    pub fn bag(&mut self, term: &Bag) -> Result<Counts, Fault> {
        let mut counts = match term {
            Bag::One(colour) => return Ok(vec![(self.scalar(colour)?, 1)]),
            Bag::All(size) => {
                self.reserve(*size as usize)?;
                (0..*size).map(|colour| (colour, 1)).collect()
            }
            Bag::Sum(parts) => {
                let mut entries = Vec::new();
                for part in parts {
                    entries.extend(self.bag(part)?);
                }
                entries.sort_by_key(|entry| entry.0);
                let total = |run: &[(Colour, Tokens)]| run.iter().try_fold(0, |sum, entry| add(sum, entry.1));
                entries.chunk_by(|a, b| a.0 == b.0).map(|run| Ok((run[0].0, total(run)?))).collect::<Result<_, _>>()?
            }
            Bag::Difference(pair) => {
                let (whole, part) = (self.bag(&pair[0])?, self.bag(&pair[1])?);
                self.overdrawn |= part.iter().any(|&(colour, count)| count_of(&whole, colour) < count);
                whole.iter().map(|&(colour, count)| (colour, count.saturating_sub(count_of(&part, colour)))).collect()
            }
            Bag::Scaled(scaled) => {
                let factor = Tokens::try_from(self.scalar(&scaled.0)?)
                    .map_err(|_| Fault::Invalid("a count of tokens cannot be negative"))?;
                let mut counts = self.bag(&scaled.1)?;
                for entry in &mut counts {
                    entry.1 = multiply(entry.1, factor)?;
                }
                counts
            }
            Bag::Product(parts) => {
                parts.iter().try_fold(vec![(0, 1)], |high, (part, size)| self.extend_tuples(&high, part, *size))?
            }
        };
        counts.retain(|entry| entry.1 > 0);
        Ok(counts)
    }

    fn extend_tuples(&mut self, high: &Counts, part: &Bag, size: i64) -> Result<Counts, Fault> {
        let low = self.bag(part)?;
        self.reserve(high.len() * low.len())?;
        let pairs = high.iter().flat_map(|high| low.iter().map(move |low| (high, low)));
        pairs.map(|(high, low)| Ok((high.0 * size + low.0, multiply(high.1, low.1)?))).collect()
    }

    fn reserve(&self, entries: usize) -> Result<(), Fault> {
        self.budget.reserve(entries * size_of::<(Colour, Tokens)>()).map_err(Fault::Interrupted)
    }
}

fn count_of(counts: &Counts, colour: Colour) -> Tokens {
    counts.binary_search_by_key(&colour, |entry| entry.0).map_or(0, |at| counts[at].1)
}

fn add(a: Tokens, b: Tokens) -> Result<Tokens, Fault> {
    Some(a + b).filter(|&sum| sum <= MAX_TOKENS).ok_or(TOO_MANY)
}

fn multiply(a: Tokens, b: Tokens) -> Result<Tokens, Fault> {
    a.checked_mul(b).filter(|&product| product <= MAX_TOKENS).ok_or(TOO_MANY)
}
