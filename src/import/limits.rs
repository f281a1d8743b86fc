//! The stated limits on input, all far above real use. `docs/formats.md` lists them.

/// The most bytes in one file or archive member, before and after decoding. Offsets then fit 32 bits.
pub const MAX_FILE_BYTES: u64 = 2 << 30;

/// The most bytes that one gzip stream may unpack to.
pub const MAX_UNPACKED_BYTES: u64 = 8 << 30;

/// How many times its packed size a gzip stream may grow, once past [`FREE_UNPACKED_BYTES`].
/// Only one short pattern, repeated, packs this well.
pub const MAX_UNPACK_RATIO: u64 = 400;
pub const FREE_UNPACKED_BYTES: u64 = 64 << 20;

/// How deep XML elements may nest.
pub const MAX_DEPTH: usize = 1000;

/// The most pairs of transitions that priorities may relate, directly or through others.
pub const MAX_PRIORITY_PAIRS: usize = 10_000_000;

/// Reading stops after this many errors.
pub const MAX_ERRORS: usize = 50;
