//! From bytes to a net and what its file says about labels and secrets.

mod decode;
mod errors;
mod input;
mod limits;
mod xml;

/// The help for a file that holds no net.
const FORMATS: &str = "petriveil reads PNML, PIPE's XML, TINA's .net and .ndr, and contest archives";
