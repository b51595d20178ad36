//! Sessions around requests, and a request's retries, answer and pause.

use super::Port;
use super::transmit::transmit;
use crate::drive::error::Fault;
use crate::drive::inbox::Front;
use crate::drive::peer::Peer;
use crate::drive::port::Medium;
use crate::drive::protocol::{Delay, Protocol, Request};
use crate::drive::reply::Refusal;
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
    is_abandoning: bool,
    // What a fault leaves out, to stay small.
    command: &'static str,
    stranger: u32,
    refusal: LastRefusal,
}

/// Smaller than an `Option<Refusal>`, and quicker to set up than a blank one.
enum LastRefusal {
    None,
    Some { reply: u16, code: u32 },
}

pub enum Step<'a, M: Protocol> {
    Open,
    Close,
    /// Closes a session that may or may not be open, so an ack may or may not come.
    Abandon,
    Command(&'a Request<'a, M>),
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
            is_abandoning: false,
            command: "",
            stranger: 0,
            refusal: LastRefusal::None,
        }
    }

    pub fn peer(&self) -> &Peer<M> {
        self.peer
    }

    /// Opens a session, if the model has them.
    #[inline(always)]
    pub async fn open(&mut self) -> Outcome<P> {
        self.link.port.connect().map_err(Fault::Port)?;
        if !self.peer.model.rules().has_sessions {
            return Ok(());
        }
        if self.link.state.in_session || self.peer.is_broadcast() {
            self.run(Step::Abandon, None).await?;
        }
        self.run(Step::Open, None).await
    }

    /// Starts a new session if only an ack can make room for `len` more bytes.
    pub async fn make_room(&mut self, len: usize) -> Outcome<P> {
        if let Some(closing) = self.peer.model.rules().answered_close_len
            && !self.peer.is_broadcast()
            && self.would_overflow(len + closing)
        {
            self.run(Step::Close, None).await?;
            self.run(Step::Open, None).await?;
        }
        Ok(())
    }

    /// Closes the session, whatever the `outcome` so far.
    #[inline(always)]
    pub async fn finish(&mut self, mut outcome: Outcome<P>) -> Result<(), Error<P::Error>> {
        let has_sessions = self.peer.model.rules().has_sessions;
        if has_sessions && outcome.is_ok() {
            outcome = self.run(Step::Close, None).await;
        }
        let Err(fault) = outcome else { return Ok(()) };
        if has_sessions && self.link.state.in_session {
            // The first error says more than one from closing would.
            let _ = self.run(Step::Abandon, None).await;
        }
        Err(self.explain(fault))
    }

    #[inline(always)]
    fn explain(&self, fault: Fault<P::Error>) -> Error<P::Error> {
        let (command, asked, rules) = (self.command, self.peer.address, self.peer.model.rules());
        match fault {
            Fault::NoAnswer | Fault::Garbled | Fault::Unconfirmed
                if rules.changes_baud && self.baud_changed =>
            {
                Error::BaudChanged
            }
            Fault::NoAnswer => {
                Error::NoAnswer { command, address: rules.has_addresses.then_some(asked) }
            }
            Fault::Refused
                if rules.has_errors
                    && let LastRefusal::Some { reply, code } = self.refusal =>
            {
                let (code, meaning) = self.peer.model.explain(Refusal { reply, code });
                Error::Refused { command, code, meaning }
            }
            Fault::Garbled | Fault::Refused => Error::Garbled { command },
            Fault::WrongAddress => Error::WrongAddress { asked, answered: self.stranger },
            Fault::NoEcho => Error::NoEcho,
            Fault::BadEcho => Error::BadEcho,
            Fault::Unconfirmed => Error::Unconfirmed,
            Fault::Closed => Error::Closed,
            Fault::DirectionPin => Error::DirectionPin,
            Fault::Port(error) => Error::Port(error),
        }
    }

    /// Every frame goes through here.
    pub async fn run(&mut self, step: Step<'_, M>, answer: Option<&mut &mut [u8]>) -> Outcome<P> {
        let mut buffer = self.peer.model.session_frame();
        let session;
        let request = match step {
            Step::Command(request) => request,
            _ => {
                let opens = matches!(step, Step::Open);
                session = self.peer.model.session(self.peer.address, opens, buffer.as_mut());
                let Some(request) = &session else { return Ok(()) };
                self.link.state.in_session = true;
                request
            }
        };
        let rules = self.peer.model.rules();
        self.is_abandoning = matches!(step, Step::Abandon);
        if !self.is_brief() {
            self.command = request.name;
        }
        self.baud_changed |= rules.changes_baud && request.changes_baud;
        match (self.send_with_retries(request, answer).await, &step) {
            (Ok(()), _) => {}
            (Err(fault), Step::Close) if fault.is_transient() => return Err(Fault::Unconfirmed),
            (Err(fault), Step::Abandon) if fault.is_transient() => {}
            (failed, _) => return failed,
        }
        if matches!(step, Step::Close | Step::Abandon) {
            self.link.state.in_session = false;
        }
        if let Some(address) = request.new_address
            && rules.changes_address
            && !self.peer.is_broadcast()
        {
            self.former_address = core::mem::replace(&mut self.peer.address, address.into());
        }
        Ok(())
    }

    /// Sends `request`, and again if that is safe and needed.
    #[inline(always)]
    async fn send_with_retries(
        &mut self,
        request: &Request<'_, M>,
        mut answer: Option<&mut &mut [u8]>,
    ) -> Outcome<P> {
        let mut retries = 0;
        let outcome = loop {
            let mut outcome = self.send(request).await;
            if outcome.is_ok() {
                outcome = self.receive_answer(request, &mut answer).await;
            }
            let is_transient = match outcome {
                Ok(()) | Err(Fault::Refused) => false,
                Err(ref fault) if fault.is_transient() => true,
                // The next call pays the pause that is owed to a port that has failed.
                Err(fault) => return Err(fault),
            };
            self.pause().await;
            if !is_transient {
                break outcome;
            } else if !request.retry
                || retries >= self.link.state.retries
                || !self.expects_answer(request)
            {
                return outcome;
            }
            retries += 1;
        };
        // Each earlier try may yet be answered, and that must not pass for the next command's.
        for _ in 0..retries {
            let _ = self.receive_answer(request, &mut None).await;
        }
        outcome
    }

    /// The current request may well go unanswered, so it gets a short wait and leaves no error.
    #[inline(always)]
    fn is_brief(&self) -> bool {
        self.peer.model.rules().has_sessions && self.is_abandoning
    }

    /// Whether to listen for an answer. After a broadcast, only a display left selected gives one.
    fn expects_answer(&self, request: &Request<M>) -> bool {
        request.answered && (self.is_brief() || !self.peer.is_broadcast())
    }

    /// How long a reply may take to come, with the bytes before it.
    fn timeout_us(&mut self, request: &Request<M>) -> u32 {
        let (state, rules) = (&self.link.state, self.peer.model.rules());
        let timeout = match state.timeout_us {
            _ if self.is_brief() => BRIEF_US,
            timeout => timeout.map_or(rules.timeout_us, u32::from),
        };
        let travel = state.time_us(request.frame.len() + 2 * self.peer.inbox.capacity());
        timeout.saturating_add(travel.saturating_add(request.delay.at(state.baud)))
    }

    /// Waits until the display is ready, clears the way for its answer, and sends the frame.
    #[inline(never)]
    async fn send(&mut self, request: &Request<'_, M>) -> Outcome<P> {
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
        let listens = self.expects_answer(request) || self.link.state.echo.is_some();
        let is_drained = !listens || self.drain().await?;
        self.peer.inbox.heard_noise = false;
        let needs_turnaround = rules.is_modbus && self.peer.is_broadcast();
        let delay = request.delay.at(self.link.state.baud);
        self.link.state.owed_us = delay.max(if needs_turnaround { TURNAROUND_US } else { 0 });
        let timeout = self.timeout_us(request);
        transmit(self.link, request.frame, timeout).await?;
        // Otherwise a stale answer may still be waiting, so no answer can be trusted.
        if is_drained { Ok(()) } else { Err(Fault::Garbled) }
    }

    #[inline(always)]
    fn would_overflow(&self, len: usize) -> bool {
        let waiting = self.link.state.unacknowledged;
        let size = self.peer.model.rules().buffer;
        size.is_some_and(|size| waiting > 0 && (waiting > size || waiting + len > size))
    }

    /// Waits out the pause that is owed, from when the last bit has left.
    async fn pause(&mut self) {
        let Link { port, state } = &mut *self.link;
        if state.owed_us > 0 {
            let in_flight = state.unacknowledged.min(state.most_in_flight.into());
            port.pause(state.owed_us.saturating_add(state.time_us(in_flight))).await;
            state.owed_us = 0;
            if self.peer.model.rules().buffer.is_none() {
                state.unacknowledged = 0;
            }
        }
    }

    pub async fn receive_reports(&mut self) -> Result<(), Error<P::Error>> {
        self.link.port.connect().map_err(Error::Port)?;
        self.drain().await.map(drop).map_err(|fault| self.explain(fault))
    }

    /// Takes in what has already arrived, keeping only reports. False means that it never ended.
    #[inline(always)]
    async fn drain(&mut self) -> Result<bool, Fault<P::Error>> {
        for _ in 0..MOST_STALE {
            let Peer { model, inbox, .. } = &mut *self.peer;
            inbox.keep_reports(model);
            if !self.receive(&mut 0).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads a byte into the inbox, or notes a line error. False means that neither came in time.
    #[inline(always)]
    async fn receive(&mut self, time_left: &mut u32) -> Result<bool, Fault<P::Error>> {
        match self.link.port.read(time_left).await {
            Ok(None) => return Ok(false),
            Ok(Some(byte)) => self.peer.inbox.push(byte),
            Err(Fault::Garbled) => self.peer.inbox.lose_byte(),
            Err(fault) => return Err(fault),
        }
        Ok(true)
    }

    #[inline(never)]
    async fn receive_answer(
        &mut self,
        request: &Request<'_, M>,
        answer: &mut Option<&mut &mut [u8]>,
    ) -> Outcome<P> {
        if !self.expects_answer(request) {
            return Ok(());
        }
        let (mut time_left, mut fault) = (self.timeout_us(request), Fault::NoAnswer);
        loop {
            let Peer { model, inbox, address, .. } = &mut *self.peer;
            match inbox.front(model, Some(request), *address, time_left > 0) {
                Front::Skipped => {}
                Front::Incomplete if time_left == 0 => break,
                Front::Incomplete => {
                    self.receive(&mut time_left).await?;
                    // Bytes are charged their time too, so that endless noise ends in a timeout.
                    time_left = time_left.saturating_sub(self.link.state.byte_us);
                }
                Front::Reply { len, sender, refusal } => {
                    if self.take_reply(request, len, sender, answer) {
                        let Some(Refusal { reply, code }) = refusal else { return Ok(()) };
                        if !self.is_brief() {
                            self.refusal = LastRefusal::Some { reply, code };
                        }
                        return Err(Fault::Refused);
                    }
                    fault = Fault::WrongAddress;
                }
            }
        }
        match fault {
            Fault::NoAnswer if self.peer.inbox.heard_noise => Err(Fault::Garbled),
            fault => Err(fault),
        }
    }

    /// Takes the reply at the front of the inbox, and says whether our display sent it.
    #[inline(never)]
    fn take_reply(
        &mut self,
        request: &Request<M>,
        len: usize,
        sender: u32,
        answer: &mut Option<&mut &mut [u8]>,
    ) -> bool {
        let is_ours = sender == self.peer.address
            || self.peer.model.rules().changes_address
                && (sender == self.former_address
                    || Some(sender) == request.new_address.map(u32::from));
        if is_ours {
            self.link.state.unacknowledged = 0;
            if let Some(answer) = answer {
                self.peer.inbox.copy_to(answer, len);
            }
        } else if !self.is_brief() {
            self.stranger = sender;
        }
        self.peer.inbox.discard(len);
        is_ours
    }
}
