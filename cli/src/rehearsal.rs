//! An emulated display in place of a port, for `--dry-run` and for `show` with nothing attached.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::time::Duration;

use lcdwire::__private::{BlockingPort, Fault, Medium};
use lcdwire_codegen::model::Model;
use lcdwire_emulator::Emulator;

use crate::failure::{Failure, Outcome};

pub struct Rehearsal {
    pub emulator: Emulator,
    /// What was sent since this was last taken.
    pub sent: RefCell<Vec<u8>>,
    replies: RefCell<VecDeque<u8>>,
}

impl Rehearsal {
    pub fn new(model: &Model, address: u32) -> Outcome<Self> {
        let is_one_display =
            model.address.as_ref().is_some_and(|known| known.broadcast != Some(address.into()));
        let emulator = match is_one_display {
            true => Emulator::with_addresses(&model.origin, &[address]),
            false => Emulator::new(&model.origin),
        };
        Ok(Self {
            emulator: emulator.map_err(Failure::refused)?,
            sent: RefCell::default(),
            replies: RefCell::default(),
        })
    }
}

impl Medium for &Rehearsal {
    type Error = Infallible;
}

impl BlockingPort for &Rehearsal {
    fn write(&mut self, bytes: &[u8], _: u32) -> Result<(), Fault<Infallible>> {
        self.sent.borrow_mut().extend(bytes);
        self.replies.borrow_mut().extend(self.emulator.receive(bytes));
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8], time_left: &mut u32) -> Result<usize, Fault<Infallible>> {
        let len = std::io::Read::read(&mut *self.replies.borrow_mut(), buffer).unwrap_or(0);
        if len == 0 {
            self.pause(std::mem::take(time_left));
        }
        Ok(len)
    }

    fn pause(&mut self, time: u32) {
        self.emulator.wait(Duration::from_micros(time.into()));
    }
}
