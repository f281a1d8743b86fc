//! The library's public face. Its types wrap the inner ones, so that those stay free to change.

mod answer;
mod error;
mod model;
mod question;

pub use answer::{Answer, Verdict, Witness};
pub use error::{Diagnostic, Error};
pub use model::Model;
pub use question::Question;
