//! A line on which every command gets its answer at once.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

use lcdwire::__private::{BlockingPort, Fault, Medium, State};
use lcdwire_codegen::interpret::{Mode, decode};
use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::hex;
use serde_json::{Value, json};

use crate::conversations;

pub struct AnsweringLine<'m> {
    model: &'m Model,
    writes: RefCell<Vec<Value>>,
    unread: RefCell<VecDeque<u8>>,
}

impl<'m> AnsweringLine<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, writes: RefCell::default(), unread: RefCell::default() }
    }

    /// Each frame since the last call, with its answer.
    pub fn take_writes(&self) -> Value {
        self.writes.take().into()
    }
}

impl Medium for &AnsweringLine<'_> {
    type Error = Infallible;
}

impl BlockingPort for &AnsweringLine<'_> {
    fn write(&mut self, frame: &[u8], _: &State) -> Result<usize, Fault<Infallible>> {
        let command = decode(self.model, &self.model.commands, frame, Mode::WHOLE).ok();
        let answer = command.and_then(|it| conversations::answer(self.model, &it.instance));
        let answer = answer.unwrap_or_default();
        self.writes.borrow_mut().push(json!([hex(frame), hex(&answer)]));
        self.unread.borrow_mut().extend(answer);
        Ok(frame.len())
    }

    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Infallible>> {
        let byte = self.unread.borrow_mut().pop_front();
        if byte.is_none() {
            *time_left = 0;
        }
        Ok(byte)
    }

    fn pause(&mut self, _: u32) {}
}
