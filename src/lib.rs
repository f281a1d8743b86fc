//! Tells whether a Petri net keeps a secret.

mod api;
mod base;
// The binary's entry point. It is no part of the library's interface, and may change in any release.
#[doc(hidden)]
pub mod cli;
mod explore;
mod import;
mod net;
mod opacity;
mod report;
mod spec;

pub use api::{Diagnostic, Error, Model};
pub use base::{Limits, Phase, Progress};
pub use opacity::Notion;
