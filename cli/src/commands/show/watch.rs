//! `show --watch`: keeps a display showing the latest screen, through outages of its port.

use std::fmt::Display;
use std::time::{Duration, Instant};

use lcdwire::{Bus, Error};
use lcdwire_codegen::model::Model;
use lcdwire_host::drive::Driver;
use lcdwire_host::paint::RichScreen;

use super::fill::Filler;
use super::input::{self, Input};
use super::wear::WearNotes;
use crate::connection::{self, is_interrupted};
use crate::failure::{Failure, Outcome, note};

/// The power-up time of a model whose spec gives none.
const ASSUMED_POWER_UP: Duration = Duration::from_secs(3);
/// A display's own clock may run slow.
const POWER_UP_MARGIN: Duration = Duration::from_millis(500);
/// The least time between a marquee's steps.
const STEP_TIME: Duration = Duration::from_millis(400);

pub struct Watch<'a, B: Bus> {
    model: &'a Model,
    filler: Filler<'a>,
    port: &'a str,
    screen: &'a mut RichScreen,
    wear: WearNotes,
    driver: Driver<B>,
    /// Counts the times that the port has been opened again.
    reconnections: &'a dyn Fn() -> u32,
    /// When a display that got power with the last reconnection is ready.
    ready_at: Option<Instant>,
    is_port_lost: bool,
    /// The last flush failed.
    is_stale: bool,
    /// A failure has been reported since the last flush that worked.
    is_reported: bool,
    failures: usize,
}

impl<'a, B: Bus<Error: Display>> Watch<'a, B> {
    pub fn new(
        (model, filler, screen, wear): (&'a Model, Filler<'a>, &'a mut RichScreen, WearNotes),
        driver: Driver<B>,
        port: &'a str,
        reconnections: &'a dyn Fn() -> u32,
    ) -> Self {
        Self {
            model,
            filler,
            port,
            screen,
            wear,
            driver,
            reconnections,
            ready_at: None,
            is_port_lost: false,
            is_stale: false,
            is_reported: false,
            failures: 0,
        }
    }

    pub fn run(
        mut self,
        repaint: Option<Duration>,
        each_line: bool,
        mut painted: impl FnMut() -> Outcome,
    ) -> Outcome {
        let (mut number, mut standing) = (0, String::new());
        let (mut step, mut stepped_at) = (0u32, Instant::now());
        for input in input::inputs(repaint, each_line) {
            let has_marquee = self.filler.style.markup && standing.contains("{marquee");
            if !has_marquee {
                (step, stepped_at, self.filler.step) = (0, Instant::now(), 0);
            } else if stepped_at.elapsed() >= STEP_TIME {
                (step, stepped_at) = (step.wrapping_add(1), Instant::now());
                self.scroll(&standing, step)?;
            }
            match input {
                Input::Screen(text) => {
                    number += 1;
                    let filled = text.and_then(|text| self.fill(&text).map(|()| standing = text));
                    let filled =
                        filled.map_err(|why| Failure::Refused(format!("screen {number}: {why}")));
                    // A first failure is a wrong setting. A later one is no reason to stop.
                    if number == 1 {
                        filled?;
                        self.flush().map_err(|error| self.failure(error))?;
                    } else if let Err(failure) = filled {
                        self.fill(&standing).map_err(Failure::Refused)?;
                        self.count(failure);
                        continue;
                    } else if !self.update() {
                        continue;
                    }
                    painted()?;
                }
                _ if number == 0 => {}
                Input::Repaint => {
                    self.screen.invalidate();
                    if self.update() {
                        painted()?;
                    }
                }
                Input::Idle if has_marquee => {
                    self.retry();
                    painted()?;
                }
                Input::Idle => self.retry(),
            }
        }
        self.finish()
    }

    /// A step that cannot be shown is reported, and leaves the one before it.
    fn scroll(&mut self, text: &str, step: u32) -> Outcome {
        let before = std::mem::replace(&mut self.filler.step, step);
        if let Err(why) = self.fill(text) {
            if before == step.wrapping_sub(1) {
                self.count(Failure::Refused(why));
            }
            self.filler.step = before;
            self.fill(text).map_err(Failure::Refused)?;
        }
        Ok(())
    }

    fn fill(&mut self, text: &str) -> Result<(), String> {
        self.filler.fill(self.screen, text)
    }

    /// Paints what was asked for, and says whether that worked.
    fn update(&mut self) -> bool {
        self.flush_or_wait().into_iter().for_each(|failure| self.count(failure));
        !self.is_stale
    }

    /// Finds out whether the port is still there, and paints what is owed.
    fn retry(&mut self) {
        if let Some(failure) = self.flush_or_wait().filter(|_| !self.is_reported) {
            self.count(failure);
        }
    }

    /// Gives a failure only if neither a lost port nor a power-up explains it.
    fn flush_or_wait(&mut self) -> Option<Failure> {
        let outcome = self.flush();
        let is_lost = matches!(outcome, Err(Error::Port(_)));
        match (&outcome, std::mem::replace(&mut self.is_port_lost, is_lost)) {
            (Err(Error::Port(error)), false) => note(format!("note: retrying, since {error}")),
            (_, true) if !is_lost => note(format!("note: {} is back", self.port)),
            _ => {}
        }
        let error = outcome.err().filter(|_| !is_lost && self.ready_at.is_none())?;
        Some(self.failure(error))
    }

    fn flush(&mut self) -> Result<(), Error<B::Error>> {
        // A display that never answers gives no sign of having lost the first repaint.
        if self.ready_at.take_if(|ready| *ready <= Instant::now()).is_some() {
            self.screen.invalidate();
        }
        let before = (self.reconnections)();
        let budget = self.screen.writes_left();
        let outcome = self.screen.flush(&mut self.driver);
        self.wear.tell(budget, self.screen.writes_left());
        if (self.reconnections)() != before {
            let power_up = match self.model.power_up_us() {
                0 => ASSUMED_POWER_UP,
                micros => Duration::from_micros(micros.into()),
            };
            self.ready_at = Some(Instant::now() + power_up + POWER_UP_MARGIN);
        }
        self.is_stale = outcome.is_err();
        self.is_reported &= self.is_stale;
        outcome
    }

    fn failure(&self, error: Error<B::Error>) -> Failure {
        connection::failure(error, self.port, self.model)
    }

    fn count(&mut self, failure: Failure) {
        failure.report();
        self.failures += 1;
        self.is_reported = self.is_stale;
    }

    /// Stdin has ended, but the last screen may still be owed to a display that is powering up.
    fn finish(mut self) -> Outcome {
        if self.is_port_lost && !is_interrupted() {
            self.retry();
        }
        if let Some(ready) = self.ready_at.filter(|_| !self.is_port_lost) {
            while Instant::now() < ready && !is_interrupted() {
                std::thread::sleep(Duration::from_millis(50));
            }
            if !is_interrupted() {
                self.retry();
            }
        }
        match self.failures {
            0 if self.is_stale => Err(Failure::found("the last screen may not be showing")),
            0 => Ok(()),
            failures => Err(Failure::Found(format!("{failures} of the updates failed"))),
        }
    }
}
