//! The output of `xxd` and `hexdump -C`: an offset, the bytes, and the same as text.

use super::plain::{value, without_comment};

/// The offset that a line starts with, and the rest of it.
fn split_offset(line: &str) -> Option<(u64, &str)> {
    let line = line.trim_start();
    let (digits, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(line.len()));
    Some((u64::from_str_radix(digits, 16).ok().filter(|_| digits.len() >= 7)?, rest))
}

pub fn starts_dump(line: &str) -> bool {
    split_offset(line).is_some_and(|(_, rest)| {
        rest.starts_with(": ") || (rest.starts_with("  ") && rest.trim_end().ends_with('|'))
    })
}

/// A few lines could otherwise stand for more bytes than anyone can wait for.
pub const MOST_REPEATED_MIB: u64 = 4;

#[derive(Default)]
pub struct Dump {
    /// The offset that the next line should have.
    next: Option<u64>,
    previous: Vec<u8>,
    repeating: bool,
    /// How many bytes the `*` lines have stood for so far.
    repeated: u64,
}

impl Dump {
    pub fn is_repeating(&self) -> bool {
        self.repeating
    }

    /// Returns the bytes that a `*` before this line repeats, how often, and the line's own bytes.
    pub fn read(&mut self, line: &str) -> Result<(Vec<u8>, u64, Vec<u8>), String> {
        if line.trim() == "*" || without_comment(line).trim().is_empty() {
            self.repeating |= line.trim() == "*";
            return Ok(Default::default());
        }
        let (offset, rest) = split_offset(line).ok_or("this line of the dump has no offset")?;
        let area = match rest.strip_prefix(": ") {
            Some(rest) => rest.split("  ").next(),
            None => rest.split('|').next(),
        };
        let mut own = Vec::new();
        for group in area.unwrap_or_default().split_whitespace() {
            if group.len() % 2 == 1 || !group.bytes().all(|digit| digit.is_ascii_hexdigit()) {
                return Err(format!("`{}` is not hex", group.escape_debug()));
            }
            own.extend(group.as_bytes().chunks(2).map(value));
        }
        // An offset of 0 starts another dump.
        let expected = self.next.filter(|_| offset != 0).unwrap_or(offset);
        let width = self.previous.len() as u64;
        let times = match offset.checked_sub(expected) {
            Some(0) => 0,
            Some(gap) if self.repeating && gap.is_multiple_of(width) => gap / width,
            _ => {
                return Err(format!(
                    "the offset is {offset:08x} where {expected:08x} was due, so part of the dump is missing"
                ));
            }
        };
        self.repeated = self.repeated.saturating_add(times * width);
        if self.repeated > MOST_REPEATED_MIB << 20 {
            return Err(format!(
                "its `*` lines stand for over {MOST_REPEATED_MIB} MiB; check the offsets, or dump it with `hexdump -Cv`"
            ));
        }
        (self.next, self.repeating) = (Some(offset.saturating_add(own.len() as u64)), false);
        Ok((std::mem::replace(&mut self.previous, own.clone()), times, own))
    }
}
