//! How large a spec may be. Each limit lies far above any real protocol.

/// The size of one file.
pub const MAX_BYTES: usize = 2 << 20;
/// Maps and lists inside one another.
pub const MAX_DEPTH: usize = 32;
/// Values in one file, with aliases expanded.
pub const MAX_NODES: usize = 200_000;
/// Files that one model is made of.
pub const MAX_FILES: usize = 16;
/// One message on the wire.
pub const MAX_MESSAGE_LEN: usize = 4096;
