//! What the state machine needs of a line. Times are in microseconds.

use super::error::Fault;
use super::state::State;

/// What blocking and async ports have in common.
pub trait Medium {
    type Error;

    /// Whether [`Self::connect`] does anything.
    const RECONNECTS: bool = false;

    /// Opens the port again if it was lost, and counts the times that has happened.
    fn connect(&mut self) -> Result<u32, Self::Error> {
        Ok(0)
    }

    /// Sets the RS485 direction pin.
    fn set_transmitter(&mut self, _on: bool) -> Result<(), Fault<Self::Error>> {
        Ok(())
    }
}

pub trait BlockingPort: Medium {
    /// Takes some of `bytes`, and counts them. It takes few if the line has an echo to be read.
    fn write(&mut self, bytes: &[u8], line: &State) -> Result<usize, Fault<Self::Error>>;

    fn flush(&mut self) -> Result<(), Fault<Self::Error>> {
        Ok(())
    }

    /// Takes the time that it waits off `time_left`, and gives no byte only when that has run out.
    ///
    /// A framing, parity or overrun error is [`Fault::Garbled`].
    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Self::Error>>;

    fn pause(&mut self, time: u32);
}

/// A [`BlockingPort`] for async code.
#[allow(async_fn_in_trait, reason = "concrete ports let `Send` show through")]
pub trait Port: Medium {
    async fn write(&mut self, bytes: &[u8], line: &State) -> Result<usize, Fault<Self::Error>>;

    async fn flush(&mut self) -> Result<(), Fault<Self::Error>>;

    async fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Self::Error>>;

    async fn pause(&mut self, time: u32);
}

impl<P: BlockingPort> Port for P {
    async fn write(&mut self, bytes: &[u8], line: &State) -> Result<usize, Fault<P::Error>> {
        BlockingPort::write(self, bytes, line)
    }

    async fn flush(&mut self) -> Result<(), Fault<P::Error>> {
        BlockingPort::flush(self)
    }

    async fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<P::Error>> {
        BlockingPort::read(self, time_left)
    }

    async fn pause(&mut self, time: u32) {
        BlockingPort::pause(self, time);
    }
}
