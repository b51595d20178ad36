//! Splits a log or a dump into lines of ASCII, whatever its encoding and line endings.

use super::CaptureError;
use super::text::Narrower;

const LONGEST_LINE_MIB: usize = 1;

type LineSink<'a> = &'a mut dyn FnMut(u64, &str) -> Result<(), CaptureError>;

pub struct Lines {
    narrower: Narrower,
    line: Vec<u8>,
    number: u64,
    after_return: bool,
}

impl Lines {
    pub fn new(head: &[u8]) -> Self {
        Self { narrower: Narrower::new(head), line: Vec::new(), number: 1, after_return: false }
    }

    /// Takes more of the file. No bytes mean that it has ended.
    pub fn feed(&mut self, bytes: &[u8], sink: LineSink) -> Result<(), CaptureError> {
        for &byte in bytes {
            let Some(byte) = self.narrower.push(byte) else { continue };
            match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => {
                    sink(self.number, &ascii(&self.line))?;
                    self.line.clear();
                    self.number += 1;
                }
                _ if self.line.len() == LONGEST_LINE_MIB << 20 => {
                    let problem = format!("a line may be at most {LONGEST_LINE_MIB} MiB long");
                    return Err(CaptureError::Line { line: self.number, problem });
                }
                _ => self.line.push(byte),
            }
        }
        if bytes.is_empty() { sink(self.number, &ascii(&self.line)) } else { Ok(()) }
    }
}

/// Drops a terminal's colours. A no-break space becomes a space, and all else beyond ASCII is DEL.
fn ascii(mut line: &[u8]) -> String {
    let mut text = String::with_capacity(line.len());
    let mut is_quoted = false;
    loop {
        line = match line {
            [] => return text,
            [0x1B, b'[', rest @ ..] if let Some(len) = colour_len(rest) => &rest[len..],
            [0xC2, 0xA0, rest @ ..] | [0xA0, rest @ ..] if !is_quoted => {
                text.push(' ');
                rest
            }
            [byte, rest @ ..] => {
                is_quoted |= b"'\"".contains(byte);
                text.push(char::from(*byte.min(&0x7F)));
                rest
            }
        };
    }
}

fn colour_len(code: &[u8]) -> Option<usize> {
    let len = code.iter().position(|byte| !byte.is_ascii_digit() && *byte != b';')?;
    (code[len] == b'm').then_some(len + 1)
}

/// `head` as lines of ASCII, unless it holds bytes that a log doesn't.
pub fn text_of(head: &[u8]) -> Option<String> {
    let (mut lines, mut text) = (Lines::new(head), String::new());
    let mut take = |_, line: &str| {
        text.extend([line, "\n"]);
        Ok(())
    };
    lines.feed(head, &mut take).ok()?;
    text += &ascii(&lines.line);
    let is_control = |byte: u8| byte < b' ' && !b"\t\n".contains(&byte);
    let is_utf8 = str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    let is_clean = |line: &&str| !line.bytes().any(|byte| is_control(byte) || byte == 0x7F);
    if is_clean(&text.as_str()) || (is_utf8 && text.contains('\n') && !text.bytes().any(is_control))
    {
        return Some(text);
    }
    // A board that resets prints a few bytes of noise into its log.
    let clean: String = text.split_inclusive('\n').filter(is_clean).collect();
    (2 * clean.len() > text.len() && super::log::has_payload(&clean)).then_some(text)
}
