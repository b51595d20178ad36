//! What the state machine asks of a model, whether generated or interpreted.
//!
//! The machine handles frames, never a whole `Command` or `Reply`. So a program links the encoders
//! and decoders of only the commands that it calls.

use super::reply::{Listener, Refusal};
use crate::wire::Number;
use crate::{EncodeError, FieldError, Problem};

/// Room for the reports of a model that sends any.
pub const REPORT_QUEUE: usize = 8;

pub trait Protocol: Sized {
    type Command;
    type Reply;
    /// Stands for the replies that may come after a command.
    type Replies: Copy;
    type Delay: Delay;
    /// Holds the longest command.
    type Frame: AsMut<[u8]>;
    /// Holds the command that opens a session, or the one that closes it.
    type SessionFrame: AsMut<[u8]>;
    /// Holds the longest reply, and at least one byte.
    type Inbox: AsMut<[u8]>;
    type Reports: AsMut<[Option<Self::Reply>]>;

    fn frame(&self) -> Self::Frame;

    fn session_frame(&self) -> Self::SessionFrame;

    fn inbox(&self) -> Self::Inbox;

    fn reports(&self) -> Self::Reports;

    fn rules(&self) -> Rules;

    /// Encodes `command` into `buffer`.
    fn request<'b>(
        &self,
        command: &Self::Command,
        address: u32,
        buffer: &'b mut [u8],
    ) -> Result<Request<'b, Self>, FieldError>;

    /// Whether it opens or closes a session.
    fn is_session(&self, _command: &Self::Command) -> bool {
        false
    }

    fn is_never_broadcast(&self, _command: &Self::Command) -> bool {
        false
    }

    /// A bit for each glyph slot that it overwrites.
    fn glyphs_defined(&self, _command: &Self::Command) -> u8 {
        0
    }

    /// The request that opens a session with `address`, or that closes it.
    fn session<'b>(
        &self,
        _address: u32,
        _opens: bool,
        _buffer: &'b mut [u8],
    ) -> Option<Request<'b, Self>> {
        None
    }

    /// Tries `replies` in turn, or with none the errors and the reports, until one is heard.
    fn listen(&self, replies: Option<Self::Replies>, listener: &mut Listener) -> bool;

    /// An error reply's code, if it has one, and its meaning.
    fn explain(&self, _refusal: Refusal) -> (Option<i64>, &'static str) {
        (None, "")
    }

    /// Decodes a whole reply to `request`, or with none a report.
    fn decode(&self, bytes: &[u8], request: Option<&Self::Command>) -> Option<Self::Reply>;
}

/// For a generated model these are constants, so the code that it has no use for is left out.
#[derive(Clone, Copy)]
pub struct Rules {
    pub has_addresses: bool,
    pub broadcast: Option<u32>,
    /// The size of the display's receive buffer.
    pub buffer: Option<usize>,
    /// The length of the command that closes a session, if an ack follows it.
    pub answered_close_len: Option<usize>,
    pub timeout_us: u32,
    pub is_modbus: bool,
    pub has_sessions: bool,
    pub changes_address: bool,
    pub changes_baud: bool,
    pub has_errors: bool,
    pub has_reports: bool,
}

/// An encoded command, and how it must be sent.
pub struct Request<'a, M: Protocol> {
    pub frame: &'a [u8],
    pub name: &'static str,
    /// Its answers, with the model's errors and reports.
    pub replies: M::Replies,
    pub delay: M::Delay,
    pub answered: bool,
    pub retry: bool,
    /// It may change the picture or move the cursor.
    pub disturbs: bool,
    pub changes_baud: bool,
    pub new_address: Option<u16>,
}

impl<'a, M: Protocol> Request<'a, M> {
    #[inline(always)]
    pub const fn plain(frame: &'a [u8], name: &'static str, replies: M::Replies) -> Self {
        Self {
            frame,
            name,
            replies,
            delay: Delay::NONE,
            answered: false,
            retry: false,
            disturbs: false,
            changes_baud: false,
            new_address: None,
        }
    }
}

/// The pause after a command. A model that has none uses `()`, which takes no room.
pub trait Delay: Copy {
    const NONE: Self;

    /// In microseconds.
    fn at(self, _baud: u32) -> u32 {
        0
    }
}

impl Delay for () {
    const NONE: Self = ();
}

/// Baud rates and their pauses. A rate that is not listed gets the longest.
impl Delay for &[(u32, u32)] {
    const NONE: Self = &[];

    fn at(self, baud: u32) -> u32 {
        let mut longest = 0;
        for &(listed, delay) in self {
            if listed == baud {
                return delay;
            }
            longest = delay.max(longest);
        }
        longest
    }
}

/// A field's value as an address.
#[inline(always)]
pub fn address<T: TryFrom<i64>>(value: impl Number) -> Option<T> {
    value.number().try_into().ok()
}

/// The bit for a glyph's slot, if it is one of the first eight.
#[inline(always)]
pub fn slot_bit(slot: impl Number) -> u8 {
    u32::try_from(slot.number()).ok().and_then(|slot| 1u8.checked_shl(slot)).unwrap_or(0)
}

/// An encoder's outcome, given a buffer that is known to be long enough.
#[inline(always)]
pub fn frame(encoded: Result<&[u8], EncodeError>) -> Result<&[u8], FieldError> {
    match encoded {
        Ok(frame) => Ok(frame),
        Err(EncodeError::Value(error)) => Err(error),
        Err(EncodeError::BufferTooSmall { needed }) => {
            Err(FieldError::new("frame", Problem::Length(needed), "shorter"))
        }
    }
}
