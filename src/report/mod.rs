//! From answers to people and programs.

pub mod wording;
