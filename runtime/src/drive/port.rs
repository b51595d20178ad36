//! What the state machine needs of a line. Times are in microseconds.

use super::error::Fault;

/// What blocking and async ports have in common.
pub trait Medium {
    type Error;

    /// How many bytes may be written before their echo is read.
    const ECHO_CHUNK: usize = usize::MAX;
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
    /// Takes all of `bytes`. With a `pace_us`, it does not return before each has had that time.
    fn write(&mut self, bytes: &[u8], pace_us: u32) -> Result<(), Fault<Self::Error>>;

    fn flush(&mut self) -> Result<(), Fault<Self::Error>> {
        Ok(())
    }

    /// Takes the time that it waits off `time_left`, and returns 0 only when that has run out.
    ///
    /// A framing, parity or overrun error is [`Fault::Garbled`].
    fn read(&mut self, buffer: &mut [u8], time_left: &mut u32)
    -> Result<usize, Fault<Self::Error>>;

    fn pause(&mut self, time: u32);
}

/// A [`BlockingPort`] for async code.
#[allow(async_fn_in_trait, reason = "concrete ports let `Send` show through")]
pub trait Port: Medium {
    async fn write(&mut self, bytes: &[u8], pace_us: u32) -> Result<(), Fault<Self::Error>>;

    async fn flush(&mut self) -> Result<(), Fault<Self::Error>>;

    async fn read(
        &mut self,
        buffer: &mut [u8],
        time_left: &mut u32,
    ) -> Result<usize, Fault<Self::Error>>;

    async fn pause(&mut self, time: u32);
}

impl<P: BlockingPort> Port for P {
    async fn write(&mut self, bytes: &[u8], pace_us: u32) -> Result<(), Fault<P::Error>> {
        BlockingPort::write(self, bytes, pace_us)
    }

    async fn flush(&mut self) -> Result<(), Fault<P::Error>> {
        BlockingPort::flush(self)
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        time_left: &mut u32,
    ) -> Result<usize, Fault<P::Error>> {
        BlockingPort::read(self, buffer, time_left)
    }

    async fn pause(&mut self, time: u32) {
        BlockingPort::pause(self, time);
    }
}
