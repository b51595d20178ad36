use std::string::{String, ToString};
use std::{fmt, io};

/// Why a port on a PC could not be opened or used. Its message says what to try.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortError {
    kind: PortErrorKind,
    port: String,
    cause: String,
    /// Why a port that went away could not be opened again.
    reopening: Option<PortErrorKind>,
}

/// What went wrong with a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortErrorKind {
    /// There is no such port.
    NotFound,
    /// The user may not open it.
    PermissionDenied,
    /// Another program has it open.
    Busy,
    /// The TCP gateway could not be reached.
    Unreachable,
    /// It went away while in use, or has not come back since.
    Unplugged,
    /// It is no serial port, or does not take the line's settings.
    Unsuitable,
    /// DTR or RTS was asked for, and cannot be set.
    NoModemLines,
    /// It is a `modbus-tcp://` port, and the model or the gateway does not speak Modbus.
    NotModbus,
}

impl PortError {
    pub(super) fn new(kind: PortErrorKind, port: &str, cause: impl ToString) -> Self {
        Self { kind, port: port.into(), cause: cause.to_string(), reopening: None }
    }

    /// Callers see one kind for as long as a port is gone, whatever keeps it so.
    pub(super) fn while_reopening(self) -> Self {
        Self { kind: PortErrorKind::Unplugged, reopening: Some(self.kind), ..self }
    }

    pub(super) fn opening(port: &str, error: &serialport::Error) -> Self {
        let kind = match error.kind {
            serialport::ErrorKind::Io(io::ErrorKind::NotFound) => PortErrorKind::NotFound,
            serialport::ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
                PortErrorKind::PermissionDenied
            }
            // Windows gives this one kind to ports that are busy and to those that are absent.
            serialport::ErrorKind::NoDevice if cfg!(windows) && !is_listed(port) => {
                PortErrorKind::NotFound
            }
            serialport::ErrorKind::NoDevice => PortErrorKind::Busy,
            _ => PortErrorKind::Unsuitable,
        };
        Self::new(kind, port, error)
    }

    /// What went wrong.
    pub fn kind(&self) -> PortErrorKind {
        self.kind
    }
}

fn is_listed(port: &str) -> bool {
    let ports = serialport::available_ports().unwrap_or_default();
    ports.iter().any(|listed| listed.port_name.eq_ignore_ascii_case(port))
}

impl fmt::Display for PortError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { port, cause, .. } = self;
        if self.reopening.is_some() {
            write!(out, "{port} was unplugged or disconnected, and cannot be opened again: ")?;
        }
        match self.reopening.unwrap_or(self.kind) {
            PortErrorKind::NotFound => write!(
                out,
                "there is no port {port}; check that the adapter is plugged in, \
                 and see `lcdwire ports`. A gateway is written tcp://HOST:PORT \
                 or modbus-tcp://HOST:PORT"
            ),
            PortErrorKind::PermissionDenied => write!(
                out,
                "permission denied for {port}; join the group that owns it, \
                 often dialout or uucp, and log in again"
            ),
            PortErrorKind::Busy => write!(
                out,
                "{port} is busy; close the other program that has it open, \
                 such as a serial monitor or ModemManager"
            ),
            PortErrorKind::Unreachable => write!(
                out,
                "cannot connect to {port}: {cause}; check the gateway's address and port, \
                 and that it has no other client"
            ),
            PortErrorKind::Unplugged => {
                write!(out, "{port} was unplugged or disconnected ({cause}); check the cable")
            }
            PortErrorKind::NoModemLines => write!(
                out,
                "cannot set {cause} on {port}; pseudo-terminals, gateways and some adapters \
                 have no modem lines"
            ),
            PortErrorKind::NotModbus => write!(
                out,
                "cannot use {port}: {cause}; for a gateway that passes raw bytes, \
                 write tcp://HOST:PORT"
            ),
            PortErrorKind::Unsuitable => write!(
                out,
                "cannot use {port} as a serial port: {cause}; check the line's settings, \
                 and see `lcdwire ports`"
            ),
        }
    }
}

impl core::error::Error for PortError {}
