use core::fmt;

use crate::FieldError;

/// Why a command was not delivered. `E` is the port's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A value was refused, and nothing was sent.
    Value(FieldError),
    /// The command cannot be sent this way, and nothing was sent.
    #[non_exhaustive]
    NotSent {
        /// Its name.
        command: &'static str,
        /// Why not.
        reason: &'static str,
    },
    /// The port failed.
    Port(E),
    /// The port reported its end, or took no more bytes.
    Closed,
    /// The direction pin could not be set.
    DirectionPin,
    /// Another display is using the shared link.
    Busy,
    /// Nothing came back in time.
    #[non_exhaustive]
    NoAnswer {
        /// The name of the command that went unanswered.
        command: &'static str,
        /// Where it was sent, in a model that has addresses.
        address: Option<u32>,
    },
    /// Bytes came back, but they held no answer.
    #[non_exhaustive]
    Garbled {
        /// The name of the command that went unanswered.
        command: &'static str,
    },
    /// Only another display answered.
    #[non_exhaustive]
    WrongAddress {
        /// Where the command was sent.
        asked: u32,
        /// Who answered.
        answered: u32,
    },
    /// The display sent an error reply, such as a Modbus exception.
    #[non_exhaustive]
    Refused {
        /// The name of the command that it refused.
        command: &'static str,
        /// The reply's code, if it has one.
        code: Option<i64>,
        /// The spec's label for that code, or else the reply's name.
        meaning: &'static str,
    },
    /// The display opened a session but did not close it, so the commands may have been carried out.
    Unconfirmed,
    /// The link is set to expect an echo, and none came.
    NoEcho,
    /// The echo was not what was sent.
    BadEcho,
    /// The baud rate was changed, and no answer came at the old one.
    BaudChanged,
    /// Reports came faster than they were polled, and the newest were dropped.
    ReportsLost,
}

/// An [`Error`] without its details. It fits a register, so passing it up the stack costs nothing.
#[doc(hidden)]
pub enum Fault<E> {
    NoAnswer,
    Garbled,
    WrongAddress,
    NoEcho,
    BadEcho,
    Refused,
    Unconfirmed,
    Closed,
    DirectionPin,
    Port(E),
}

impl<E> Fault<E> {
    /// Whether noise on the line could be the cause, so that another try may work.
    #[inline(always)]
    pub(super) fn is_transient(&self) -> bool {
        use Fault::*;
        matches!(self, NoAnswer | Garbled | WrongAddress | NoEcho | BadEcho)
    }
}

impl<E> From<FieldError> for Error<E> {
    fn from(error: FieldError) -> Self {
        Self::Value(error)
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Value(error) => error.fmt(out),
            Self::NotSent { command, reason } => write!(out, "`{command}` {reason}"),
            Self::Port(error) => error.fmt(out),
            Self::Closed => out.write_str("the port was closed; reconnect and open it again"),
            Self::DirectionPin => out.write_str("the RS485 direction pin could not be set"),
            Self::Busy => out.write_str("another display is using the link"),
            Self::NoAnswer { command, address: Some(address) } => write!(
                out,
                "no answer to `{command}` from address {address}; \
                 check the address, the baud rate, the power and the wiring"
            ),
            Self::NoAnswer { command, .. } => write!(
                out,
                "no answer to `{command}`; check the baud rate, the power and the wiring"
            ),
            Self::Garbled { command } => write!(
                out,
                "bytes came back, but no answer to `{command}`; check the baud rate and format, \
                 try swapping A and B, and turn echo on if the adapter repeats what is sent"
            ),
            Self::WrongAddress { asked, answered } => write!(
                out,
                "address {asked} was asked, but {answered} answered; \
                 check the address, and that nothing else is sending on the bus"
            ),
            Self::Refused { command, code: Some(code), meaning } => {
                write!(out, "the display refused `{command}` with exception {code}: {meaning}")
            }
            Self::Refused { command, meaning, .. } => {
                write!(out, "the display refused `{command}`: {meaning}")
            }
            Self::Unconfirmed => out.write_str(
                "the display did not acknowledge the end of the session, so what was sent \
                 may or may not have been carried out; check the power and the wiring",
            ),
            Self::NoEcho => out.write_str(
                "no echo came back; turn echo off unless the adapter repeats what is sent",
            ),
            Self::BadEcho => out.write_str(
                "the echo was not what was sent; check that nothing else is sending on the bus, \
                 and turn echo off unless the adapter repeats what is sent",
            ),
            Self::BaudChanged => out.write_str(
                "no answer came after the baud rate was changed; \
                 the display may be using the new rate already, so try that",
            ),
            Self::ReportsLost => out.write_str("some reports were dropped; poll more often"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
