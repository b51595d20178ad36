//! Ports made of embedded-io and embedded-hal parts.

use core::convert::Infallible;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embedded_hal::digital::{ErrorType, OutputPin};

use super::port::{BlockingPort, Port};
use crate::{Error, Line, Link};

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
    /// The UART must already be set as `line` says, and its `flush` must return only when the last
    /// bit has left.
    pub const fn new(io: Io, delay: Delay, line: Line) -> Self {
        Self::over(Uart { io, delay, pin: NoPin }, line)
    }
}

impl<Io, Delay> Link<AsyncUart<Io, Delay>> {
    /// As [`Link::new`], over embedded-io-async and embedded-hal-async.
    ///
    /// The UART's `read` must lose nothing when it is cancelled, as with a buffered UART.
    pub const fn new_async(io: Io, delay: Delay, line: Line) -> Self {
        Self::over(Uart { io, delay, pin: NoPin }, line)
    }
}

impl<Io, Delay, Pin, const ASYNC: bool> Link<Uart<Io, Delay, Pin, ASYNC>> {
    /// Holds `pin` high while sending, and low from when the last byte has left.
    pub fn direction_pin<P: OutputPin>(self, mut pin: P) -> Link<Uart<Io, Delay, P, ASYNC>> {
        // A pin that fails here fails again, and is reported, when something is sent.
        let _ = pin.set_low();
        Link { port: Uart { io: self.port.io, delay: self.port.delay, pin }, state: self.state }
    }

    /// Gives back the parts.
    pub fn release(self) -> (Io, Delay, Pin) {
        (self.port.io, self.port.delay, self.port.pin)
    }
}

/// Frees the bus even if sending fails or is cancelled.
struct Sending<'a, Pin: OutputPin>(Option<&'a mut Pin>);

impl<'a, Pin: OutputPin> Sending<'a, Pin> {
    fn begin<E>(pin: &'a mut Pin) -> Result<Self, Error<E>> {
        pin.set_high().map_err(|_| Error::DirectionPin)?;
        Ok(Self(Some(pin)))
    }

    fn end<E>(&mut self) -> Result<(), Error<E>> {
        self.0.take().map_or(Ok(()), Pin::set_low).map_err(|_| Error::DirectionPin)
    }
}

impl<Pin: OutputPin> Drop for Sending<'_, Pin> {
    fn drop(&mut self) {
        let _ = self.end::<()>();
    }
}

/// To embedded-io, moving no bytes means that the stream has ended.
fn moved<E>(result: Result<usize, E>) -> Result<usize, Error<E>> {
    match result {
        Ok(0) => Err(Error::Closed),
        result => result.map_err(Error::Port),
    }
}

impl<Io, Delay, Pin> Port for Uart<Io, Delay, Pin>
where
    Io: embedded_io::Read + embedded_io::ReadReady + embedded_io::Write,
    Delay: embedded_hal::delay::DelayNs,
    Pin: OutputPin,
{
    type Error = Io::Error;

    async fn write(&mut self, mut bytes: &[u8]) -> Result<(), Error<Io::Error>> {
        let mut sending = Sending::begin(&mut self.pin)?;
        while !bytes.is_empty() {
            bytes = bytes.get(moved(self.io.write(bytes))?..).unwrap_or_default();
        }
        self.io.flush().map_err(Error::Port)?;
        sending.end()
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        patience: &mut u32,
    ) -> Result<usize, Error<Io::Error>> {
        // Under a character's time at 115200 baud, so that a UART with no FIFO keeps up.
        const POLL_US: u32 = 50;
        while !self.io.read_ready().map_err(Error::Port)? {
            if *patience == 0 {
                return Ok(0);
            }
            self.delay.delay_us(POLL_US);
            *patience = patience.saturating_sub(POLL_US);
        }
        moved(self.io.read(buffer))
    }

    async fn pause(&mut self, time: u32) {
        self.delay.delay_us(time);
    }
}

impl<Io, Delay, Pin> BlockingPort for Uart<Io, Delay, Pin> where Self: Port {}

impl<Io, Delay, Pin> Port for AsyncUart<Io, Delay, Pin>
where
    Io: embedded_io_async::Read + embedded_io_async::Write,
    Delay: embedded_hal_async::delay::DelayNs,
    Pin: OutputPin,
{
    type Error = Io::Error;

    async fn write(&mut self, mut bytes: &[u8]) -> Result<(), Error<Io::Error>> {
        let mut sending = Sending::begin(&mut self.pin)?;
        while !bytes.is_empty() {
            bytes = bytes.get(moved(self.io.write(bytes).await)?..).unwrap_or_default();
        }
        self.io.flush().await.map_err(Error::Port)?;
        sending.end()
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        patience: &mut u32,
    ) -> Result<usize, Error<Io::Error>> {
        // There is no clock, so time is counted in ticks while one read stays pending.
        const TICK_US: u32 = 2000;
        let mut read = pin!(self.io.read(buffer));
        loop {
            let mut tick = pin!(self.delay.delay_us(TICK_US));
            let outcome = poll_fn(|context| match read.as_mut().poll(context) {
                Poll::Ready(result) => Poll::Ready(Some(moved(result))),
                Poll::Pending if *patience == 0 => Poll::Ready(Some(Ok(0))),
                Poll::Pending => tick.as_mut().poll(context).map(|()| None),
            });
            if let Some(result) = outcome.await {
                return result;
            }
            *patience = patience.saturating_sub(TICK_US);
        }
    }

    async fn pause(&mut self, time: u32) {
        self.delay.delay_us(time).await;
    }
}
