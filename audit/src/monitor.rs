//! Decodes the traffic on a line: one direction, or both as a listener on an RS485 pair sees them.

use lcdwire::__private::{Framer, Mode};
use lcdwire_codegen::interpret::{Failure, Index, Instance};
use lcdwire_codegen::model::{Message, Model, Role, Side};
use lcdwire_host::drive::fits;
use lcdwire_host::framing::{Flow, Outcome, decode_frame, verdict};

/// Whose bytes a stream holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traffic {
    Host,
    Device,
    Both,
}

/// A stretch of a stream.
pub struct Item<'a, 'm> {
    pub offset: u64,
    pub bytes: &'a [u8],
    pub message: Result<Instance<'m>, Failure<'m>>,
    /// The offset of the request that this reply answers.
    pub answers: Option<u64>,
}

/// Splits a stream into messages, and pairs replies with their requests.
pub struct Monitor<'m> {
    framer: Framer<Vec<u8>>,
    line: Line<'m>,
}

struct Line<'m> {
    model: &'m Model,
    commands: Index<'m>,
    traffic: Traffic,
    waiting: Option<Request<'m>>,
}

struct Request<'m> {
    message: &'m Message,
    offset: u64,
    address: Option<i64>,
    /// Its first bytes, which a Modbus reply must fit.
    head: [u8; 6],
}

impl<'m> Monitor<'m> {
    pub fn new(model: &'m Model, traffic: Traffic) -> Self {
        let longest = model.max_len(Side::Host).max(model.max_len(Side::Device));
        // Room beyond the two messages that a framer needs saves it moving bytes about.
        Self {
            framer: Framer::new(vec![0; 3 * longest + 4096]),
            line: Line { model, commands: Index::new(&model.commands), traffic, waiting: None },
        }
    }

    /// The bytes that have been taken in but not given out.
    pub fn held(&self) -> &[u8] {
        self.framer.held()
    }

    /// The next stretch. `flow` says what follows `input`.
    pub fn next(&mut self, input: &mut &[u8], flow: Flow) -> Option<Item<'_, 'm>> {
        let line = &mut self.line;
        let frame = self.framer.next(input, flow, |bytes, mode| {
            let (outcome, is_answer) = line.decode(bytes, mode);
            (verdict(&outcome), (outcome, is_answer))
        })?;
        let (message, is_answer) = (frame.found.0.map(|decoded| decoded.instance), frame.found.1);
        let answers = line.waiting.take_if(|_| is_answer).map(|request| request.offset);
        if let (Traffic::Both, Ok(Instance { message, address, .. })) = (line.traffic, &message)
            && message.role == Role::Command
        {
            let is_broadcast = address.is_some() && line.model.broadcast() == *address;
            let head = std::array::from_fn(|at| frame.bytes.get(at).copied().unwrap_or(0));
            line.waiting = (!is_broadcast).then_some(Request {
                message,
                offset: frame.offset,
                address: *address,
                head,
            });
        }
        Some(Item { offset: frame.offset, bytes: frame.bytes, message, answers })
    }
}

impl<'m> Line<'m> {
    /// What `bytes` start with, and whether it answers the waiting request.
    fn decode(&self, bytes: &[u8], mode: Mode) -> (Outcome<'m>, bool) {
        let model = self.model;
        let command = || decode_frame(model, self.commands.candidates(bytes), bytes, mode);
        match self.traffic {
            Traffic::Host => return (command(), false),
            Traffic::Device => return (self.unprompted(bytes, mode), false),
            Traffic::Both => {}
        }
        let mut failure = Failure::Unknown { len: 1 };
        if let Some(request) = &self.waiting {
            match decode_frame(model, model.replies_to(Some(request.message)), bytes, mode) {
                Ok(reply) if request.is_answered_by(model, &reply.instance, bytes) => {
                    return (Ok(reply), true);
                }
                Ok(_) => {}
                Err(Failure::Incomplete) if mode.text_may_continue => {
                    return (Err(Failure::Incomplete), false);
                }
                Err(other) => failure = other,
            }
        }
        let outcome = command().or_else(|as_command| match as_command {
            Failure::Incomplete if mode.text_may_continue => Err(as_command),
            _ => {
                // A bare reply matches any byte, so it counts only right after its request.
                let framed = model
                    .replies_to(None)
                    .filter(|reply| reply.role != Role::Answer || !reply.forms[0].is_loose());
                decode_frame(model, framed, bytes, mode)
                    .map_err(|as_reply| as_command.or(failure).or(as_reply))
            }
        });
        (outcome, false)
    }

    /// A reply whose request is not known. Of look-alikes, it takes one that the next reply follows.
    fn unprompted(&self, bytes: &[u8], mode: Mode) -> Outcome<'m> {
        let model = self.model;
        let usual = |bytes| decode_frame(model, model.replies_to(None), bytes, mode);
        let first = usual(bytes);
        let Ok(found) = &first else { return first };
        let rivals = model
            .replies
            .iter()
            .filter(|reply| reply.needs_request)
            .map(|reply| decode_frame(model, [reply], bytes, mode));
        let rivals: Vec<Outcome> = rivals
            .filter(|rival| {
                matches!(rival, Err(Failure::Incomplete))
                    || rival.as_ref().is_ok_and(|rival| rival.len > found.len)
            })
            .collect();
        match usual(&bytes[found.len..]) {
            _ if rivals.is_empty() => first,
            Ok(_) => first,
            Err(Failure::Incomplete) if mode.text_may_continue => Err(Failure::Incomplete),
            Err(_) => rivals
                .into_iter()
                .find(|rival| rival.is_ok() || mode.text_may_continue)
                .unwrap_or(first),
        }
    }
}

impl Request<'_> {
    fn is_answered_by(&self, model: &Model, reply: &Instance, bytes: &[u8]) -> bool {
        let same_address =
            reply.address.zip(self.address).is_none_or(|(theirs, ours)| theirs == ours);
        same_address
            && reply.message.role != Role::Report
            && fits(model, self.message, &self.head, reply.message, bytes)
    }
}
