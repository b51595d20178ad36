//! Which of a model's messages a recording holds, and which of its bytes are none.

use std::convert::Infallible;

use lcdwire_codegen::interpret::registers::Request;
use lcdwire_codegen::model::{Block, Message, Model, Side};

use crate::capture::Chunk;
use crate::faults::{Checker, Faults};
use crate::monitor::{Item, Monitor, Traffic};

/// No more stretches are listed, nor bytes of each, so that noise takes no more memory than traffic.
const MOST_LISTED: usize = 100;
const MOST_BYTES_SHOWN: usize = 24;

pub struct Usage<'m> {
    model: &'m Model,
    counts: [Vec<u64>; 2],
    pub bytes: u64,
    pub unexplained_bytes: u64,
    /// The first of them.
    pub unexplained: Vec<Stretch>,
    pub faults: Faults,
}

pub struct Stretch {
    pub offset: u64,
    pub len: u64,
    pub start: Vec<u8>,
    pub reason: String,
}

pub struct Counter<'m> {
    monitor: Monitor<'m>,
    checker: Checker<'m>,
    usage: Usage<'m>,
}

impl<'m> Counter<'m> {
    /// `traffic` overrides a log's directions, and `baud` the factory's rate.
    pub fn new(model: &'m Model, traffic: Option<Traffic>, baud: Option<u32>) -> Self {
        let counts = [Side::Host, Side::Device].map(|side| vec![0; model.messages(side).len()]);
        let usage = Usage {
            model,
            counts,
            bytes: 0,
            unexplained_bytes: 0,
            unexplained: Vec::new(),
            faults: Faults::default(),
        };
        let monitor = Monitor::with_default(model, traffic, Traffic::Both);
        Self { monitor, checker: Checker::new(model, baud.unwrap_or(model.line.baud)), usage }
    }

    pub fn take(&mut self, chunk: Chunk) {
        let Ok(()) = self.monitor.take(chunk, &mut sink(&mut self.usage, &mut self.checker));
    }

    pub fn finish(mut self) -> Usage<'m> {
        let Ok(()) = self.monitor.finish(&mut sink(&mut self.usage, &mut self.checker));
        Usage { faults: self.checker.finish(), ..self.usage }
    }
}

fn sink<'m>(
    usage: &mut Usage<'m>,
    checker: &mut Checker<'m>,
) -> impl FnMut(&Item<'_, 'm>) -> Result<(), Infallible> {
    |item| {
        usage.note(item);
        checker.note(item);
        Ok(())
    }
}

impl<'m> Usage<'m> {
    /// Every message, and how often it was seen. A raw Modbus write counts for the named ones in it too.
    pub fn messages(&self) -> impl Iterator<Item = (&'m Message, u64)> {
        self.model.all_messages().zip(self.counts.iter().flatten().copied())
    }

    fn note(&mut self, item: &Item) {
        self.bytes += item.bytes.len() as u64;
        let instance = match &item.message {
            Ok(instance) => instance,
            Err(failure) => return self.unexplain(item, || failure.to_string()),
        };
        self.counts[instance.message.side() as usize][instance.message.index] += 1;
        let Some(request) = Request::of(instance) else { return };
        let portions = request.portions(self.model);
        for named in portions.iter().filter_map(|portion| portion.named.as_ref()) {
            self.counts[0][named.message.index] += 1;
        }
        let blocks = self.model.modbus.as_ref().map_or(&[][..], |modbus| &modbus.blocks);
        let has_writer = |block: &Block| {
            let index = blocks.iter().position(|each| each.name == block.name);
            index.is_some_and(|index| self.model.writers_of(index).next().is_some())
        };
        let complaint = portions.iter().find_map(|portion| match portion.block {
            None => Some((portion.start, "is not in the map")),
            Some(block)
                if portion.named.is_none() && !request.values.is_empty() && has_writer(block) =>
            {
                Some((portion.start, "gets a value that no command sends"))
            }
            Some(_) => None,
        });
        if let Some((start, complaint)) = complaint {
            self.unexplain(item, || format!("{:05} {complaint}", request.table.number(start)));
        }
    }

    fn unexplain(&mut self, item: &Item, reason: impl FnOnce() -> String) {
        let len = item.bytes.len() as u64;
        self.unexplained_bytes += len;
        let is_joined = |last: &Stretch| last.offset + last.len == item.offset;
        if !self.unexplained.last().is_some_and(is_joined) && self.unexplained.len() < MOST_LISTED {
            self.unexplained.push(Stretch {
                offset: item.offset,
                len: 0,
                start: Vec::new(),
                reason: reason(),
            });
        }
        if let Some(last) = self.unexplained.last_mut().filter(|last| is_joined(last)) {
            last.len += len;
            last.start.extend(item.bytes.iter().take(MOST_BYTES_SHOWN - last.start.len()));
        }
    }
}
