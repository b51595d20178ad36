//! A UART, a timer and a pin that follow a script in virtual time, and record what is done to them.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use embedded_io::ErrorKind;
use lcdwire::{AsyncUart, Line, Link, Uart};
use lcdwire_codegen::words::hex;

use crate::bytes;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Sent(String),
    Pin(bool),
}

#[derive(Default)]
pub struct State {
    pub now_us: u64,
    pub events: Vec<(u64, Event)>,
    /// What comes back for each frame in turn. `~` stands for a pause of 20 ms.
    pub answers: VecDeque<String>,
    pub echoes: bool,
    /// Bytes never stop arriving.
    pub babbles: bool,
    /// Writing fails once this many frames have been sent.
    pub fails_after: Option<usize>,
    incoming: VecDeque<(u64, u8)>,
    outgoing: Vec<u8>,
}

#[derive(Clone, Default)]
pub struct Script(pub Rc<RefCell<State>>);

impl Script {
    pub fn new(answers: &[&str]) -> Self {
        let script = Self::default();
        script.0.borrow_mut().answers = answers.iter().map(|&answer| answer.into()).collect();
        script
    }

    pub fn link(&self, line: Line) -> Link<Uart<Self, Self>> {
        Link::new(self.clone(), self.clone(), line)
    }

    pub fn async_link(&self, line: Line) -> Link<AsyncUart<Self, Self>> {
        Link::new_async(self.clone(), self.clone(), line)
    }

    pub fn arrive(&self, text: &str) {
        let state = &mut *self.0.borrow_mut();
        for (pauses, part) in (0..).zip(text.split('~')) {
            let at = state.now_us + pauses * 20_000;
            state.incoming.extend(bytes(part).into_iter().map(|byte| (at, byte)));
        }
    }

    /// Each frame so far, and when it was sent.
    pub fn timed(&self) -> Vec<(u64, String)> {
        let sent = |(at, event): &(u64, Event)| match event {
            Event::Sent(frame) => Some((*at, frame.clone())),
            Event::Pin(_) => None,
        };
        self.0.borrow().events.iter().filter_map(sent).collect()
    }

    pub fn sent(&self) -> Vec<String> {
        self.timed().into_iter().map(|frame| frame.1).collect()
    }

    fn record(&self, event: Event) {
        let state = &mut *self.0.borrow_mut();
        state.events.push((state.now_us, event));
    }

    fn is_ready(&self) -> bool {
        let state = self.0.borrow();
        state.babbles || state.incoming.front().is_some_and(|next| next.0 <= state.now_us)
    }
}

impl embedded_io::ErrorType for Script {
    type Error = ErrorKind;
}

impl embedded_io::Write for Script {
    /// Takes a byte at a time, as a UART with no buffer does.
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        if self.0.borrow().fails_after == Some(self.sent().len()) {
            return Err(ErrorKind::BrokenPipe);
        }
        self.0.borrow_mut().outgoing.push(bytes[0]);
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        let frame = hex(&std::mem::take(&mut self.0.borrow_mut().outgoing));
        if self.0.borrow().echoes {
            self.arrive(&frame);
        }
        self.record(Event::Sent(frame));
        let answer = self.0.borrow_mut().answers.pop_front();
        self.arrive(&answer.unwrap_or_default());
        Ok(())
    }
}

impl embedded_io::ReadReady for Script {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(self.is_ready())
    }
}

impl embedded_io::Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        assert!(self.is_ready(), "this read would block for ever");
        buffer[0] = self.0.borrow_mut().incoming.pop_front().map_or(0x55, |next| next.1);
        Ok(1)
    }
}

impl embedded_hal::delay::DelayNs for Script {
    fn delay_ns(&mut self, time: u32) {
        self.0.borrow_mut().now_us += u64::from(time.div_ceil(1000));
    }
}

impl embedded_hal::digital::ErrorType for Script {
    type Error = Infallible;
}

impl embedded_hal::digital::OutputPin for Script {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.record(Event::Pin(false));
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.record(Event::Pin(true));
        Ok(())
    }
}

async fn yield_once() {
    let mut has_yielded = false;
    poll_fn(|_| {
        if std::mem::replace(&mut has_yielded, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

impl embedded_io_async::Write for Script {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        embedded_io::Write::flush(self)?;
        yield_once().await;
        Ok(())
    }
}

impl embedded_io_async::Read for Script {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        poll_fn(|_| if self.is_ready() { Poll::Ready(()) } else { Poll::Pending }).await;
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_hal_async::delay::DelayNs for Script {
    async fn delay_ns(&mut self, time: u32) {
        yield_once().await;
        embedded_hal::delay::DelayNs::delay_ns(self, time);
    }
}

/// Polls `future` until it ends, or is cancelled because `give_up` says so.
pub fn poll_until<T>(future: impl Future<Output = T>, give_up: impl Fn() -> bool) -> Option<T> {
    let mut future = pin!(future);
    while !give_up() {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return Some(output);
        }
    }
    None
}
