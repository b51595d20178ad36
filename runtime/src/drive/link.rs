use core::cell::RefCell;
use core::num::NonZeroU32;
use core::ops::DerefMut;
use core::time::Duration;

use super::port::{BlockingPort, Port};
use super::state::{State, match_echo};
use crate::Line;

/// A serial line, which any number of displays of any models can share.
///
/// [`Link::new`] and [`Link::new_async`] make one from a microcontroller's UART. With the `std`
/// feature, `Link::open` opens a serial port or a TCP gateway.
#[derive(Debug)]
pub struct Link<P> {
    pub(crate) port: P,
    pub(super) state: State,
}

impl<P> Link<P> {
    #[doc(hidden)]
    #[inline]
    pub const fn over(port: P, line: Line) -> Self {
        Self { port, state: State::new(line) }
    }

    /// Says that the adapter repeats all that is sent, as some two-wire RS485 adapters do.
    ///
    /// Without it, the echo of a Modbus write passes for the display's answer.
    #[must_use]
    pub const fn echo(mut self, echo: bool) -> Self {
        self.state.echo = if echo { Some(match_echo) } else { None };
        self
    }

    /// How long to wait for an answer, in place of the time in each model's spec.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.state.timeout_us =
            NonZeroU32::new(timeout.as_micros().clamp(1, u32::MAX.into()) as u32);
        self
    }

    /// How many more times to send a command that goes unanswered. The default is 1.
    ///
    /// A command that is unsafe to repeat, or that writes non-volatile memory, is sent only once.
    #[must_use]
    pub const fn retries(mut self, retries: u8) -> Self {
        self.state.retries = retries;
        self
    }
}

/// A way to reach a [`Link`]: owning it, `&mut Link`, or `&RefCell<Link>` to share it.
///
/// Only this crate implements it.
pub trait AsyncBus {
    /// The port's own error.
    type Error;

    #[doc(hidden)]
    type Port: Port<Error = Self::Error>;

    #[doc(hidden)]
    fn link(&mut self) -> Option<impl DerefMut<Target = Link<Self::Port>>>;
}

/// An [`AsyncBus`] whose port blocks, as those of [`Link::new`] and `Link::open` do.
pub trait Bus: AsyncBus<Port: BlockingPort> {}

impl<B: AsyncBus<Port: BlockingPort>> Bus for B {}

impl<P: Port> AsyncBus for Link<P> {
    type Error = P::Error;
    type Port = P;

    fn link(&mut self) -> Option<impl DerefMut<Target = Self>> {
        Some(self)
    }
}

impl<B: AsyncBus> AsyncBus for &mut B {
    type Error = B::Error;
    type Port = B::Port;

    fn link(&mut self) -> Option<impl DerefMut<Target = Link<B::Port>>> {
        B::link(self)
    }
}

impl<P: Port> AsyncBus for &RefCell<Link<P>> {
    type Error = P::Error;
    type Port = P;

    fn link(&mut self) -> Option<impl DerefMut<Target = Link<P>>> {
        self.try_borrow_mut().ok()
    }
}
