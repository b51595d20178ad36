//! Holds a log's times and directions to a model's rules: its delays, its buffer and its replies.
//!
//! A log leaves much unsaid, so the sender gets the benefit of every doubt.

mod answers;
mod pacing;

use std::time::Duration;

use answers::Answers;
use lcdwire_codegen::model::Model;
use pacing::Pacing;

use crate::monitor::Item;

/// No more faults of a kind are listed, so that memory stays constant.
const MOST_LISTED: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    MissedDelay,
    Overrun,
    Unanswered,
}

impl Kind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::MissedDelay => "missed_delay",
            Self::Overrun => "overrun",
            Self::Unanswered => "unanswered",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::MissedDelay => "Missed delays",
            Self::Overrun => "Buffer overruns",
            Self::Unanswered => "Unanswered requests",
        }
    }
}

pub struct Fault {
    pub offset: u64,
    pub time: Option<Duration>,
    pub reason: String,
}

#[derive(Default)]
pub struct Tally {
    pub count: u64,
    /// The first of them.
    pub listed: Vec<Fault>,
}

impl Tally {
    fn add(&mut self, offset: u64, time: Option<Duration>, reason: String) {
        self.count += 1;
        if self.listed.len() < MOST_LISTED {
            self.listed.push(Fault { offset, time, reason });
        }
    }

    fn remove_last(&mut self) {
        self.count = self.count.saturating_sub(1);
        self.listed.truncate(self.count.try_into().unwrap_or(usize::MAX));
    }
}

#[derive(Default)]
pub struct Faults([Tally; 3]);

impl Faults {
    pub fn tallies(&self) -> impl Iterator<Item = (Kind, &Tally)> {
        [Kind::MissedDelay, Kind::Overrun, Kind::Unanswered].into_iter().zip(&self.0)
    }
}

pub(crate) struct Checker<'m> {
    pacing: Pacing<'m>,
    answers: Answers,
}

impl<'m> Checker<'m> {
    pub fn new(model: &'m Model, baud: u32) -> Self {
        Self { pacing: Pacing::new(model, baud), answers: Answers::default() }
    }

    pub fn note(&mut self, item: &Item<'_, 'm>) {
        self.pacing.note(item);
        self.answers.note(item);
    }

    pub fn finish(self) -> Faults {
        Faults([self.pacing.missed_delays, self.pacing.overruns, self.answers.finish()])
    }
}

/// A time as JSON and reports give it, to the microsecond.
pub fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}
