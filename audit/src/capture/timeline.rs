//! Turns a recording's timestamps into times since its first.

use std::time::Duration;

use super::Time;

const DAY: Duration = Duration::from_secs(24 * 3600);

#[derive(Clone, Copy)]
pub struct Stamp {
    pub at: Duration,
    pub resolution: Duration,
    pub is_time_of_day: bool,
}

impl Stamp {
    pub fn elapsed(at: Duration, resolution: Duration) -> Self {
        Self { at, resolution, is_time_of_day: false }
    }
}

#[derive(Default)]
pub struct Timeline {
    previous: Option<Duration>,
    elapsed: Duration,
}

impl Timeline {
    /// `None` where the clock was set back, since the time that passed is then not known.
    pub fn time(&mut self, stamp: Stamp) -> Option<Time> {
        let previous = self.previous.replace(stamp.at).unwrap_or(stamp.at);
        let is_next_day = stamp.is_time_of_day && previous > stamp.at + DAY / 2;
        let at = if is_next_day { stamp.at + DAY } else { stamp.at };
        self.elapsed = self.elapsed.saturating_add(at.checked_sub(previous)?);
        Some(Time { at: self.elapsed, resolution: stamp.resolution })
    }
}
