//! Events as lines of a log.

use lcdwire_codegen::words::hex;

use crate::bus::Event;
use crate::draw::printable;

/// `>` is from the host, `<` from a display, and `!` a fault.
pub fn log_line(event: &Event) -> String {
    const MOST_BYTES: usize = 4;
    let traffic = |arrow: char, bytes: &[u8], meaning: &str| {
        let more = if bytes.len() > MOST_BYTES { "…" } else { "" };
        let start = hex(&bytes[..bytes.len().min(MOST_BYTES)]) + more;
        format!("{arrow} {start:0$} {meaning}", 3 * MOST_BYTES)
    };
    printable(&match event {
        Event::Received { bytes, meaning } => traffic('>', bytes, meaning),
        Event::Sent { bytes, meaning } => traffic('<', bytes, meaning),
        Event::Fault(fault) => format!("! {fault}"),
        Event::Changed { .. } => String::new(),
    })
}
