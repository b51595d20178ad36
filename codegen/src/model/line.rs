//! Serial line settings and timing.

use super::Evidence;

#[derive(Clone, Debug)]
pub struct Line {
    /// The factory's setting.
    pub baud: u32,
    /// Ascending, and including the factory's.
    pub bauds: Vec<u32>,
    /// The factory's setting, such as `8N1`.
    pub format: String,
    pub formats: Vec<String>,
    /// The size of the display's receive buffer.
    pub buffer: Option<usize>,
    /// The pause after every command.
    pub delay: Delay,
    pub reply_timeout_us: u32,
    pub evidence: Evidence,
}

impl Line {
    /// The data bits, the parity's letter and the stop bits of a valid format, such as `8N1`.
    pub fn parse_format(format: &str) -> (u8, char, u8) {
        match *format.as_bytes() {
            [data, parity, stop] => (data & 15, parity.into(), stop & 15),
            _ => (8, 'N', 1),
        }
    }
}

/// A pause in microseconds, counted from the last byte leaving the port.
///
/// It holds one entry for each of the line's baud rates, ascending, or none if there is no pause.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Delay(pub Vec<(u32, u32)>);

impl Delay {
    /// The pause at `baud`. A rate that the spec doesn't list gets the longest.
    pub fn at(&self, baud: u32) -> u32 {
        let listed = self.0.iter().find(|entry| entry.0 == baud);
        listed.or(self.0.iter().max_by_key(|entry| entry.1)).map_or(0, |entry| entry.1)
    }

    /// The pause in words, if there is one.
    pub fn describe(&self) -> Option<String> {
        let time = |micros: u32| format!("{} ms", f64::from(micros) / 1000.0);
        let first = self.0.first()?.1;
        if self.0.iter().all(|entry| entry.1 == first) {
            return Some(time(first));
        }
        let each: Vec<_> =
            self.0.iter().map(|&(baud, micros)| format!("{} at {baud}", time(micros))).collect();
        Some(each.join(", "))
    }
}
