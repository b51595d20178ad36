//! Joins the interpreter to the runtime, so that any YAML model works with no generated code.
//!
//! It serves lcdwire's command line and emulator, and is not a stable interface.
#![doc(hidden)]

pub mod capture;
pub mod drive;
pub mod paint;
pub mod scan;
pub mod tap;
