//! Reads a recording of a line, as binary or as hex in the forms that people paste.

mod dump;
mod offsets;
mod plain;
mod text;
mod timestamp;

use std::fmt;
use std::io::{self, ErrorKind, Read};
use std::time::Duration;

use lcdwire_codegen::model::Side;
use text::HexText;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Hex if the input starts as hex, and otherwise binary.
    Auto,
    Binary,
    Hex,
}

#[derive(Debug)]
pub enum CaptureError {
    Read(io::Error),
    NotHex {
        line: u64,
        problem: String,
    },
    /// What the receiver of the bytes returned.
    Sink(io::Error),
}

impl fmt::Display for CaptureError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Read(error) | Self::Sink(error) => error.fmt(formatter),
            Self::NotHex { line, problem } => write!(formatter, "line {line}: {problem}"),
        }
    }
}

impl std::error::Error for CaptureError {}

/// Bytes that a recording holds together, with what it says of them. A chunk may end inside a message.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    /// Who sent them.
    pub side: Option<Side>,
    pub time: Option<Time>,
}

/// When a chunk was recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    /// Since the recording's first time.
    pub at: Duration,
    /// The value of the timestamp's last digit.
    pub resolution: Duration,
}

impl<'a> Chunk<'a> {
    pub fn bare(bytes: &'a [u8]) -> Self {
        Self { bytes, side: None, time: None }
    }
}

type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

/// Hands the recorded bytes to `sink` as they come, in constant memory.
pub fn read(
    mut source: impl Read,
    format: Format,
    mut sink: impl FnMut(Chunk) -> io::Result<()>,
) -> Result<(), CaptureError> {
    let mut sink = |bytes: &[u8]| sink(Chunk::bare(bytes));
    const DETECTION_LEN: usize = 4096;
    let mut buffer = vec![0; 1 << 16];
    let mut held = 0;
    let mut ended = false;
    // A live pipe must not wait for a full buffer, so reading stops once the format is plain.
    while !ended && held < DETECTION_LEN && (held == 0 || !shows_format(&buffer[..held], format)) {
        let count = read_some(&mut source, &mut buffer[held..])?;
        (held, ended) = (held + count, count == 0);
    }
    let head = &buffer[..held];
    let is_hex = format == Format::Hex || (format == Format::Auto && looks_like_hex(head, ended));
    let mut text = is_hex.then(|| HexText::new(head));
    while held > 0 {
        match &mut text {
            Some(text) => text.feed(&buffer[..held], &mut sink)?,
            None => sink(&buffer[..held]).map_err(CaptureError::Sink)?,
        }
        held = if ended { 0 } else { read_some(&mut source, &mut buffer)? };
    }
    text.map_or(Ok(()), |text| text.finish(&mut sink))
}

/// All of a recording at once.
pub fn read_all(source: impl Read, format: Format) -> Result<Vec<u8>, CaptureError> {
    let mut all = Vec::new();
    read(source, format, |chunk| io::Write::write_all(&mut all, chunk.bytes))?;
    Ok(all)
}

fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> Result<usize, CaptureError> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result.map_err(CaptureError::Read),
        }
    }
}

fn shows_format(head: &[u8], format: Format) -> bool {
    // It takes four bytes to tell the encoding.
    let has_whole_line = |text: String| text.ends_with('\n') && has_content(&text);
    format == Format::Binary
        || (head.len() >= 4 && text::printable(head).is_none_or(has_whole_line))
}

fn has_content(text: &str) -> bool {
    text.lines().any(|line| !plain::without_comment(line).trim().is_empty())
}

/// Text that is mostly hex counts too, so that a slip in it is reported rather than read as binary.
fn looks_like_hex(head: &[u8], ended: bool) -> bool {
    let Some(text) = text::printable(head) else { return false };
    let mut trial = HexText::new(head);
    let mut produced = false;
    let mut sink = |bytes: &[u8]| {
        produced |= !bytes.is_empty();
        // One byte decides it, and a dump's `*` may stand for gigabytes.
        if produced && text.lines().any(|line| line.trim() == "*") {
            Err(ErrorKind::Interrupted.into())
        } else {
            Ok(())
        }
    };
    let outcome = trial
        .feed(head, &mut sink)
        .and_then(|()| if ended { trial.finish(&mut sink) } else { Ok(()) });
    match outcome {
        Err(CaptureError::NotHex { .. }) => {
            text.lines().any(dump::starts_dump) || plain::is_mostly_hex(&text)
        }
        // Blank lines and comments alone are an empty listing, but a lone CR is a command.
        _ => produced || text.contains('\n'),
    }
}
