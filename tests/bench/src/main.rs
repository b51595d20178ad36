//! Generated Rust beside its rivals, as rows of a Markdown table.
#![allow(clippy::ptr_arg, reason = "a runner takes its input as it is stored")]

mod by_hand;
mod modbus;
mod race;

fn main() {
    println!("| Work | lcdwire | Beside | Our time over the fastest's |\n|---|---|---|---|");
    modbus::run();
    by_hand::run();
}
