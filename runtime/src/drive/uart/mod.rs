//! Ports made of embedded-io and embedded-hal parts.

mod asynchronous;
mod blocking;
#[cfg(feature = "nb")]
mod nb;
mod write_only;

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin};
use embedded_io::ErrorKind;
#[cfg(feature = "nb")]
pub use nb::{Nb, NbError};
pub use write_only::WriteOnly;

use super::error::Fault;
use super::port::Medium;
use crate::{Line, Link};

/// A UART, a timer and an RS485 direction pin, as [`Link::new`] puts them together.
#[derive(Debug)]
pub struct Uart<Io, Delay, Pin = NoPin, const ASYNC: bool = false> {
    io: Io,
    delay: Delay,
    pin: Pin,
}

/// What [`Link::new_async`] puts together.
pub type AsyncUart<Io, Delay, Pin = NoPin> = Uart<Io, Delay, Pin, true>;

/// Stands for the direction pin of a line that needs none.
#[derive(Debug)]
#[non_exhaustive]
pub struct NoPin;

impl ErrorType for NoPin {
    type Error = Infallible;
}

impl OutputPin for NoPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<Io, Delay> Link<Uart<Io, Delay>> {
    /// A link over embedded-io's `Read`, `ReadReady` and `Write`, and embedded-hal's `DelayNs`.
    ///
    /// The UART must already be set as `line` says.
    #[inline]
    pub const fn new(io: Io, delay: Delay, line: Line) -> Self {
        Self::over(Uart { io, delay, pin: NoPin }, line).trust_flush(false)
    }
}

impl<Io, Delay> Link<AsyncUart<Io, Delay>> {
    /// As [`Link::new`], over embedded-io-async and embedded-hal-async.
    ///
    /// The UART's `read` must lose nothing when it is cancelled, as with a buffered UART.
    #[inline]
    pub const fn new_async(io: Io, delay: Delay, line: Line) -> Self {
        Self::over(Uart { io, delay, pin: NoPin }, line).trust_flush(false)
    }
}

impl<Io, Delay, Pin, const ASYNC: bool> Link<Uart<Io, Delay, Pin, ASYNC>> {
    /// Holds `pin` high while sending, and low from when the last bit has left.
    pub fn direction_pin<P: OutputPin>(mut self, mut pin: P) -> Link<Uart<Io, Delay, P, ASYNC>> {
        // A pin that fails here fails again, and is reported, when something is sent.
        let _ = pin.set_low();
        self.state.has_pin = true;
        Link { port: Uart { io: self.port.io, delay: self.port.delay, pin }, state: self.state }
    }

    /// Says that the UART's `flush` returns only when the last bit has left.
    ///
    /// Some return sooner, so by default the driver times the bytes itself. That makes each delay
    /// longer by the time of up to 33 bytes. With a direction pin, a blocking link also writes a
    /// byte at a time, which needs a timer that is accurate to a byte's time.
    #[must_use]
    pub const fn trust_flush(mut self, trust: bool) -> Self {
        self.state.trusts_flush = trust;
        self
    }

    /// Gives back the parts.
    pub fn release(self) -> (Io, Delay, Pin) {
        (self.port.io, self.port.delay, self.port.pin)
    }
}

impl<Io, Delay, Pin, const ASYNC: bool> Medium for Uart<Io, Delay, Pin, ASYNC>
where
    Io: embedded_io::ErrorType,
    Pin: OutputPin,
{
    type Error = Io::Error;

    /// A blocking UART may hold just one received byte. An async one is buffered.
    const ECHO_CHUNK: usize = if ASYNC { 16 } else { 1 };

    fn set_transmitter(&mut self, on: bool) -> Result<(), Fault<Io::Error>> {
        let set = if on { self.pin.set_high() } else { self.pin.set_low() };
        set.map_err(|_| Fault::DirectionPin)
    }
}

/// HALs give framing, parity and overrun errors one of these kinds, and most often `Other`.
fn read_fault<E: embedded_io::Error>(error: E) -> Fault<E> {
    use ErrorKind::{Interrupted, InvalidData, Other, OutOfMemory};
    match error.kind() {
        Other | InvalidData | Interrupted | OutOfMemory => Fault::Garbled,
        _ => Fault::Port(error),
    }
}

/// To embedded-io, moving no bytes means that the stream has ended.
fn moved<E>(result: Result<usize, Fault<E>>) -> Result<usize, Fault<E>> {
    match result {
        Ok(0) => Err(Fault::Closed),
        result => result,
    }
}

/// A UART may start a byte up to one bit late, and its clock may be a little slow.
fn margin_us(byte_us: u32) -> u32 {
    byte_us / 8
}
