//! Ports on a PC.

mod error;
mod stream;

use std::string::String;
use std::thread::sleep;
use std::time::{Duration, Instant};

pub use error::{PortError, PortErrorKind};
use stream::Stream;

use super::port::{BlockingPort, Port};
use crate::{Error, Line, Link};

/// A serial port or a TCP gateway, as [`Link::open`] opens it.
#[derive(Debug)]
pub struct SystemPort {
    stream: Stream,
    name: String,
    line: Line,
}

impl Link<SystemPort> {
    /// Opens a serial port, such as `/dev/ttyUSB0` or `COM3`, or a gateway at `tcp://HOST:PORT`.
    ///
    /// A gateway must pass bytes through unchanged, and be set as `line` says.
    pub fn open(name: &str, line: Line) -> Result<Self, PortError> {
        Ok(Self::over(
            SystemPort { stream: Stream::open(name, line)?, name: name.into(), line },
            line,
        ))
    }
}

impl SystemPort {
    fn gone(&self, cause: std::io::Error) -> Error<PortError> {
        Error::Port(PortError::new(PortErrorKind::Unplugged, &self.name, cause))
    }
}

fn micros(time: u32) -> Duration {
    Duration::from_micros(time.into())
}

impl Port for SystemPort {
    type Error = PortError;

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Error<PortError>> {
        let start = Instant::now();
        self.stream.write(bytes).map_err(|error| self.gone(error))?;
        // USB adapters and gateways say that they are done while the bytes are still going out.
        sleep(micros(self.line.time_us(bytes.len())).saturating_sub(start.elapsed()));
        Ok(())
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        patience: &mut u32,
    ) -> Result<usize, Error<PortError>> {
        loop {
            let start = Instant::now();
            let len =
                self.stream.read(buffer, micros(*patience)).map_err(|error| self.gone(error))?;
            *patience =
                patience.saturating_sub(start.elapsed().as_micros().try_into().unwrap_or(u32::MAX));
            if len > 0 || *patience == 0 {
                return Ok(len);
            }
        }
    }

    async fn pause(&mut self, time: u32) {
        sleep(micros(time));
    }
}

impl BlockingPort for SystemPort {}
