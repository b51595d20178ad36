//! A serial port or a TCP connection, behind one set of calls.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use serialport::SerialPort;

use super::serial::{self, NativePort};
use super::{PortError, PortErrorKind, PortOptions};
use crate::Line;

/// How long connecting or writing may take before the far end counts as gone.
pub(super) const STALL: Duration = Duration::from_secs(5);
pub(super) const MODBUS_TCP: &str = "modbus-tcp://";

#[derive(Debug)]
pub(super) enum Stream {
    Serial(NativePort),
    Tcp(TcpStream),
}

impl Stream {
    /// `timeout` is how long connecting to a gateway may take.
    pub fn open(
        name: &str,
        line: Line,
        options: &PortOptions,
        timeout: Duration,
    ) -> Result<Self, PortError> {
        let Some(address) = name.strip_prefix("tcp://").or(name.strip_prefix(MODBUS_TCP)) else {
            // It is wrapped first, so that a failure below still unlocks the port.
            let mut stream = Self::Serial(serial::open(name, line)?);
            if let Self::Serial(port) = &mut stream {
                serial::set_levels(port, name, options)?;
            }
            return Ok(stream);
        };
        if let Some(signal) = options.rts.map(|_| "RTS").or(options.dtr.map(|_| "DTR")) {
            return Err(PortError::new(PortErrorKind::NoModemLines, name, signal));
        }
        let connected = connect(address.trim_end_matches('/'), timeout).map(Self::Tcp);
        connected.map_err(|error| PortError::new(PortErrorKind::Unreachable, name, error))
    }

    pub fn set_rts(&mut self, high: bool) -> io::Result<()> {
        match self {
            Self::Serial(port) => Ok(port.write_request_to_send(high)?),
            Self::Tcp(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Serial(port) => {
                port.set_timeout(STALL)?;
                port.write_all(bytes)?;
                port.flush()
            }
            Self::Tcp(stream) => {
                stream.set_nonblocking(false)?;
                stream.write_all(bytes)
            }
        }
    }

    /// Gives 0 if nothing came in time, or a signal cut the wait short.
    pub fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let read = match self {
            Self::Serial(port) => {
                port.set_timeout(timeout)?;
                port.read(buffer)
            }
            Self::Tcp(stream) => {
                stream.set_nonblocking(timeout.is_zero())?;
                stream.set_read_timeout(Some(timeout).filter(|timeout| !timeout.is_zero()))?;
                stream.read(buffer)
            }
        };
        use io::ErrorKind::{Interrupted, TimedOut, UnexpectedEof, WouldBlock};
        match read {
            Ok(0) => Err(UnexpectedEof.into()),
            Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => Ok(0),
            read => read,
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // A pseudo-terminal stays exclusive after it is closed, which would lock out the next user.
        #[cfg(unix)]
        if let Self::Serial(port) = self {
            let _ = port.set_exclusive(false);
        }
    }
}

fn connect(address: &str, timeout: Duration) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in address.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, timeout));
    }
    let stream = outcome?;
    // Commands that were held back and sent together would lose the pauses between them.
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(STALL))?;
    // A gateway that loses power never closes its connection. Once back, it refuses the next probe.
    let second = Duration::from_secs(1);
    let probes = socket2::TcpKeepalive::new().with_time(second).with_interval(second);
    socket2::SockRef::from(&stream).set_tcp_keepalive(&probes)?;
    Ok(stream)
}
