//! A UART and a timer in virtual time, on a line that follows a conversation.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use embedded_io::ErrorKind;
use serde_json::Value;

/// The bytes that each of the UART's two FIFOs holds.
const FIFO: usize = 32;

pub fn bytes(hex: &Value) -> Vec<u8> {
    let words = hex.as_str().unwrap_or_default().split_whitespace();
    words.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

enum Input {
    Byte(u8),
    Echo(u8),
    LineError,
    Failure,
}

/// Times are in nanoseconds.
#[derive(Default)]
struct State {
    now: u64,
    byte_time: u64,
    flushes_early: bool,
    /// When the last bit that was written leaves.
    idle_at: u64,
    incoming: VecDeque<(u64, Input)>,
    /// The writes still to come in this call, and how much of the first has come.
    expected: VecDeque<Value>,
    written: usize,
    /// When the next byte of endless noise arrives, and what it is.
    noise: Option<(u64, u8)>,
    flood: VecDeque<u8>,
    write_fails: bool,
    complaints: Vec<String>,
}

#[derive(Clone)]
pub struct ScriptedLine(Rc<RefCell<State>>);

impl ScriptedLine {
    /// If it `flushes_early`, `flush` returns as soon as the bytes are in the FIFO.
    pub fn new(bits_per_byte: u64, baud: u64, flushes_early: bool) -> Self {
        let byte_time = bits_per_byte * 1_000_000_000 / baud;
        Self(Rc::new(RefCell::new(State { byte_time, flushes_early, ..State::default() })))
    }

    pub fn unused(&self) -> Self {
        let State { byte_time, flushes_early, .. } = *self.0.borrow();
        Self(Rc::new(RefCell::new(State { byte_time, flushes_early, ..State::default() })))
    }

    pub fn begin(&self, call: &Value) {
        let state = &mut *self.0.borrow_mut();
        state.expected = call["writes"].as_array().unwrap().iter().cloned().collect();
        state.schedule(state.now, &call["waiting"]);
    }

    /// Ends the call's faults, and gives all that the driver did wrong.
    pub fn end(&self, call: &Value) -> Vec<String> {
        let state = &mut *self.0.borrow_mut();
        if let Some(missing) = state.expected.front() {
            state.complaints.push(format!("never wrote {}", missing["bytes"]));
        }
        state.check_pause(&call["pause_us"], "the end");
        state.incoming.retain(|input| !matches!(input.1, Input::Failure));
        (state.noise, state.write_fails) = (None, false);
        state.flood.clear();
        std::mem::take(&mut state.complaints)
    }
}

impl State {
    fn schedule(&mut self, from: u64, events: &Value) {
        for event in events.as_array().into_iter().flatten() {
            let (at, data) =
                (from + 1000 * event["after_us"].as_u64().unwrap(), bytes(&event["bytes"]));
            match event["fault"].as_str() {
                None => data.into_iter().for_each(|byte| self.arrive(at, Input::Byte(byte))),
                Some("line_error") => self.arrive(at, Input::LineError),
                Some("read_fails") => self.arrive(at, Input::Failure),
                Some("write_fails") => self.write_fails = true,
                Some("noise") => self.noise = Some((at, data[0])),
                Some("flood") => self.flood = data.into(),
                Some(other) => panic!("no such fault: {other}"),
            }
        }
    }

    fn arrive(&mut self, at: u64, input: Input) {
        let place = self.incoming.partition_point(|other| other.0 <= at);
        self.incoming.insert(place, (at, input));
    }

    fn check_pause(&mut self, bounds: &Value, before: &str) {
        let pause = self.now.saturating_sub(self.idle_at).div_ceil(1000);
        if !(bounds[0].as_u64().unwrap()..=bounds[1].as_u64().unwrap()).contains(&pause) {
            self.complaints.push(format!("paused {pause} µs before {before}, not {bounds}"));
        }
    }

    fn send(&mut self, byte: u8) {
        let write = self.expected.front().cloned().unwrap_or_default();
        let frame = bytes(&write["bytes"]);
        if frame.get(self.written) != Some(&byte) {
            return self.complaints.push(format!("wrote {byte:02X} for {}", write["bytes"]));
        }
        if self.written == 0 {
            self.check_pause(&write["pause_us"], &write["bytes"].to_string());
        }
        // A write blocks while the FIFO is full.
        self.wait_until_queued(FIFO as u64);
        self.idle_at = self.idle_at.max(self.now) + self.byte_time;
        if write["echo"] == true {
            self.arrive(self.idle_at, Input::Echo(byte));
        }
        self.written += 1;
        if self.written == frame.len() {
            self.written = 0;
            self.expected.pop_front();
            self.schedule(self.idle_at, &write["then"]);
        }
    }

    fn wait_until_queued(&mut self, bytes: u64) {
        self.now = self.now.max(self.idle_at.saturating_sub(bytes * self.byte_time));
    }

    fn is_ready(&self) -> bool {
        !self.flood.is_empty()
            || self.noise.is_some_and(|noise| noise.0 <= self.now)
            || self.incoming.front().is_some_and(|next| next.0 <= self.now)
    }

    fn receive(&mut self) -> Result<u8, ErrorKind> {
        assert!(self.is_ready(), "this read would block for ever");
        if let Some(&byte) = self.flood.front() {
            self.flood.rotate_left(1);
            return Ok(byte);
        }
        if let Some((at, byte)) = self.noise.filter(|noise| noise.0 <= self.now) {
            self.noise = Some((at + self.byte_time, byte));
            return Ok(byte);
        }
        let arrived = self.incoming.iter().take_while(|input| input.0 <= self.now);
        if arrived.filter(|input| matches!(input.1, Input::Echo(_))).count() > FIFO {
            self.complaints.push("let the echo overrun the FIFO".into());
        }
        let outcome = match self.incoming[0].1 {
            Input::Byte(byte) | Input::Echo(byte) => Ok(byte),
            Input::LineError => Err(ErrorKind::InvalidData),
            Input::Failure => return Err(ErrorKind::BrokenPipe),
        };
        self.incoming.pop_front();
        outcome
    }
}

impl embedded_io::ErrorType for ScriptedLine {
    type Error = ErrorKind;
}

impl embedded_io::Write for ScriptedLine {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        let state = &mut *self.0.borrow_mut();
        if state.write_fails {
            return Err(ErrorKind::BrokenPipe);
        }
        state.send(bytes[0]);
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        let state = &mut *self.0.borrow_mut();
        state.wait_until_queued(if state.flushes_early { FIFO as u64 } else { 0 });
        Ok(())
    }
}

impl embedded_io::ReadReady for ScriptedLine {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(self.0.borrow().is_ready())
    }
}

impl embedded_io::Read for ScriptedLine {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let state = &mut *self.0.borrow_mut();
        let len = if state.flood.is_empty() { 1 } else { buffer.len() };
        for byte in &mut buffer[..len] {
            *byte = state.receive()?;
        }
        Ok(len)
    }
}

impl embedded_hal::delay::DelayNs for ScriptedLine {
    fn delay_ns(&mut self, time: u32) {
        let state = &mut *self.0.borrow_mut();
        state.now += u64::from(time);
        assert!(state.now < 3_600_000_000_000, "the call hangs");
    }
}

impl embedded_io_async::Write for ScriptedLine {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        embedded_io::Write::flush(self)
    }
}

impl embedded_io_async::Read for ScriptedLine {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        poll_fn(|_| if self.0.borrow().is_ready() { Poll::Ready(()) } else { Poll::Pending }).await;
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_hal_async::delay::DelayNs for ScriptedLine {
    /// Stops at each arrival, as a task that waits for the UART too would be woken then.
    async fn delay_ns(&mut self, time: u32) {
        let end = self.0.borrow().now + u64::from(time);
        poll_fn(|_| {
            let (now, next) = {
                let state = self.0.borrow();
                (state.now, state.incoming.iter().map(|input| input.0).find(|&at| at > state.now))
            };
            if now >= end {
                return Poll::Ready(());
            }
            let step = next.map_or(end, |next| next.min(end)) - now;
            embedded_hal::delay::DelayNs::delay_ns(self, step as u32);
            Poll::Pending
        })
        .await;
    }
}
