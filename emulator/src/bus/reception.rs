//! Bytes that a display cannot receive: those during its power-up, and those at another baud rate.

use std::time::Duration;

use lcdwire_host::framing::Flow;

use super::routing::{Session, brief};
use super::{Arrival, Bus, Timing};
use crate::FaultKind;

impl Bus {
    /// Switches the displays off and on. They are ready at once, and show only what was stored.
    pub fn restart(&mut self) {
        self.switch_off_and_on();
        self.look_at_all();
    }

    /// Switches the displays off and on, and goes through the model's power-up.
    pub fn power_cycle(&mut self) {
        self.switch_off_and_on();
        let time = Duration::from_micros(self.model.power_up_us().into());
        self.ready_at = Some(self.now.saturating_add(time));
        if time.is_zero() {
            return self.finish_power_up();
        }
        self.devices.iter_mut().for_each(|device| device.show_settings(&self.model));
        self.look_at_all();
    }

    fn switch_off_and_on(&mut self) {
        self.process_pending(Flow::Ended);
        (self.session, self.ready_at) = (Session::Closed, None);
        self.devices.iter_mut().for_each(|device| device.power_cycle(&self.model));
    }

    /// Moves the clock, and ends a power-up whose time has passed.
    pub fn advance_to(&mut self, now: Duration) {
        self.now = now;
        self.catch_up(now);
    }

    /// A recording has no times, so it is taken to start once the displays are ready.
    pub(super) fn catch_up(&mut self, now: Duration) {
        if self.ready_at.is_some_and(|ready| ready <= now || self.timing == Timing::Unknown) {
            self.finish_power_up();
        }
    }

    fn finish_power_up(&mut self) {
        self.ready_at = None;
        self.devices.iter_mut().for_each(|device| device.finish_power_up(&self.model));
        self.look_at_all();
    }

    fn look_at_all(&mut self) {
        for (index, device) in self.devices.iter().enumerate() {
            self.journal.look_at(index, device);
        }
    }

    /// Gives a sender the benefit of any doubt about which of `bauds` it used.
    #[cfg(feature = "serve")]
    pub fn likeliest_baud(&self, bauds: &[u32]) -> Option<u32> {
        let works = |&&baud: &&u32| self.devices.iter().any(|it| it.receives_at(Some(baud)));
        bauds.iter().find(works).or(bauds.first()).copied()
    }

    /// Why no display receives a byte that arrives so, if none does.
    pub(super) fn loss(&mut self, arrival: Arrival) -> Option<FaultKind> {
        self.catch_up(arrival.begun);
        if self.ready_at.is_some() {
            return Some(FaultKind::PoweringUp);
        }
        let is_received = self.devices.iter().any(|device| device.receives_at(arrival.baud));
        (!is_received).then_some(FaultKind::WrongBaud)
    }

    /// Flags `bytes` as lost to every display.
    pub(super) fn lose(&mut self, bytes: &[u8], kind: FaultKind, baud: Option<u32>) {
        self.process_pending(Flow::Ended);
        let why = match baud.filter(|_| kind == FaultKind::WrongBaud) {
            Some(baud) => mismatch(baud, self.devices[0].baud),
            None => {
                let seconds = f64::from(self.model.power_up_us()) / 1e6;
                format!("lost during power-up, which takes {seconds} s")
            }
        };
        self.flag(kind, None, format!("{}: {why}", brief(bytes)));
        self.offset += bytes.len() as u64;
    }

    /// Takes the displays that run at another rate out of the targets of the next `len` bytes.
    pub(super) fn drop_targets_at_other_rates(&mut self, len: usize, targets: &mut Vec<usize>) {
        let Some(baud) = self.arrivals[0].baud else { return };
        targets.retain(|&index| {
            let is_received = self.devices[index].receives_at(Some(baud));
            if !is_received {
                let why = mismatch(baud, self.devices[index].baud);
                let message = format!("{}: {why}", brief(&self.pending[..len]));
                self.flag(FaultKind::WrongBaud, Some(index), message);
            }
            is_received
        });
    }
}

fn mismatch(sent_at: u32, runs_at: u32) -> String {
    format!("lost, since the client is at {sent_at} baud and the display at {runs_at}")
}
