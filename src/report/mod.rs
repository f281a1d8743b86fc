//! From answers to people and programs.

pub mod picture;
pub mod wording;
