//! UARTs that behave as real ones do: FIFOs, line errors, and a `flush` that returns early.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use embedded_hal_nb::{nb, serial};
use embedded_io::ErrorKind;
use lcdwire::{Error, Link, Nb, WriteOnly, lcdrs2, sc4dlitea, sc1602mbs};
use lcdwire_tests::bytes;
use lcdwire_tests::scripted::poll_until;

/// At 9600 baud.
const BYTE_US: u64 = 1042;
const BACKLIGHT_ON: &str = "01 05 00 00 FF 00 8C 3A";
/// The answer to 16 registers written from 0, as pymodbus makes it.
const ALL_TEXT_WRITTEN: &str = "01 10 00 00 00 10 C1 C5";

#[derive(Default)]
struct State {
    now: u64,
    /// How many bytes wait to be sent, besides the one that is leaving.
    transmit_fifo: u64,
    receive_fifo: usize,
    /// `flush` does not wait for the transmit FIFO.
    flushes_early: bool,
    echoes: bool,
    /// After this many bytes, the display waits two bytes' time and sends these.
    answer: (usize, Vec<u8>),
    /// Each byte, and when its last bit leaves.
    sent: Vec<(u8, u64)>,
    coming: VecDeque<(u8, u64)>,
    received: VecDeque<Result<u8, ErrorKind>>,
    pin_fell: u64,
}

impl State {
    fn idle_at(&self) -> u64 {
        self.sent.last().map_or(0, |last| last.1)
    }

    fn advance_to(&mut self, time: u64) {
        self.now = self.now.max(time);
        while let Some((byte, _)) = self.coming.pop_front_if(|next| next.1 <= self.now) {
            let is_full = self.received.len() >= self.receive_fifo;
            self.received.push_back(if is_full { Err(ErrorKind::Other) } else { Ok(byte) });
        }
    }

    fn send(&mut self, byte: u8) {
        self.advance_to(self.idle_at().saturating_sub(self.transmit_fifo * BYTE_US));
        let leaves = self.now.max(self.idle_at()) + BYTE_US;
        self.sent.push((byte, leaves));
        self.coming.extend(self.echoes.then_some((byte, leaves)));
        if self.sent.len() == self.answer.0 {
            let times = (3..).map(|place| leaves + place * BYTE_US);
            self.coming.extend(self.answer.1.iter().copied().zip(times));
        }
    }
}

#[derive(Clone)]
struct Uart(Rc<RefCell<State>>);

impl Uart {
    fn new(transmit_fifo: u64, receive_fifo: usize, change: impl FnOnce(&mut State)) -> Self {
        let mut state = State { transmit_fifo, receive_fifo, ..State::default() };
        change(&mut state);
        Self(Rc::new(RefCell::new(state)))
    }
}

impl embedded_io::ErrorType for Uart {
    type Error = ErrorKind;
}

impl embedded_io::Write for Uart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        bytes.iter().for_each(|&byte| self.0.borrow_mut().send(byte));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        let state = &mut *self.0.borrow_mut();
        state.advance_to(if state.flushes_early { 0 } else { state.idle_at() });
        Ok(())
    }
}

impl embedded_io::ReadReady for Uart {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(!self.0.borrow().received.is_empty())
    }
}

impl embedded_io::Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        buffer[0] = self.0.borrow_mut().received.pop_front().expect("this read would block")?;
        Ok(1)
    }
}

impl embedded_hal::delay::DelayNs for Uart {
    fn delay_ns(&mut self, time: u32) {
        let state = &mut *self.0.borrow_mut();
        state.advance_to(state.now + u64::from(time.div_ceil(1000)));
    }
}

impl embedded_hal::digital::ErrorType for Uart {
    type Error = Infallible;
}

impl embedded_hal::digital::OutputPin for Uart {
    fn set_low(&mut self) -> Result<(), Infallible> {
        let state = &mut *self.0.borrow_mut();
        state.pin_fell = state.now;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl Uart {
    /// Time passes only in [`run`], as it does beside an executor.
    async fn until(&self, is_ready: impl Fn(&State) -> bool) {
        poll_fn(|_| if is_ready(&self.0.borrow()) { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    fn run<T>(&self, future: impl Future<Output = T>) -> T {
        let tick = || {
            embedded_hal::delay::DelayNs::delay_us(&mut self.clone(), 10);
            false
        };
        poll_until(future, tick).unwrap()
    }
}

impl embedded_io_async::Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        self.until(|state| state.idle_at() <= state.now + state.transmit_fifo * BYTE_US).await;
        embedded_io::Write::write(self, &bytes[..1])
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        self.until(|state| state.flushes_early || state.idle_at() <= state.now).await;
        Ok(())
    }
}

impl embedded_io_async::Read for Uart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        self.until(|state| !state.received.is_empty()).await;
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_hal_async::delay::DelayNs for Uart {
    async fn delay_ns(&mut self, time: u32) {
        let end = self.0.borrow().now + u64::from(time.div_ceil(1000));
        self.until(|state| state.now >= end).await;
    }
}

impl serial::ErrorType for Uart {
    type Error = serial::ErrorKind;
}

impl serial::Read for Uart {
    fn read(&mut self) -> nb::Result<u8, serial::ErrorKind> {
        let next = self.0.borrow_mut().received.pop_front().ok_or(nb::Error::WouldBlock)?;
        Ok(next.or(Err(serial::ErrorKind::Overrun))?)
    }
}

impl serial::Write for Uart {
    fn write(&mut self, byte: u8) -> nb::Result<(), serial::ErrorKind> {
        self.0.borrow_mut().send(byte);
        Ok(())
    }

    fn flush(&mut self) -> nb::Result<(), serial::ErrorKind> {
        Ok(())
    }
}

/// Transmit and receive FIFOs as on an AVR, an RP2040, and a UART with a large transmit buffer.
const FIFOS: [(u64, usize); 3] = [(1, 2), (32, 32), (256, 32)];

fn answering_all_text(fifos: (u64, usize), flushes_early: bool, echoes: bool) -> Uart {
    Uart::new(fifos.0, fifos.1, |state| {
        (state.flushes_early, state.echoes) = (flushes_early, echoes);
        state.answer = (41, bytes(ALL_TEXT_WRITTEN));
    })
}

#[track_caller]
fn assert_pin_fell_in_time(uart: &Uart) {
    let state = uart.0.borrow();
    let lateness = state.pin_fell.checked_sub(state.idle_at());
    assert!(lateness.is_some_and(|late| late < BYTE_US / 4), "{lateness:?}");
    let longest = state.sent.windows(2).map(|pair| pair[1].1 - pair[0].1 - BYTE_US).max();
    assert!(longest < Some(BYTE_US / 2), "a gap of {longest:?} µs inside a frame");
}

#[test]
fn the_pin_falls_just_after_the_last_bit_whatever_flush_does() {
    let text = "ab".repeat(16);
    for (fifos, early, echo) in FIFOS.iter().flat_map(|&fifos| {
        [(false, false), (true, false), (true, true)].map(|(early, echo)| (fifos, early, echo))
    }) {
        let uart = answering_all_text(fifos, early, echo);
        let link = Link::new(uart.clone(), uart.clone(), sc1602mbs::LINE).echo(echo).retries(0);
        let mut lcd = sc1602mbs::Display::new(link.direction_pin(uart.clone()));
        assert_eq!(lcd.write_text(0, 0, &text), Ok(()), "{fifos:?} {early} {echo}");
        assert_pin_fell_in_time(&uart);

        let uart = answering_all_text((fifos.0, 32), early, echo);
        let link = Link::new_async(uart.clone(), uart.clone(), sc1602mbs::LINE).echo(echo);
        let mut lcd = sc1602mbs::AsyncDisplay::new(link.retries(0).direction_pin(uart.clone()));
        assert_eq!(uart.run(lcd.write_text(0, 0, &text)), Ok(()), "{fifos:?} {early} {echo}");
        assert_pin_fell_in_time(&uart);
    }
}

#[test]
fn an_echo_longer_than_the_fifo_is_read() {
    let text = "ab".repeat(16);
    for fifos in FIFOS {
        let uart = answering_all_text(fifos, false, true);
        let link = Link::new(uart.clone(), uart.clone(), sc1602mbs::LINE).echo(true).retries(0);
        assert_eq!(sc1602mbs::Display::new(link).write_text(0, 0, &text), Ok(()), "{fifos:?}");

        let uart = answering_all_text((fifos.0, 32), false, true);
        let link = Link::new_async(uart.clone(), uart.clone(), sc1602mbs::LINE).echo(true);
        let mut lcd = sc1602mbs::AsyncDisplay::new(link.retries(0));
        assert_eq!(uart.run(lcd.write_text(0, 0, &text)), Ok(()), "{fifos:?}");
    }
}

#[test]
fn a_delay_counts_from_the_last_bit() {
    for (flushes_early, longest) in [(true, 10_000 + BYTE_US), (false, 10_000)] {
        let uart = Uart::new(32, 32, |state| state.flushes_early = flushes_early);
        let link = Link::new(uart.clone(), uart.clone(), sc4dlitea::LINE);
        let mut led = sc4dlitea::Display::new(link.trust_flush(!flushes_early));
        led.text("1234").and_then(|()| led.text("5678")).unwrap();
        let sent = &uart.0.borrow().sent;
        let gap = sent[6].1 - BYTE_US - sent[5].1;
        assert!((10_000..=longest).contains(&gap), "{gap} µs");
    }
}

#[test]
fn a_trusted_flush_leaves_no_gaps_in_a_frame() {
    let uart = answering_all_text((32, 32), false, false);
    let link = Link::new(uart.clone(), uart.clone(), sc1602mbs::LINE).trust_flush(true);
    let mut lcd = sc1602mbs::Display::new(link.direction_pin(uart.clone()));
    lcd.write_text(0, 0, &"ab".repeat(16)).unwrap();
    let state = uart.0.borrow();
    assert_eq!(
        (state.pin_fell, state.sent[0].1 + 40 * BYTE_US),
        (state.idle_at(), state.idle_at())
    );
}

#[test]
fn a_uart_with_only_embedded_hal_nb_works_and_its_errors_are_noise() {
    let stale = |state: &mut State| {
        state.received.push_back(Err(ErrorKind::Other));
        state.received.extend(bytes(BACKLIGHT_ON).into_iter().map(Ok));
    };
    for is_answered in [false, true] {
        let uart = Uart::new(1, 16, stale);
        uart.0.borrow_mut().answer = (8 * usize::from(is_answered), bytes(BACKLIGHT_ON));
        let link = Link::new(Nb::new(uart.clone()), uart.clone(), sc1602mbs::LINE);
        match sc1602mbs::Display::new(link).backlight_on() {
            Ok(()) => assert!(is_answered),
            Err(error) => assert!(!is_answered && matches!(error, Error::NoAnswer { .. })),
        }
    }
}

#[test]
fn a_write_only_uart_serves_a_model_that_never_answers_and_no_other() {
    let uart = Uart::new(1, 0, |_| {});
    let link = Link::new(WriteOnly(Nb::new(uart.clone())), uart.clone(), lcdrs2::LINE);
    lcdrs2::Display::new(link).clear().unwrap();
    let link = Link::new_async(WriteOnly(uart.clone()), uart.clone(), lcdrs2::LINE);
    uart.run(lcdrs2::AsyncDisplay::new(link).home()).unwrap();
    assert_eq!(
        uart.0.borrow().sent.iter().map(|sent| sent.0).collect::<Vec<_>>(),
        bytes("FE 51 FE 46")
    );

    let link = Link::new(WriteOnly(uart.clone()), uart.clone(), sc1602mbs::LINE);
    assert!(matches!(sc1602mbs::Display::new(link).clear(), Err(Error::NoAnswer { .. })));
}

#[test]
fn an_async_display_can_move_between_threads() {
    fn assert_send(_: impl Send) {}
    let (uart, delay) = lcdwire_emulator::Emulator::new("sc1602mbs").unwrap().connect();
    let mut lcd = sc1602mbs::AsyncDisplay::new(Link::new_async(uart, delay, sc1602mbs::LINE));
    assert_send(lcd.write_text(0, 0, "Hi"));
    assert_send(sc1602mbs::Screen::new().flush_async(&mut lcd));
    assert_eq!(poll_until(lcd.clear(), || false), Some(Ok(())));
}
