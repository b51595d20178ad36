//! Commands that came too soon, or too many at once. The rules are the emulator's.

use std::time::Duration;

use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::{Extent, Line, Message, Model, Side};

use super::Tally;
use crate::monitor::{Item, Origin};

/// How much later a logger may stamp one chunk than it does the next.
const STAMP_JITTER: Duration = Duration::from_millis(1);
/// How long a USB adapter gathers bytes, so that a listener gets them as one chunk.
const ADAPTER_LATENCY: Duration = Duration::from_millis(16);
/// No more displays' pauses are followed at once, so that memory stays constant.
const MOST_BUSY: usize = 256;

pub(super) struct Pacing<'m> {
    model: &'m Model,
    baud: u32,
    busy: Vec<Busy<'m>>,
    /// The bytes sent since the last answer or pause, to the display at `address`.
    buffered: usize,
    address: Option<i64>,
    /// The chunk of the host's latest byte.
    latest: Option<Origin>,
    pub missed_delays: Tally,
    pub overruns: Tally,
}

/// A display in the pause after a command.
struct Busy<'m> {
    command: &'m Message,
    /// `None` stands for every display.
    address: Option<i64>,
    since: Origin,
    needs: Duration,
}

impl<'m> Pacing<'m> {
    pub fn new(model: &'m Model, baud: u32) -> Self {
        let (missed_delays, overruns) = Default::default();
        Self {
            model,
            baud,
            busy: Vec::new(),
            buffered: 0,
            address: None,
            latest: None,
            missed_delays,
            overruns,
        }
    }

    pub fn note(&mut self, item: &Item<'_, 'm>) {
        let (Ok(command), Some(origins)) = (&item.message, item.origins) else { return };
        if command.message.side() != Side::Host || item.time().is_none() {
            return;
        }
        let address = command.address.filter(|&address| Some(address) != self.model.broadcast());
        self.check_delay(item, command, address, origins);
        self.check_buffer(item, address, origins);
        if self.model.policy(command.message).changes_baud {
            // When the new rate takes effect is not known. The fastest asks least of a sender.
            self.baud = self.model.line.bauds.iter().copied().fold(self.baud, u32::max);
        }
    }

    fn check_delay(
        &mut self,
        item: &Item,
        command: &Instance<'m>,
        address: Option<i64>,
        [first, last]: [&Origin; 2],
    ) {
        let message = command.message;
        let mut reason = None;
        let mut all_busy = std::mem::take(&mut self.busy);
        all_busy.retain(|busy| {
            let pause = self.longest_pause(&busy.since, first);
            let is_target = busy.address.zip(address).is_none_or(|(theirs, ours)| theirs == ours);
            let goes_on = busy.command.index == message.index && is_bare_text(message);
            if pause < busy.needs && is_target && !goes_on {
                reason = Some(format!(
                    "`{}` came at most {} ms after `{}`, which needs {} ms at {} baud",
                    message.name,
                    millis(pause),
                    busy.command.name,
                    millis(busy.needs),
                    self.baud
                ));
            }
            pause < busy.needs && !is_target
        });
        self.busy = all_busy;
        if let Some(reason) = reason {
            self.missed_delays.add(item.offset, item.time(), reason);
        }
        let needs = Duration::from_micros(message.delay.at(self.baud).into());
        if !needs.is_zero() && self.busy.len() < MOST_BUSY {
            self.busy.push(Busy { command: message, address, since: *last, needs });
        }
    }

    fn check_buffer(&mut self, item: &Item, address: Option<i64>, [first, last]: [&Origin; 2]) {
        let Some(buffer) = self.model.line.buffer else { return };
        let drain_time = self.time_for(buffer) / 2;
        let before = self.latest.replace(*last).map(|latest| self.longest_pause(&latest, first));
        if before.is_none_or(|pause| pause >= drain_time) || address != self.address {
            (self.buffered, self.address) = (0, address);
        }
        let between = self.time_for(item.bytes.len().saturating_sub(first.len + last.len));
        if self.longest_pause(first, last).saturating_sub(between) >= drain_time {
            self.buffered = 0;
            return;
        }
        let had_room = self.buffered <= buffer;
        self.buffered = self.buffered.saturating_add(item.bytes.len());
        if had_room && self.buffered > buffer {
            let reason =
                format!("more than the buffer's {buffer} bytes came with no reply or pause");
            self.overruns.add(item.offset, item.time(), reason);
        }
        // A display answers once it has worked through its buffer, whether or not the log shows it.
        if item.awaits_answer {
            self.buffered = 0;
        }
    }

    /// The longest that the line can have been idle between bytes of these two chunks.
    fn longest_pause(&self, earlier: &Origin, later: &Origin) -> Duration {
        let (Some(from), Some(to)) = (earlier.time, later.time) else { return Duration::MAX };
        let resolution = from.resolution.max(to.resolution);
        if earlier.offset == later.offset {
            let is_one_write = earlier.side == Some(Side::Host);
            return if is_one_write { Duration::ZERO } else { resolution.max(ADAPTER_LATENCY) };
        }
        // A clock that was set back tells nothing.
        let Some(apart) = to.at.checked_sub(from.at) else { return Duration::MAX };
        // Logs stamp either the start of a chunk or its end, so one of the two lies between the stamps.
        let sending = self.time_for(earlier.len.min(later.len));
        apart.saturating_add(resolution).saturating_add(STAMP_JITTER).saturating_sub(sending)
    }

    fn time_for(&self, count: usize) -> Duration {
        let (data, parity, stop) = Line::parse_format(&self.model.line.format);
        let bits = u64::from(1 + data + u8::from(parity != 'N') + stop) * count as u64;
        Duration::from_micros(bits.saturating_mul(1_000_000) / u64::from(self.baud))
    }
}

fn millis(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

/// Such text is one command however it is cut up on its way.
fn is_bare_text(command: &Message) -> bool {
    command.forms[0].sequences().any(|sequence| sequence.extent == Extent::Run)
}
