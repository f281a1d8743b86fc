//! Gathers a file's errors, so that the user sees them all at once.

use super::limits::MAX_ERRORS;
use crate::base::{Budget, Diagnostic, Failure, Span, did_you_mean};

pub struct Errors<'a> {
    found: Vec<Diagnostic>,
    budget: &'a Budget,
}

impl<'a> Errors<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { found: Vec::new(), budget }
    }

    pub fn push(&mut self, error: Diagnostic) {
        if self.found.len() < MAX_ERRORS {
            self.found.push(error);
        }
    }

    /// The value, or `None` once its error is noted.
    pub fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Like [`Errors::note`], but an interrupt ends the reading.
    pub fn absorb<T>(&mut self, result: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match result {
            Err(Failure::Invalid(errors)) => {
                errors.into_iter().for_each(|error| self.push(error));
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// Adds the errors noted so far to the `failure` that ended the reading.
    pub fn join(self, failure: Failure) -> Failure {
        match failure {
            Failure::Invalid(last) => Failure::Invalid(self.found.into_iter().chain(last).collect()),
            interrupted => interrupted,
        }
    }

    /// Fails when reading should stop: there are errors enough, or the budget is spent.
    pub fn proceed(&mut self) -> Result<(), Failure> {
        if self.found.len() >= MAX_ERRORS { self.finish() } else { Ok(self.budget.check()?) }
    }

    /// Fails if there was any error, with all of them in the order of the file.
    pub fn finish(&mut self) -> Result<(), Failure> {
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_key(|error| error.labels.first().map(|(span, _)| span.bytes().start));
        if found.len() >= MAX_ERRORS {
            found.push(Diagnostic::error("too-many-errors", format!("reading stopped after {MAX_ERRORS} errors")));
        }
        if found.is_empty() { Ok(()) } else { Err(Failure::Invalid(found)) }
    }
}

/// The user's text in backquotes, cut to a length that fits a message.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// Suggests one of `count` known ids. Each suggestion goes through them all, and so large a net was not typed.
pub fn suggest<'a>(typed: &str, count: usize, known: impl Iterator<Item = &'a str>) -> Option<String> {
    const MOST: usize = 20_000;
    if count <= MOST { did_you_mean(typed, known) } else { None }
}

pub fn duplicate_id(id: &str, first: Span, second: Span) -> Diagnostic {
    Diagnostic::error("duplicate-id", format!("two nodes have the id {}", quote(id)))
        .at(second, "the second")
        .at(first, "the first")
        .help("give one of them another id, also in its arcs")
}
