//! From a graph of markings to a verdict.

mod answer;
mod notion;

pub use answer::*;
pub use notion::{Engine, Notion};
