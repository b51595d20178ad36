//! One test binary, so that it is linked once.

mod bare_metal;
mod captures;
mod command_line;
mod docs;
#[rustfmt::skip]
#[path = "../../generated/fuzz/src/lib.rs"]
mod fuzz;
mod properties;
mod snapshots;
mod streams;
mod typed;
mod vectors;
