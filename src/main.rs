//! The `petriveil` command.

fn main() {}
