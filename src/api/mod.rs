//! The library's public face. Its types wrap the inner ones, so that those stay free to change.

mod error;
mod model;

pub use error::{Diagnostic, Error};
pub use model::Model;
