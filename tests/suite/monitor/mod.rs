//! What `decode` and `audit` make of a recording's directions and times, and of a live line.

mod directions;
mod faults;
mod listening;
mod logs;

use std::time::Duration;

use lcdwire_audit::capture::{Chunk, Time};
use lcdwire_codegen::model::Side;
use lcdwire_tests::bytes;

/// Hands over chunks written as `12.5 > FE 01 | < EE 65`. The time, in milliseconds, and the
/// direction are optional. A time is as fine as its last digit, and `3e3` is in whole seconds.
fn feed(log: &str, mut take: impl FnMut(Chunk)) {
    for line in log.split(" | ") {
        let at = line.find(['>', '<', ':']).unwrap();
        let stamp = line[..at].trim();
        let time = (!stamp.is_empty()).then(|| {
            let micros = match stamp.split_once('.') {
                _ if stamp.ends_with("e3") => 1_000_000,
                Some((_, decimals)) => 1000 / 10u64.pow(decimals.len() as u32),
                None => 1000,
            };
            let at = (stamp.parse::<f64>().unwrap() * 1000.0).round() as u64;
            Time { at: Duration::from_micros(at), resolution: Duration::from_micros(micros) }
        });
        let side =
            [(">", Side::Host), ("<", Side::Device)].into_iter().find(|each| line.contains(each.0));
        take(Chunk { side: side.map(|each| each.1), time, ..Chunk::bare(&bytes(&line[at + 1..])) });
    }
}

// Writes to an SC1602MBS, which its answers repeat. The CRCs are pymodbus's.
const ON: &str = "01 05 00 00 FF 00 8C 3A";
const OFF: &str = "01 05 00 00 00 00 CD CA";
