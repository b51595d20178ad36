use core::cell::RefCell;
use core::ops::DerefMut;
use core::time::Duration;

use super::port::{BlockingPort, Port};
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

#[derive(Debug)]
pub(super) struct State {
    pub baud: u32,
    /// Worked out once, since small chips divide in software.
    pub byte_us: u32,
    pub echo: bool,
    pub has_pin: bool,
    pub trusts_flush: bool,
    pub timeout_us: Option<u32>,
    pub retries: u8,
    /// The bytes that may still lie in a receive buffer.
    pub unacknowledged: usize,
    /// The pause that the last command still needs, if its call failed or was cancelled.
    pub owed_us: u32,
    /// A display may be selected. Between calls, that means one was cancelled.
    pub in_session: bool,
    /// The bytes that may not have left the UART, though it has been flushed.
    pub in_flight: u8,
}

/// A byte's time at under 50 baud, which is the slowest that a spec allows.
const LONGEST_BYTE_US: u32 = 1 << 18;

impl State {
    /// The time that up to two of the longest messages take, which cannot overflow.
    pub fn time_us(&self, bytes: usize) -> u32 {
        self.byte_us.wrapping_mul(bytes as u32)
    }

    /// The time that any number of bytes take.
    #[inline(always)]
    pub fn long_time_us(&self, bytes: usize) -> u32 {
        match bytes as u32 {
            few if few < u32::MAX / LONGEST_BYTE_US => self.time_us(bytes),
            many => self.byte_us.saturating_mul(many),
        }
    }

    /// The silence between Modbus frames: 3.5 characters, and never under 1750 µs.
    pub fn silence_us(&self) -> u32 {
        self.time_us(7).div_ceil(2).max(1750)
    }
}

impl<P> Link<P> {
    #[doc(hidden)]
    #[inline]
    pub const fn over(port: P, line: Line) -> Self {
        let byte_us = line.byte_us();
        let state = State {
            baud: line.baud,
            byte_us: if byte_us < LONGEST_BYTE_US { byte_us } else { LONGEST_BYTE_US },
            echo: false,
            has_pin: false,
            trusts_flush: true,
            timeout_us: None,
            retries: 1,
            unacknowledged: 0,
            owed_us: 0,
            in_session: false,
            in_flight: 0,
        };
        Self { port, state }
    }

    /// Says that the adapter repeats all that is sent, as some two-wire RS485 adapters do.
    ///
    /// Without it, the echo of a Modbus write passes for the display's answer.
    #[must_use]
    pub const fn echo(mut self, echo: bool) -> Self {
        self.state.echo = echo;
        self
    }

    /// How long to wait for an answer, in place of the time in each model's spec.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.state.timeout_us = Some(timeout.as_micros().try_into().unwrap_or(u32::MAX));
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
