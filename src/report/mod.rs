//! From answers to people and programs.

pub mod brief;
mod envelope;
pub mod escape;
mod excerpt;
pub mod explain;
pub mod inventory;
pub mod json;
mod leak;
pub mod page;
pub mod picture;
pub mod pnml;
pub mod repair;
mod rows;
mod screen;
pub mod stop;
mod subject;
pub mod verdict;
pub mod wording;

pub use envelope::{Envelope, position};
pub use leak::Leak;
pub use screen::{Screen, Style, Tone};
pub use subject::Subject;
