//! A serial port or a TCP connection, behind one set of calls.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use serialport::{DataBits, SerialPort, StopBits};

use super::{PortError, PortErrorKind};
use crate::{Line, Parity};

/// How long connecting or writing may take before the far end counts as gone.
const STALL: Duration = Duration::from_secs(5);

#[cfg(unix)]
type NativePort = serialport::TTYPort;
#[cfg(windows)]
type NativePort = serialport::COMPort;

#[derive(Debug)]
pub(super) enum Stream {
    Serial(NativePort),
    Tcp(TcpStream),
}

impl Stream {
    pub fn open(name: &str, line: Line) -> Result<Self, PortError> {
        if let Some(address) = name.strip_prefix("tcp://") {
            let connected = connect(address.trim_end_matches('/'));
            return connected
                .map(Self::Tcp)
                .map_err(|error| PortError::new(PortErrorKind::Unreachable, name, error));
        }
        let settings =
            DataBits::try_from(line.data_bits).ok().zip(StopBits::try_from(line.stop_bits).ok());
        let Some((data_bits, stop_bits)) = settings.filter(|_| line.baud > 0) else {
            return Err(PortError::new(
                PortErrorKind::Unsuitable,
                name,
                "no port has that rate and format",
            ));
        };
        let parity = match line.parity {
            Parity::None => serialport::Parity::None,
            Parity::Even => serialport::Parity::Even,
            Parity::Odd => serialport::Parity::Odd,
        };
        let port = serialport::new(name, line.baud)
            .data_bits(data_bits)
            .parity(parity)
            .stop_bits(stop_bits);
        port.open_native().map(Self::Serial).map_err(|error| PortError::opening(name, &error))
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

fn connect(address: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in address.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, STALL));
    }
    let stream = outcome?;
    // Commands that were held back and sent together would lose the pauses between them.
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(STALL))?;
    Ok(stream)
}
