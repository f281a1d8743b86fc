//! Tells whether a Petri net keeps a secret.

mod base;
mod cli;
mod explore;
mod import;
mod net;
mod opacity;
mod report;
mod spec;
