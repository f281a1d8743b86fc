//! From answers to people and programs.

pub mod page;
pub mod picture;
pub mod wording;
