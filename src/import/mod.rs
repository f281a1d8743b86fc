//! From bytes to a net and what its file says about labels and secrets.
