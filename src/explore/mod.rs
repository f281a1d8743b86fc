//! From a net to a graph of its markings.

mod stop;

pub use stop::{Pump, Stop};
