//! Cuts a stream into messages and stretches of bad bytes, for typed and interpreted decoders alike.

use crate::{DecodeError, Decoded, Message};

/// What is known about the bytes still to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Running,
    /// More may come, but bare text should not wait for it.
    Paused,
    Ended,
}

/// How a decoder is to read one slice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// Bare text that reaches the end of the slice is incomplete.
    pub text_may_continue: bool,
    /// Leave out bare text and bare numbers, which too much looks like.
    pub anchored: bool,
}

/// What a decoder made of the start of a slice, with the number of bytes concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid(usize),
    Incomplete,
    Unknown(usize),
    Checksum(usize),
    Value(usize),
}

impl Verdict {
    pub fn of<M: Message>(result: &Result<Decoded<M>, DecodeError>) -> Self {
        match *result {
            Ok(ref decoded) => Self::Valid(decoded.len),
            Err(DecodeError::Incomplete) => Self::Incomplete,
            Err(DecodeError::Unknown { len }) => Self::Unknown(len),
            Err(DecodeError::Checksum { len }) => Self::Checksum(len),
            Err(DecodeError::Value { len, .. }) => Self::Value(len),
        }
    }
}

pub struct Frame<'a, T> {
    pub offset: u64,
    pub bytes: &'a [u8],
    pub found: T,
}

/// Its buffer must hold two of the longest message: one to decode, and one that starts inside it.
#[derive(Clone, Debug)]
pub struct Framer<B> {
    buffer: B,
    start: usize,
    end: usize,
    offset: u64,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Framer<B> {
    pub const fn new(buffer: B) -> Self {
        Self { buffer, start: 0, end: 0, offset: 0 }
    }

    /// The bytes that have been taken in but not given out.
    pub fn held(&self) -> &[u8] {
        self.buffer.as_ref().get(self.start..self.end).unwrap_or_default()
    }

    /// The next stretch, with what `decode` said of its start. `flow` applies after `input`.
    pub fn next<T>(
        &mut self,
        input: &mut &[u8],
        flow: Flow,
        mut decode: impl FnMut(&[u8], Mode) -> (Verdict, T),
    ) -> Option<Frame<'_, T>> {
        loop {
            let is_full = self.held().len() == self.buffer.as_ref().len();
            let flow_now = if input.is_empty() { flow } else { Flow::Running };
            let cut = cut(self.held(), flow_now, &mut decode);
            // A buffer that is too small must not stall the stream.
            if let Some((len, found)) =
                cut.or_else(|| is_full.then(|| self::cut(self.held(), Flow::Ended, &mut decode))?)
            {
                let (start, offset) = (self.start, self.offset);
                self.start += len;
                self.offset += len as u64;
                return Some(Frame {
                    offset,
                    bytes: self.buffer.as_ref().get(start..self.start)?,
                    found,
                });
            }
            if input.is_empty() || is_full {
                return None;
            }
            self.fill(input)?;
        }
    }

    fn fill(&mut self, input: &mut &[u8]) -> Option<()> {
        let buffer = self.buffer.as_mut();
        if self.start > 0 {
            for (to, from) in (self.start..self.end).enumerate() {
                *buffer.get_mut(to)? = *buffer.get(from)?;
            }
            (self.start, self.end) = (0, self.end - self.start);
        }
        let room = buffer.get_mut(self.end..)?;
        let taken = input.split_off(..room.len().min(input.len()))?;
        room.get_mut(..taken.len())?.copy_from_slice(taken);
        self.end += taken.len();
        Some(())
    }
}

/// The length of the first stretch of `held`, or `None` until more bytes decide it.
///
/// Bad bytes end early where a message starts inside them, so that no valid one is lost.
fn cut<T>(
    held: &[u8],
    flow: Flow,
    decode: &mut impl FnMut(&[u8], Mode) -> (Verdict, T),
) -> Option<(usize, T)> {
    if held.is_empty() {
        return None;
    }
    let ended = flow == Flow::Ended;
    let (outer, found) =
        decode(held, Mode { text_may_continue: flow == Flow::Running, anchored: false });
    let len = match outer {
        Verdict::Valid(len) => return Some((len, found)),
        Verdict::Incomplete if !ended => return None,
        Verdict::Incomplete => held.len(),
        Verdict::Unknown(len) | Verdict::Checksum(len) | Verdict::Value(len) => len,
    };
    let mut verdict_at = |at: usize, anchored| match decode(
        held.get(at..)?,
        Mode { text_may_continue: false, anchored },
    )
    .0
    {
        Verdict::Incomplete if !ended => None,
        verdict => Some(verdict),
    };
    for at in 1..len {
        let starts_here = match (outer, verdict_at(at, true)?) {
            // Control bytes among a whole message's arguments are arguments. Only a message that
            // runs past them, where nothing valid starts, shows that they were not.
            (Verdict::Value(_), Verdict::Valid(inner)) => {
                at + inner > len && !matches!(verdict_at(len, false)?, Verdict::Valid(_))
            }
            (Verdict::Incomplete, Verdict::Valid(inner)) => inner > 1,
            (_, Verdict::Valid(_))
            | (Verdict::Unknown(_), Verdict::Checksum(_) | Verdict::Value(_)) => true,
            _ => false,
        };
        if starts_here {
            return Some((at, found));
        }
    }
    Some((len, found))
}
