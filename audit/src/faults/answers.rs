//! Requests that got no answer.

use lcdwire_codegen::model::{Role, Side};

use super::Tally;
use crate::monitor::Item;

#[derive(Default)]
pub(super) struct Answers {
    unanswered: Tally,
    /// Without this, the log may hold only what the host sent.
    shows_device: bool,
    last_command: Vec<u8>,
}

impl Answers {
    pub fn note(&mut self, item: &Item) {
        // Bare bytes may be an excerpt, or two directions joined end to end.
        if item.side.is_none() && item.time().is_none() {
            return;
        }
        for request in item.unanswered {
            let reason = format!("`{}` got no answer", request.message.name);
            self.unanswered.add(request.offset, request.time, reason);
        }
        self.shows_device |= item.side == Some(Side::Device);
        match item.message.as_ref().map(|instance| instance.message.role) {
            Ok(Role::Command) => item.bytes.clone_into(&mut self.last_command),
            Ok(role) => {
                // A Modbus write that is sent twice looks just like one that is answered.
                self.shows_device |= item.bytes != self.last_command;
                // An answer that finds no request waiting came late, but it came.
                if role != Role::Report && item.answers.is_none() {
                    self.unanswered.remove_last();
                }
            }
            Err(_) => {}
        }
    }

    pub fn finish(self) -> Tally {
        if self.shows_device { self.unanswered } else { Tally::default() }
    }
}
