//! An emulated display in place of a port, for `--dry-run` and for `show` with nothing attached.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use lcdwire::__private::{BlockingPort, Fault, Medium, State};
use lcdwire_codegen::model::Model;
use lcdwire_emulator::Emulator;

use crate::failure::{Failure, Outcome};

pub struct EmulatedPort {
    pub emulator: Emulator,
    /// What was sent since this was last taken.
    pub sent: RefCell<Vec<u8>>,
    replies: RefCell<VecDeque<u8>>,
}

impl EmulatedPort {
    pub fn new(model: Arc<Model>, address: u32) -> Outcome<Self> {
        let is_one_display =
            model.address.as_ref().is_some_and(|known| known.broadcast != Some(address.into()));
        let addresses = if is_one_display { &[address][..] } else { &[] };
        Ok(Self {
            emulator: Emulator::from_model(model, addresses).map_err(Failure::refused)?,
            sent: RefCell::default(),
            replies: RefCell::default(),
        })
    }
}

impl Medium for &EmulatedPort {
    type Error = Infallible;
}

impl BlockingPort for &EmulatedPort {
    fn write(&mut self, bytes: &[u8], _: &State) -> Result<usize, Fault<Infallible>> {
        self.sent.borrow_mut().extend(bytes);
        self.replies.borrow_mut().extend(self.emulator.receive(bytes));
        Ok(bytes.len())
    }

    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Infallible>> {
        let byte = self.replies.borrow_mut().pop_front();
        if byte.is_none() {
            self.pause(std::mem::take(time_left));
        }
        Ok(byte)
    }

    fn pause(&mut self, time: u32) {
        self.emulator.wait(Duration::from_micros(time.into()));
    }
}
