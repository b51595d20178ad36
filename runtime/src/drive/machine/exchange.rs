//! Sessions around requests, and a request's retries, answer and pause.

use super::Port;
use super::transmit::transmit;
use crate::drive::error::Fault;
use crate::drive::peer::Peer;
use crate::drive::port::Medium;
use crate::drive::protocol::{Protocol, Request};
use crate::drive::reply::Role;
use crate::{Error, Link};

/// How long to listen for an ack that may never come. It outlasts a USB adapter's latency.
const BRIEF_US: u32 = 30_000;
/// The time that Modbus gives servers to act on a broadcast.
const TURNAROUND_US: u32 = 100_000;
/// More stale bytes than a port buffers, so a line that never stops cannot hold the driver.
const MOST_STALE: u32 = 1 << 18;

/// One call of a driver.
pub struct Exchange<'a, M: Protocol, P> {
    link: &'a mut Link<P>,
    peer: &'a mut Peer<M>,
    /// A display that was just given a new address may still answer from this one.
    former_address: u32,
    baud_changed: bool,
    /// The length of the latest request's answer.
    pub answer_len: usize,
    // What a fault leaves out, to stay small.
    command: &'static str,
    stranger: u32,
    refusal: Role,
}

type Outcome<P> = Result<(), Fault<<P as Medium>::Error>>;

impl<'a, M: Protocol, P: Port> Exchange<'a, M, P> {
    #[inline(always)]
    pub fn new(link: &'a mut Link<P>, peer: &'a mut Peer<M>) -> Self {
        Self {
            link,
            former_address: peer.address,
            peer,
            baud_changed: false,
            answer_len: 0,
            command: "",
            stranger: 0,
            refusal: Role::Answer,
        }
    }

    pub fn peer(&self) -> &Peer<M> {
        self.peer
    }

    /// Opens a session, if the model has them.
    pub async fn open(&mut self) -> Outcome<P> {
        self.link.port.connect().map_err(Fault::Port)?;
        if self.link.state.in_session || self.peer.is_broadcast() {
            self.session(Step::Abandon).await?;
        }
        self.session(Step::Open).await
    }

    /// Starts a new session if only an ack can make room for `len` more bytes.
    pub async fn make_room(&mut self, len: usize) -> Outcome<P> {
        if let Some(closing) = self.peer.model.rules().answered_close_len
            && !self.peer.is_broadcast()
            && self.would_overflow(len + closing)
        {
            self.session(Step::Close).await?;
            self.session(Step::Open).await?;
        }
        Ok(())
    }

    /// Closes the session, whatever the `outcome` so far.
    pub async fn finish<T>(
        &mut self,
        mut outcome: Outcome<P>,
        value: T,
    ) -> Result<T, Error<P::Error>> {
        if outcome.is_ok() {
            outcome = self.session(Step::Close).await;
        }
        let Err(fault) = outcome else { return Ok(value) };
        let error = Err(self.explain(fault));
        if self.link.state.in_session {
            // The first error says more than one from closing would.
            let _ = self.session(Step::Abandon).await;
        }
        error
    }

    #[inline(always)]
    fn explain(&self, fault: Fault<P::Error>) -> Error<P::Error> {
        let (command, asked, rules) = (self.command, self.peer.address, self.peer.model.rules());
        match (fault, self.refusal) {
            (Fault::NoAnswer | Fault::Garbled | Fault::Unconfirmed, _) if self.baud_changed => {
                Error::BaudChanged
            }
            (Fault::NoAnswer, _) => {
                Error::NoAnswer { command, address: rules.has_addresses.then_some(asked) }
            }
            (Fault::Refused, Role::Error { code, meaning }) if rules.has_errors => {
                Error::Refused { command, code, meaning }
            }
            (Fault::Garbled | Fault::Refused, _) => Error::Garbled { command },
            (Fault::WrongAddress, _) => Error::WrongAddress { asked, answered: self.stranger },
            (Fault::NoEcho, _) => Error::NoEcho,
            (Fault::BadEcho, _) => Error::BadEcho,
            (Fault::Unconfirmed, _) => Error::Unconfirmed,
            (Fault::Closed, _) => Error::Closed,
            (Fault::DirectionPin, _) => Error::DirectionPin,
            (Fault::Port(error), _) => Error::Port(error),
        }
    }

    async fn session(&mut self, step: Step) -> Outcome<P> {
        let mut buffer = self.peer.model.session_frame();
        let opens = step == Step::Open;
        let Some(request) = self.peer.model.session(self.peer.address, opens, buffer.as_mut())
        else {
            return Ok(());
        };
        self.link.state.in_session = true;
        let outcome = match step {
            Step::Abandon => self.attempt(&request, request.answered, BRIEF_US, &mut []).await,
            _ => self.request(&request, &mut []).await,
        };
        match outcome {
            Err(fault) if step == Step::Open || !fault.is_transient() => return Err(fault),
            Err(_) if step == Step::Close => return Err(Fault::Unconfirmed),
            _ => self.link.state.in_session = opens,
        }
        Ok(())
    }

    /// Sends `request`, again if that is safe and needed, and copies its answer to `answer`.
    pub async fn request(
        &mut self,
        request: &Request<'_, M::Replies>,
        answer: &mut [u8],
    ) -> Outcome<P> {
        let (rules, is_broadcast) = (self.peer.model.rules(), self.peer.is_broadcast());
        let answered = request.answered && !is_broadcast;
        let timeout = self.link.state.timeout_us.unwrap_or(rules.timeout_us);
        let allowed = if request.retry && answered { self.link.state.retries } else { 0 };
        (self.command, self.answer_len) = (request.name, 0);
        self.baud_changed |= request.changes_baud;
        let mut retries = 0;
        let outcome = loop {
            match self.attempt(request, answered, timeout, answer).await {
                Err(fault) if retries < allowed && fault.is_transient() => retries += 1,
                outcome @ (Ok(()) | Err(Fault::Refused)) => break outcome,
                Err(fault) => return Err(fault),
            }
        };
        // The answer may have been a late one, with more behind it to pass for the next command's.
        for _ in 0..retries {
            let _ = self.receive_answer(request, timeout, &mut []).await;
        }
        outcome?;
        if let Some(address) = request.new_address.filter(|_| !is_broadcast) {
            self.former_address = core::mem::replace(&mut self.peer.address, address);
        }
        Ok(())
    }

    async fn attempt(
        &mut self,
        request: &Request<'_, M::Replies>,
        answered: bool,
        timeout: u32,
        answer: &mut [u8],
    ) -> Outcome<P> {
        let rules = self.peer.model.rules();
        self.pause().await;
        if self.would_overflow(request.frame.len()) {
            self.link.state.owed_us = self.link.state.long_time_us(rules.buffer.unwrap_or(0));
            self.pause().await;
            self.link.state.unacknowledged = 0;
        }
        if rules.is_modbus {
            self.link.state.owed_us = self.link.state.silence_us();
            self.pause().await;
        }
        let mut is_trusted = Ok(());
        if answered || self.link.state.echo {
            is_trusted = self.drain().await;
            if is_trusted.as_ref().is_err_and(|fault| !fault.is_transient()) {
                return is_trusted;
            }
            self.peer.inbox.heard_noise = false;
        }
        let delay = if rules.has_delays { request.delay_us(self.link.state.baud) } else { 0 };
        let needs_turnaround = rules.is_modbus && self.peer.is_broadcast();
        self.link.state.owed_us = delay.max(if needs_turnaround { TURNAROUND_US } else { 0 });

        let mut outcome = transmit(self.link, request.frame, timeout).await;
        if outcome.as_ref().is_err_and(|fault| !fault.is_transient()) {
            return outcome;
        }
        if outcome.is_ok() {
            outcome = is_trusted;
        }
        if answered && outcome.is_ok() {
            outcome = self.receive_answer(request, timeout.saturating_add(delay), answer).await;
        }
        self.pause().await;
        outcome
    }

    fn would_overflow(&self, len: usize) -> bool {
        let waiting = self.link.state.unacknowledged;
        let room = self.peer.model.rules().buffer.map(|size| size.saturating_sub(waiting));
        waiting > 0 && room.is_some_and(|room| len > room)
    }

    /// Waits out the pause that is owed, from when the last bit has left.
    async fn pause(&mut self) {
        let state = &mut self.link.state;
        if state.owed_us > 0 {
            let time = state.owed_us.saturating_add(state.time_us(state.in_flight.into()));
            self.link.port.pause(time).await;
            (state.owed_us, state.in_flight) = (0, 0);
        }
    }

    pub async fn receive_reports(&mut self) -> Result<(), Error<P::Error>> {
        self.link.port.connect().map_err(Error::Port)?;
        match self.drain().await {
            Err(fault) if !fault.is_transient() => Err(self.explain(fault)),
            _ => Ok(()),
        }
    }

    /// Takes in what has already arrived, keeping only reports.
    ///
    /// If that never ends, a stale answer may still be waiting, and the line counts as garbled.
    async fn drain(&mut self) -> Outcome<P> {
        let mut taken = 0;
        while taken < MOST_STALE {
            let Peer { model, inbox, .. } = &mut *self.peer;
            inbox.keep_reports(model);
            match self.receive(&mut 0).await? {
                0 => return Ok(()),
                len => taken += len as u32,
            }
        }
        Err(Fault::Garbled)
    }

    /// Reads into the inbox, and counts the bytes. A line error counts as one.
    async fn receive(&mut self, time_left: &mut u32) -> Result<usize, Fault<P::Error>> {
        let inbox = &mut self.peer.inbox;
        match self.link.port.read(inbox.room(), time_left).await {
            Ok(len) => Ok(inbox.received(len)),
            Err(Fault::Garbled) => {
                inbox.lose_byte();
                Ok(1)
            }
            Err(fault) => Err(fault),
        }
    }

    async fn receive_answer(
        &mut self,
        request: &Request<'_, M::Replies>,
        timeout: u32,
        answer: &mut [u8],
    ) -> Outcome<P> {
        let in_flight = usize::from(core::mem::take(&mut self.link.state.in_flight));
        let travel = self.link.state.time_us(in_flight + 2 * self.peer.inbox.capacity());
        let mut time_left = timeout.saturating_add(travel);
        let (mut heard_stranger, mut more_may_come) = (false, true);
        loop {
            let Peer { model, inbox, address, .. } = &mut *self.peer;
            while let Some(heard) = inbox.next_reply(model, Some(request), more_may_come) {
                let is_ours = |sender| {
                    sender == *address
                        || sender == self.former_address
                        || Some(sender) == request.new_address
                };
                if let Some(sender) = heard.sender.filter(|&sender| !is_ours(sender)) {
                    (heard_stranger, self.stranger) = (true, sender);
                    inbox.discard(heard.len);
                    continue;
                }
                if !answer.is_empty() {
                    inbox.copy_to(answer);
                    self.answer_len = heard.len;
                }
                inbox.discard(heard.len);
                self.link.state.unacknowledged = 0;
                if model.rules().has_errors && heard.role != Role::Answer {
                    self.refusal = heard.role;
                    return Err(Fault::Refused);
                }
                return Ok(());
            }
            if !more_may_come {
                return Err(match (heard_stranger, inbox.heard_noise) {
                    (true, _) => Fault::WrongAddress,
                    (_, true) => Fault::Garbled,
                    _ => Fault::NoAnswer,
                });
            }
            let len = self.receive(&mut time_left).await?;
            // Bytes are charged their time too, so that endless noise still ends in a timeout.
            time_left = time_left.saturating_sub(self.link.state.time_us(len));
            more_may_come = len > 0 && time_left > 0;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Open,
    Close,
    /// Closes a session that may or may not be open, so an ack may or may not come.
    Abandon,
}
