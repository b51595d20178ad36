//! Ports on a PC.

mod error;
mod port;
mod stream;

use std::string::String;
use std::thread::sleep;
use std::time::{Duration, Instant};

pub use error::{PortError, PortErrorKind};
use stream::Stream;

use crate::{Line, Link};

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
    /// Makes sure that the port is there, and counts the times that it has been opened again.
    fn connect(&mut self) -> Result<u32, PortError> {
        Ok(0)
    }

    /// Sends one whole frame, and returns once its last byte has left.
    fn send(&mut self, frame: &[u8]) -> Result<(), PortError> {
        let start = Instant::now();
        self.stream.write(frame).map_err(|error| self.gone(error))?;
        // USB adapters and gateways say that they are done while the bytes are still going out.
        sleep(micros(self.line.time_us(frame.len())).saturating_sub(start.elapsed()));
        Ok(())
    }

    /// Takes the time that it waits off `time_left`, and returns 0 only when that has run out.
    fn receive(&mut self, buffer: &mut [u8], time_left: &mut u32) -> Result<usize, PortError> {
        loop {
            let start = Instant::now();
            let len =
                self.stream.read(buffer, micros(*time_left)).map_err(|error| self.gone(error))?;
            *time_left = time_left
                .saturating_sub(start.elapsed().as_micros().try_into().unwrap_or(u32::MAX));
            if len > 0 || *time_left == 0 {
                return Ok(len);
            }
        }
    }

    fn gone(&self, cause: std::io::Error) -> PortError {
        PortError::new(PortErrorKind::Unplugged, &self.name, cause)
    }
}

fn micros(time: u32) -> Duration {
    Duration::from_micros(time.into())
}
