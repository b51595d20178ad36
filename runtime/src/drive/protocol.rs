//! What the state machine asks of a model, whether generated or interpreted.

use crate::wire::{Mode, Number, Reader};
use crate::{DecodeError, EncodeError, FieldError, Message, Problem};

/// Room for the reports of a model that sends any.
pub const REPORT_QUEUE: usize = 8;

pub trait Protocol {
    type Command;
    type Reply;
    /// Holds the longest command.
    type Frame: AsMut<[u8]>;
    /// Holds the longest reply, and at least one byte.
    type Inbox: AsMut<[u8]>;
    type Reports: AsMut<[Option<Self::Reply>]>;

    fn frame(&self) -> Self::Frame;

    fn inbox(&self) -> (Self::Inbox, Self::Reports);

    fn rules(&self) -> Rules;

    fn conduct(&self, command: &Self::Command) -> Conduct;

    /// The command that opens a session with `address`, or that closes it.
    fn bracket(&self, _address: u32, _opens: bool) -> Option<Self::Command> {
        None
    }

    fn encode<'b>(
        &self,
        command: &Self::Command,
        address: u32,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], FieldError>;

    /// Decodes an error, a report, or an answer to `request`.
    fn hear(
        &self,
        bytes: &[u8],
        request: Option<&Self::Command>,
        more_may_come: bool,
    ) -> Result<Heard<Self::Reply>, Miss>;
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub has_addresses: bool,
    pub broadcast: Option<u32>,
    /// The size of the display's receive buffer.
    pub buffer: Option<usize>,
    pub timeout_us: u32,
    /// Silence parts the frames, as in Modbus RTU.
    pub silence: bool,
}

/// How one command must be handled.
#[derive(Clone, Copy)]
pub struct Conduct {
    pub name: &'static str,
    /// The pause after it, in microseconds, for each baud rate.
    pub delay: &'static [(u32, u32)],
    pub answered: bool,
    /// How many of its first bytes its answer repeats.
    pub echoed: usize,
    pub retry: bool,
    pub broadcast: bool,
    /// It opens or closes a session.
    pub bracket: bool,
    /// It may change the picture or move the cursor.
    pub disturbs: bool,
    pub changes_baud: bool,
    pub new_address: Option<u32>,
}

impl Conduct {
    pub const fn plain(name: &'static str) -> Self {
        Self {
            name,
            delay: &[],
            answered: false,
            echoed: 0,
            retry: false,
            broadcast: true,
            bracket: false,
            disturbs: false,
            changes_baud: false,
            new_address: None,
        }
    }

    /// A rate that the spec doesn't list gets the longest pause.
    pub(super) fn delay_us(&self, baud: u32) -> u32 {
        let listed = self.delay.iter().find(|entry| entry.0 == baud);
        listed.or(self.delay.iter().max_by_key(|entry| entry.1)).map_or(0, |entry| entry.1)
    }
}

pub enum Miss {
    Incomplete,
    Invalid,
}

pub struct Heard<R> {
    pub reply: R,
    pub len: usize,
    pub sender: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Answer,
    Error { code: Option<i64>, meaning: &'static str },
    Report,
}

impl Role {
    /// An error reply whose `code` may have a label.
    pub fn error(name: &'static str, code: i64, labels: &[(i64, &'static str)]) -> Self {
        let label = labels.iter().find(|label| label.0 == code);
        Self::Error { code: Some(code), meaning: label.map_or(name, |label| label.1) }
    }
}

/// A field's value as an address.
#[inline]
pub fn address(value: impl Number) -> Option<u32> {
    value.number().try_into().ok()
}

/// [`Protocol::encode`] for a generated command.
#[inline]
pub fn encode<'b, C: Message>(
    command: &C,
    address: u32,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], FieldError> {
    command.write(Number::from_number(address.into()), buffer).map_err(|error| match error {
        EncodeError::Value(error) => error,
        EncodeError::BufferTooSmall { needed } => {
            FieldError::new("frame", Problem::Length(needed), "within the model's longest")
        }
    })
}

/// [`Protocol::hear`] for a generated reply. `judge` gives its role, and the sender in its fields.
#[inline]
pub fn hear<R: Message>(
    bytes: &[u8],
    request: Option<&impl Message>,
    more_may_come: bool,
    judge: impl FnOnce(&R) -> (Role, Option<u32>),
) -> Result<Heard<R>, Miss> {
    let mode = Mode { text_may_continue: more_may_come, anchored: false };
    // No command has an empty name, so nothing is taken for an answer to it.
    let request = request.map_or("", |request| request.name());
    let found = R::read(Reader::new(bytes).in_mode(mode).after(Some(request))).map_err(
        |error| match error {
            DecodeError::Incomplete => Miss::Incomplete,
            _ => Miss::Invalid,
        },
    )?;
    let (role, sender) = judge(&found.message);
    let sender = found.address.and_then(address).or(sender);
    Ok(Heard { reply: found.message, len: found.len, sender, role })
}
