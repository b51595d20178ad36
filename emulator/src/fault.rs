use std::fmt;

/// Traffic that a real display would mishandle, or might.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What sort of fault it is.
    pub kind: FaultKind,
    /// How many bytes had been received before the ones at fault.
    pub offset: u64,
    /// The display concerned, if it is one display and it has an address.
    pub address: Option<u32>,
    /// What happened, for people to read. The wording may change.
    pub message: String,
}

/// The sorts of [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// Bytes are no command, have a bad checksum, or stop short.
    Undecodable,
    /// A command came while no session was open.
    NoSession,
    /// A command came before the previous one's delay had passed.
    TooSoon,
    /// More bytes came than the receive buffer holds.
    Overflow,
    /// A command that must not be broadcast was.
    Broadcast,
    /// Several displays answered at once.
    Collision,
    /// A Modbus request earned an exception.
    Refused,
    /// A command named a cell, pin, slot, setting or register value that the display lacks.
    OutOfRange,
    /// A glyph, message or page was shown without having been defined.
    Undefined,
    /// The outcome depends on behaviour that the spec does not state.
    Undocumented,
    /// Bytes came while the displays were powering up.
    PoweringUp,
    /// A client of a pseudo-terminal sent at another baud rate than the display's.
    WrongBaud,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "byte {}", self.offset)?;
        if let Some(address) = self.address {
            write!(formatter, ", display {address}")?;
        }
        write!(formatter, ": {}", self.message)
    }
}

/// The faults of one display, before the bus adds where they happened.
#[derive(Default)]
pub(crate) struct Flags(pub Vec<(FaultKind, String)>);

impl Flags {
    pub fn raise(&mut self, kind: FaultKind, message: impl Into<String>) {
        let flag = (kind, message.into());
        if !self.0.contains(&flag) {
            self.0.push(flag);
        }
    }
}
