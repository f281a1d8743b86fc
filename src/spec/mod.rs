//! The question put to a net: what the observer sees, and what is secret.

mod condition;
mod labelling;

use crate::base::Span;
use crate::net::Net;
pub use condition::Condition;
pub use labelling::{LabelId, Labelling};

/// A condition on markings, with the words it was given in.
#[derive(Clone, Debug)]
pub struct Secret {
    pub condition: Condition,
    /// In the secret language, as people should read it.
    pub text: String,
    pub span: Span,
}

/// All that a verdict depends on, apart from the notion.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub net: &'a Net,
    pub labelling: &'a Labelling,
    pub secret: &'a Condition,
}
