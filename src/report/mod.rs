//! From answers to people and programs.
