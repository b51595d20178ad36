//! What the state machine asks of a model, whether generated or interpreted.
//!
//! The machine handles frames, never a whole `Command` or `Reply`. So a program links the encoders
//! and decoders of only the commands that it calls.

use super::reply::Listener;
use crate::wire::Number;
use crate::{EncodeError, FieldError, Message, Problem};

/// Room for the reports of a model that sends any.
pub const REPORT_QUEUE: usize = 8;

pub trait Protocol {
    type Command;
    type Reply;
    /// Stands for the replies that may come after a command.
    type Replies: Copy;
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
    ) -> Result<Request<'b, Self::Replies>, FieldError>;

    /// The request that opens a session with `address`, or that closes it.
    fn session<'b>(
        &self,
        _address: u32,
        _opens: bool,
        _buffer: &'b mut [u8],
    ) -> Option<Request<'b, Self::Replies>> {
        None
    }

    /// Tries `replies` in turn, or with none the errors and the reports, until one is heard.
    fn listen(&self, replies: Option<Self::Replies>, listener: &mut Listener) -> bool;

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
    pub has_delays: bool,
    pub has_errors: bool,
    pub has_reports: bool,
}

/// An encoded command, and how it must be sent.
#[derive(Clone, Copy)]
pub struct Request<'a, R> {
    pub frame: &'a [u8],
    pub name: &'static str,
    /// Its answers, with the model's errors and reports.
    pub replies: R,
    /// The pause after it, in microseconds, for each baud rate.
    pub delay: &'static [(u32, u32)],
    pub answered: bool,
    /// How many of its first bytes its answer repeats.
    pub echoed: u8,
    /// In a raw Modbus read, the bits that each item asked for takes in the answer.
    pub item_bits: u8,
    pub retry: bool,
    pub broadcast: bool,
    /// It opens or closes a session.
    pub is_session: bool,
    /// It may change the picture or move the cursor.
    pub disturbs: bool,
    pub changes_baud: bool,
    pub new_address: Option<u32>,
}

impl<'a, R> Request<'a, R> {
    #[inline(always)]
    pub const fn plain(frame: &'a [u8], name: &'static str, replies: R) -> Self {
        Self {
            frame,
            name,
            replies,
            delay: &[],
            answered: false,
            echoed: 0,
            item_bits: 0,
            retry: false,
            broadcast: true,
            is_session: false,
            disturbs: false,
            changes_baud: false,
            new_address: None,
        }
    }

    /// A rate that the spec doesn't list gets the longest pause.
    pub(super) fn delay_us(&self, baud: u32) -> u32 {
        let mut longest = 0;
        for &(listed, delay) in self.delay {
            if listed == baud {
                return delay;
            }
            longest = delay.max(longest);
        }
        longest
    }
}

/// A field's value as an address.
#[inline]
pub fn address(value: impl Number) -> Option<u32> {
    value.number().try_into().ok()
}

/// The frame of a generated command.
#[inline(always)]
pub fn encode<'b, C: Message>(
    command: &C,
    address: u32,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], FieldError> {
    match command.write(Number::from_number(address.into()), buffer) {
        Ok(frame) => Ok(frame),
        Err(EncodeError::Value(error)) => Err(error),
        Err(EncodeError::BufferTooSmall { needed }) => {
            Err(FieldError::new("frame", Problem::Length(needed), "within the model's longest"))
        }
    }
}
