//! Hex as text: its encoding, its lines, and which notation it is in.

use lcdwire_codegen::load::encoding::{Encoding, sniff};

use super::dump::{self, Dump};
use super::log::strings::{self, Quoted};
use super::offsets::{self, Column};
use super::plain::{Plain, without_comment};
use super::{CaptureError, Sink, timestamp};

/// Longer than any line of a dump. A longer line is plain hex, and is read in parts.
const LONGEST_LINE: usize = 1024;

/// The file's code units, one byte each. Hex is ASCII, so the rest need only stay recognisable.
pub struct Narrower {
    encoding: Encoding,
    skip: usize,
    half: Option<u8>,
}

impl Narrower {
    pub fn new(head: &[u8]) -> Self {
        let (encoding, skip) = sniff(head);
        Self { encoding, skip, half: None }
    }

    pub fn push(&mut self, byte: u8) -> Option<u8> {
        if self.skip > 0 {
            self.skip -= 1;
            return None;
        }
        let Encoding::Utf16 { little } = self.encoding else { return Some(byte) };
        let Some(first) = self.half.take() else {
            self.half = Some(byte);
            return None;
        };
        let unit = if little {
            u16::from_le_bytes([first, byte])
        } else {
            u16::from_be_bytes([first, byte])
        };
        Some(u8::try_from(unit).unwrap_or(0xFF))
    }
}

/// `head` as text, unless it holds bytes that hex text doesn't.
pub fn printable(head: &[u8]) -> Option<String> {
    let mut narrower = Narrower::new(head);
    let text: String =
        head.iter().filter_map(|&byte| narrower.push(byte)).map(char::from).collect();
    let is_clean = |line: &str| {
        let is_visible = |c: char| c.is_ascii_graphic() || " \t\r\u{C2}\u{A0}".contains(c);
        without_comment(line).chars().all(is_visible)
            && !line.contains(|c: char| c.is_ascii_control() && !"\t\r".contains(c))
    };
    // Only a comment that ends its line is one: `#` is a common byte in binary too.
    let tail = text.rsplit('\n').next().filter(|_| !text.contains('\n')).unwrap_or_default();
    (text.lines().all(is_clean) && tail.chars().all(|c| c.is_ascii() || "\u{C2}\u{A0}".contains(c)))
        .then_some(text)
}

/// A line that is one Python literal. Its `-`, `:` and `#` are bytes, not separators.
fn bytes_literal(line: &str) -> Option<Quoted<'_>> {
    let line = line.trim();
    let first = line.starts_with('b').then(|| strings::find(line).into_iter().next())??;
    (first.before == "b" && first.after == Some("") && first.has_byte_escape()).then_some(first)
}

enum Notation {
    Undecided,
    Plain(Plain),
    Column(Column),
    Dump(Dump),
}

pub struct HexText {
    narrower: Narrower,
    notation: Notation,
    line: String,
    number: u64,
    starts_line: bool,
    /// The number of the line that decided the notation.
    first_line: u64,
    after_return: bool,
    out: Vec<u8>,
}

impl HexText {
    pub fn new(head: &[u8]) -> Self {
        Self {
            narrower: Narrower::new(head),
            notation: Notation::Undecided,
            line: String::new(),
            number: 1,
            starts_line: true,
            first_line: 1,
            after_return: false,
            out: Vec::new(),
        }
    }

    pub fn feed(&mut self, bytes: &[u8], sink: Sink) -> Result<(), CaptureError> {
        for &byte in bytes {
            let Some(byte) = self.narrower.push(byte) else { continue };
            match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => self.take_line(true, sink)?,
                _ => self.line.push(byte.into()),
            }
            if self.line.len() > LONGEST_LINE {
                self.take_line(false, sink)?;
            }
        }
        self.flush(sink)
    }

    pub fn finish(mut self, sink: Sink) -> Result<(), CaptureError> {
        self.take_line(true, sink)?;
        self.flush(sink)?;
        if let Notation::Column(column) = &self.notation
            && let Some(problem) = column.doubt()
        {
            return Err(CaptureError::Line { line: self.first_line, problem });
        }
        let problem = match &self.notation {
            _ if self.narrower.half.is_some() => "the UTF-16 text ends in half a character",
            Notation::Dump(dump) if dump.is_repeating() => {
                "the dump ends at `*`, so the number of repeats is not known"
            }
            _ => return Ok(()),
        };
        Err(CaptureError::Line { line: self.number - 1, problem: problem.into() })
    }

    fn flush(&mut self, sink: Sink) -> Result<(), CaptureError> {
        let result = sink(&self.out);
        self.out.clear();
        result
    }

    fn take_line(&mut self, is_whole: bool, sink: Sink) -> Result<(), CaptureError> {
        if matches!(self.notation, Notation::Undecided)
            && !(is_whole && without_comment(&self.line).trim().is_empty())
        {
            self.first_line = self.number;
            self.notation = if dump::starts_dump(&self.line) {
                Notation::Dump(Dump::default())
            } else if offsets::starts_column(&self.line) {
                Notation::Column(Column::default())
            } else {
                Notation::Plain(Plain::default())
            };
        }
        let line = self.number;
        let starts_line = std::mem::replace(&mut self.starts_line, is_whole);
        let not_hex = |problem| CaptureError::Line { line, problem };
        match &mut self.notation {
            Notation::Undecided => {}
            Notation::Column(column) => {
                column.read(&self.line, starts_line, is_whole, &mut self.out).map_err(not_hex)?
            }
            Notation::Plain(_) if starts_line && let Some(literal) = bytes_literal(&self.line) => {
                self.out.extend(literal.bytes().map_err(not_hex)?);
            }
            Notation::Plain(plain) => {
                if starts_line {
                    timestamp::refuse(&self.line).map_err(not_hex)?;
                    offsets::refuse_stray(&self.line).map_err(not_hex)?;
                }
                plain.read(&self.line, is_whole, &mut self.out).map_err(not_hex)?
            }
            Notation::Dump(dump) => {
                let (repeated, times, own) = dump.read(&self.line).map_err(not_hex)?;
                for _ in 0..times {
                    self.out.extend(&repeated);
                    if self.out.len() > 1 << 16 {
                        self.flush(sink)?;
                    }
                }
                self.out.extend(own);
            }
        }
        self.line.clear();
        self.number += u64::from(is_whole);
        Ok(())
    }
}
