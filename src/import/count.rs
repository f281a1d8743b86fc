//! Token counts, weights and other numbers.

use super::errors::quote;
use crate::base::{Diagnostic, Span};
use crate::net::{MAX_TOKENS, Tokens};

/// Why a text is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadCount {
    NotWhole,
    TooLarge,
}

impl BadCount {
    /// `what` is the kind of count, such as "weight".
    pub fn explain(self, what: &str, text: &str, span: Span) -> Diagnostic {
        match self {
            Self::NotWhole => Diagnostic::error("bad-count", format!("{} is not a valid {what}", quote(text)))
                .at(span, "expected a whole number, 0 or more"),
            Self::TooLarge => Diagnostic::error("too-large", format!("the {what} {} is too large", quote(text)))
                .at(span, format!("the limit is {MAX_TOKENS}")),
        }
    }
}

/// Reads `3`, `+3`, `003` or `3.0`, but not `3.000`, which is three thousand to many.
pub fn parse(text: &str) -> Result<Tokens, BadCount> {
    let digits = text.strip_prefix('+').unwrap_or(text);
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(BadCount::NotWhole);
    }
    within_limit(digits.parse().ok())
}

/// `None` stands for an overflow.
pub fn within_limit(count: Option<Tokens>) -> Result<Tokens, BadCount> {
    count.filter(|&count| count <= MAX_TOKENS).ok_or(BadCount::TooLarge)
}

/// A coordinate on a canvas. Some editors write the decimal comma of their user's locale.
pub fn coordinate(text: &str) -> Option<f64> {
    // No canvas is this large, and sums of such coordinates stay finite.
    const FARTHEST: f64 = 1e9;
    let number: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?;
    (number.abs() <= FARTHEST).then_some(number)
}

pub fn zero_weight(span: Span) -> Diagnostic {
    Diagnostic::error("bad-count", "an arc has the weight 0")
        .at(span, "expected 1 or more")
        .help("remove the arc, or give it a weight")
}
