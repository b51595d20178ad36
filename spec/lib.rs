//! The YAML protocol descriptions that lcdwire ships, as data.
//!
//! It serves lcdwire's own crates, and is not a stable interface.
#![no_std]

/// Every file, as its path below `spec/` and its contents.
#[doc(hidden)]
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
