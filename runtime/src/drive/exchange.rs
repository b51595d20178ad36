//! The state machine: sessions around requests, and a request's echo, answer and pause.

use core::borrow::Borrow;

use super::inbox::Inbox;
use super::port::Port;
use super::protocol::{Conduct, Protocol, Role};
use crate::{Error, FieldError, Link};

/// How long to listen for an ack that may never come. It outlasts a USB adapter's latency.
const BRIEF_US: u32 = 30_000;
/// The time that Modbus gives servers to act on a broadcast.
const TURNAROUND_US: u32 = 100_000;
/// More stale bytes than any port buffers, so a line that never stops cannot hold the driver.
const MOST_STALE: usize = 16_384;

/// What a driver knows of its display.
pub(super) struct Peer<M: Protocol> {
    pub model: M,
    pub address: u32,
    pub inbox: Inbox<M>,
}

impl<M: Protocol> Peer<M> {
    pub fn is_broadcast(&self) -> bool {
        self.model.rules().broadcast == Some(self.address)
    }

    pub fn frame_len(&self, command: &M::Command) -> Result<usize, FieldError> {
        Ok(self.model.encode(command, self.address, self.model.frame().as_mut())?.len())
    }
}

/// One call of a driver. When it ends, the bus is free for another display.
pub(super) struct Exchange<'a, M: Protocol, P> {
    link: &'a mut Link<P>,
    peer: &'a mut Peer<M>,
    /// A display that was just given a new address may still answer from this one.
    former_address: Option<u32>,
    baud_changed: bool,
}

type Outcome<T, P> = Result<T, Error<<P as Port>::Error>>;

impl<'a, M: Protocol, P: Port> Exchange<'a, M, P> {
    pub fn new(link: &'a mut Link<P>, peer: &'a mut Peer<M>) -> Self {
        Self { link, peer, former_address: None, baud_changed: false }
    }

    /// Sends `commands` in a session, if the model has them, and returns the last one's answer.
    pub async fn deliver(
        mut self,
        commands: impl Iterator<Item = Result<impl Borrow<M::Command>, FieldError>>,
    ) -> Outcome<Option<M::Reply>, P> {
        let outcome = self.session(commands).await;
        if outcome.is_err() && self.link.state.in_session {
            // The first error says more than one from closing would.
            let _ = self.abandon().await;
        }
        outcome.map_err(|error| match error {
            Error::NoAnswer { .. } | Error::Garbled { .. } | Error::Unconfirmed
                if self.baud_changed =>
            {
                Error::BaudChanged
            }
            error => error,
        })
    }

    async fn session(
        &mut self,
        commands: impl Iterator<Item = Result<impl Borrow<M::Command>, FieldError>>,
    ) -> Outcome<Option<M::Reply>, P> {
        if self.link.state.in_session || self.peer.is_broadcast() {
            self.abandon().await?;
        }
        self.bracket(true).await?;
        let mut answer = None;
        for command in commands {
            let command = command?;
            if self.needs_new_session(command.borrow())? {
                self.bracket(false).await?;
                self.bracket(true).await?;
            }
            answer = self.request(command.borrow()).await?;
        }
        self.bracket(false).await?;
        Ok(answer)
    }

    /// Whether the receive buffer must be emptied, by an ack, before it gets `command`.
    fn needs_new_session(&self, command: &M::Command) -> Result<bool, FieldError> {
        let Peer { model, address, .. } = &*self.peer;
        match model.bracket(*address, false) {
            Some(close) if model.conduct(&close).answered && !self.peer.is_broadcast() => {
                Ok(self
                    .would_overflow(self.peer.frame_len(command)? + self.peer.frame_len(&close)?))
            }
            _ => Ok(false),
        }
    }

    fn would_overflow(&self, len: usize) -> bool {
        let waiting = self.link.state.unacknowledged;
        self.peer.model.rules().buffer.is_some_and(|size| waiting > 0 && waiting + len > size)
    }

    async fn bracket(&mut self, opens: bool) -> Outcome<(), P> {
        if let Some(command) = self.peer.model.bracket(self.peer.address, opens) {
            self.link.state.in_session = true;
            self.request(&command).await.map_err(|error| match error {
                Error::NoAnswer { .. } if !opens => Error::Unconfirmed,
                error => error,
            })?;
            self.link.state.in_session = opens;
        }
        Ok(())
    }

    /// Closes a session that may or may not be open, so an ack may or may not come.
    async fn abandon(&mut self) -> Outcome<(), P> {
        if let Some(close) = self.peer.model.bracket(self.peer.address, false) {
            let conduct = self.peer.model.conduct(&close);
            match self.attempt(&close, &conduct, BRIEF_US).await {
                Err(error) if !error.is_transient() => return Err(error),
                _ => self.link.state.in_session = false,
            }
        }
        Ok(())
    }

    async fn request(&mut self, command: &M::Command) -> Outcome<Option<M::Reply>, P> {
        let mut conduct = self.peer.model.conduct(command);
        conduct.answered &= !self.peer.is_broadcast();
        let timeout = self.link.state.timeout_us.unwrap_or(self.peer.model.rules().timeout_us);
        let allowed = if conduct.retry && conduct.answered { self.link.state.retries } else { 0 };
        let mut retries = 0;
        self.baud_changed |= conduct.changes_baud;
        let answer = loop {
            match self.attempt(command, &conduct, timeout).await {
                Err(error) if retries < allowed && error.is_transient() => retries += 1,
                outcome @ (Ok(_) | Err(Error::Refused { .. })) => break outcome,
                Err(error) => return Err(error),
            }
        };
        // The answer may have been a late one, with more behind it to pass for the next command's.
        for _ in 0..retries {
            let _ = self.answer(command, &conduct, &[], timeout).await;
        }
        let answer = answer?;
        if let Some(address) = conduct.new_address.filter(|_| !self.peer.is_broadcast()) {
            self.former_address = Some(core::mem::replace(&mut self.peer.address, address));
        }
        Ok(answer)
    }

    async fn attempt(
        &mut self,
        command: &M::Command,
        conduct: &Conduct,
        timeout: u32,
    ) -> Outcome<Option<M::Reply>, P> {
        let (rules, line) = (self.peer.model.rules(), self.link.state.line);
        let mut buffer = self.peer.model.frame();
        let frame = self.peer.model.encode(command, self.peer.address, buffer.as_mut())?;
        self.settle().await;
        if self.would_overflow(frame.len()) {
            self.link.port.pause(line.time_us(rules.buffer.unwrap_or(0))).await;
            self.link.state.unacknowledged = 0;
        }
        if rules.silence {
            self.link.port.pause(line.silence_us()).await;
        }
        if conduct.answered || self.link.state.echo {
            // A UART reports old noise as an error. A port that is really gone fails again below.
            let _ = self.take_waiting().await;
            self.peer.inbox.forget_stale();
        }
        self.link.state.unacknowledged = self.link.state.unacknowledged.saturating_add(frame.len());
        let delay = conduct.delay_us(line.baud);
        let needs_turnaround = rules.silence && self.peer.is_broadcast();
        self.link.state.owed_us = delay.max(if needs_turnaround { TURNAROUND_US } else { 0 });
        self.link.port.write(frame).await?;

        let mut outcome = self.echo(frame, timeout).await.map(|()| None);
        if conduct.answered && outcome.is_ok() {
            let repeated = frame.get(..conduct.echoed).unwrap_or_default();
            outcome = self.answer(command, conduct, repeated, timeout.saturating_add(delay)).await;
        }
        self.settle().await;
        outcome
    }

    async fn settle(&mut self) {
        if self.link.state.owed_us > 0 {
            self.link.port.pause(self.link.state.owed_us).await;
            self.link.state.owed_us = 0;
        }
    }

    /// Takes in what has already arrived, keeping only reports.
    pub async fn take_waiting(&mut self) -> Outcome<(), P> {
        let Peer { model, inbox, .. } = &mut *self.peer;
        let mut taken = 0;
        loop {
            while inbox.sift(model, None, &[], true).is_some() {}
            let len = self.link.port.read(inbox.room(), &mut 0).await?;
            inbox.received(len);
            taken += len;
            if len == 0 || taken > MOST_STALE {
                return Ok(());
            }
        }
    }

    /// Reads back `frame`, and not a byte more, since the answer follows it.
    async fn echo(&mut self, frame: &[u8], timeout: u32) -> Outcome<(), P> {
        let line = self.link.state.line;
        let mut patience = timeout.saturating_add(line.time_us(frame.len()));
        let (mut matched, mut failure) = (0, Error::NoEcho);
        while self.link.state.echo && matched < frame.len() {
            let mut byte = [0];
            if patience == 0 || self.link.port.read(&mut byte, &mut patience).await? == 0 {
                return Err(failure);
            }
            // Stray bytes may come first, so fall back to the longest start that still matches.
            let heard = frame.get(..matched).unwrap_or_default();
            let still = |&len: &usize| {
                frame.get(len) == byte.first()
                    && frame.get(..len).is_some_and(|start| heard.ends_with(start))
            };
            matched = (0..=matched).rev().find(still).map_or(0, |len| len + 1);
            (patience, failure) = (patience.saturating_sub(line.time_us(1)), Error::BadEcho);
        }
        Ok(())
    }

    async fn answer(
        &mut self,
        command: &M::Command,
        conduct: &Conduct,
        repeated: &[u8],
        timeout: u32,
    ) -> Outcome<Option<M::Reply>, P> {
        let Peer { model, inbox, address: asked } = &mut *self.peer;
        let (line, name) = (self.link.state.line, conduct.name);
        // Bytes are charged their time too, so that endless noise still ends in a time-out.
        let mut patience = timeout.saturating_add(line.time_us(2 * inbox.room().len()));
        let ours = [Some(*asked), self.former_address, conduct.new_address];
        let (mut stranger, mut more_may_come) = (None, true);
        loop {
            while let Some(heard) = inbox.sift(model, Some(command), repeated, more_may_come) {
                if heard.sender.is_some() && !ours.contains(&heard.sender) {
                    stranger = heard.sender;
                    continue;
                }
                self.link.state.unacknowledged = 0;
                return match heard.role {
                    Role::Error { code, meaning } => {
                        Err(Error::Refused { command: name, code, meaning })
                    }
                    _ => Ok(Some(heard.reply)),
                };
            }
            if !more_may_come {
                let address = model.rules().has_addresses.then_some(*asked);
                return Err(match stranger {
                    Some(answered) => Error::WrongAddress { asked: *asked, answered },
                    None if inbox.heard_noise => Error::Garbled { command: name },
                    None => Error::NoAnswer { command: name, address },
                });
            }
            let len = self.link.port.read(inbox.room(), &mut patience).await?;
            inbox.received(len);
            patience = patience.saturating_sub(line.time_us(len));
            more_may_come = len > 0 && patience > 0;
        }
    }
}
