//! Joins the interpreter to the runtime, so that any YAML model works with no generated code.
//!
//! It serves lcdwire's command line and emulator, and is not a stable interface.
#![doc(hidden)]

pub mod conversations;
pub mod drive;
pub mod framing;
pub mod paint;
pub mod scan;
pub mod screens;
pub mod vectors;

use lcdwire_codegen::emit::Target;

/// All that can be generated. Vectors need the runtime's stream decoder, so they are made here.
pub fn targets() -> impl Iterator<Item = &'static Target> {
    Target::ALL.iter().chain([&Target { name: "vectors", emit: vectors::files }])
}
