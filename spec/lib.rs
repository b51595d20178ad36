//! The YAML protocol descriptions that lcdwire ships, as data.
#![no_std]

/// Every file, as its path below `spec/` and its contents.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
