//! Shows what happens while a port is served.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::live::Live;
use super::log::log_line;
use super::print_to_stderr;
use crate::bus::Event;
use crate::draw::text;
use crate::{Emulator, Error};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Pictures beside a log, redrawn in place.
    Live,
    /// The log line by line, with a picture after each change.
    Plain,
    /// A state on each line. Faults go to stderr.
    Json,
}

pub struct View<'a> {
    emulator: &'a Emulator,
    style: Style,
    live: Option<Live>,
    out: &'a mut dyn Write,
}

impl<'a> View<'a> {
    pub fn open(
        style: Style,
        emulator: &'a Emulator,
        port: &str,
        has_prompt: bool,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        let live = (style == Style::Live).then(|| Live::new(emulator, port, has_prompt));
        let view = Self { emulator, style, live, out };
        if view.live.is_some() {
            Live::enter(view.out)?;
        }
        Ok(view)
    }

    /// Shows all that has happened since the last call.
    pub fn update(&mut self) -> io::Result<()> {
        let events = self.emulator.bus().journal.take_events();
        if let Some(live) = &mut self.live {
            events.into_iter().for_each(|event| live.note(event));
            return live.refresh(self.out);
        }
        let mut changed = BTreeMap::new();
        for event in events {
            match (event, self.style) {
                (Event::Changed { state, .. }, Style::Json) => {
                    writeln!(self.out, "{}", serde_json::to_string(&state)?)?;
                }
                (Event::Fault(fault), Style::Json) => print_to_stderr("fault", &fault.to_string()),
                (_, Style::Json) => {}
                (Event::Changed { index, state }, _) => drop(changed.insert(index, state)),
                (event, _) => writeln!(self.out, "{}", log_line(&event))?,
            }
        }
        for state in changed.values() {
            let picture = text::picture(&self.emulator.bus().model.name, state);
            writeln!(self.out, "{}", picture.join("\n"))?;
        }
        self.out.flush()
    }

    /// Shows how a line of stdin fared.
    pub fn answer(&mut self, outcome: Result<(), Error>) -> io::Result<()> {
        let refusal = outcome.err().map(|error| error.to_string());
        match &mut self.live {
            Some(live) => live.line_entered(refusal),
            None => refusal.iter().for_each(|why| print_to_stderr("error", why)),
        }
        self.update()
    }
}

impl Drop for View<'_> {
    fn drop(&mut self) {
        if self.live.is_some() {
            let _ = Live::leave(self.out);
        }
    }
}
