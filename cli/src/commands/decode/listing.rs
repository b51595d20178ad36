//! A message as lines for people. The common ones avoid `write!`, which costs more than decoding.

use std::fmt;
use std::io::{self, Write};

use lcdwire_audit::monitor::{Item, Traffic};
use lcdwire_codegen::model::Side;

const OFFSET_WIDTH: usize = 8;
const BYTES_IN_ROW: usize = 8;

pub fn write(
    item: &Item,
    meaning: Vec<String>,
    traffic: Traffic,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let start = out.len();
    if let Some(time) = item.time() {
        write!(out, "{:>5}.{:06}", time.as_secs(), time.subsec_micros())?;
        out.push(b' ');
    }
    let time_width = out.len() - start;
    push_offset(item.offset, out);
    let has_arrow = traffic == Traffic::Both || item.side.is_some();
    if has_arrow {
        out.extend_from_slice(match item.sender() {
            Some(Side::Host) => b"> ",
            Some(Side::Device) => b"< ",
            None => b"? ",
        });
    }
    let (first_row, rest) = item.bytes.split_at(item.bytes.len().min(BYTES_IN_ROW));
    push_row(first_row, out);
    match &item.message {
        Ok(instance) => {
            if let Some(address) = instance.address {
                write!(out, "@{address} ")?;
            }
            instance.write(&mut Utf8(out)).map_err(io::Error::other)?;
        }
        Err(failure) => write!(out, "error: {failure}")?,
    }
    out.push(b'\n');
    if !rest.is_empty() || !meaning.is_empty() {
        let indent = time_width + OFFSET_WIDTH + if has_arrow { 4 } else { 2 };
        push_further_rows(rest, &meaning, indent, out);
    }
    Ok(())
}

fn push_further_rows(bytes: &[u8], notes: &[String], indent: usize, out: &mut Vec<u8>) {
    let mut rows = bytes.chunks(BYTES_IN_ROW);
    for place in 0..rows.len().max(notes.len()) {
        out.resize(out.len() + indent, b' ');
        push_row(rows.next().unwrap_or_default(), out);
        out.extend_from_slice(b"  ");
        out.extend_from_slice(notes.get(place).map_or("", String::as_str).as_bytes());
        out.truncate(out.trim_ascii_end().len());
        out.push(b'\n');
    }
}

fn push_offset(offset: u64, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(offset).as_bytes();
    // A copy of a fixed size is the quickest.
    out.extend_from_slice(&[b' '; OFFSET_WIDTH]);
    out.truncate(out.len() - digits.len().min(OFFSET_WIDTH));
    out.extend_from_slice(digits);
    out.extend_from_slice(b"  ");
}

fn push_row(bytes: &[u8], out: &mut Vec<u8>) {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let start = out.len();
    out.extend_from_slice(&[b' '; 3 * BYTES_IN_ROW + 1]);
    for (cell, byte) in out[start..].as_chunks_mut::<3>().0.iter_mut().zip(bytes) {
        (cell[0], cell[1]) = (DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]);
    }
}

struct Utf8<'a>(&'a mut Vec<u8>);

impl fmt::Write for Utf8<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
