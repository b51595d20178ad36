use core::borrow::Borrow;
use core::slice;

use super::exchange::{Exchange, Peer};
use super::inbox::Inbox;
use super::port::block_on;
use super::protocol::Protocol;
use crate::{AsyncBus, Bus, Error, FieldError};

/// What every model's `Display` can do besides its own commands. A `Display` dereferences to it.
///
/// Each call is complete in itself: it opens a session if the model has them, waits for answers
/// and delays, and closes the session again, after an error too.
pub struct Driver<M: Protocol, B>(pub(crate) AsyncDriver<M, B>);

/// The [`Driver`] of an `AsyncDisplay`.
///
/// If a call is cancelled, the next one on the link first closes the session that it left open.
pub struct AsyncDriver<M: Protocol, B> {
    bus: B,
    peer: Peer<M>,
    /// The fingerprint of what a screen last put on the display, while that is known to stand.
    pub(crate) picture: Option<u32>,
}

impl<M: Protocol, B: AsyncBus> AsyncDriver<M, B> {
    #[doc(hidden)]
    pub fn with(model: M, bus: B, address: u32) -> Self {
        Self { bus, peer: Peer { inbox: Inbox::new(&model), model, address }, picture: None }
    }

    #[doc(hidden)]
    pub fn into_bus(self) -> B {
        self.bus
    }

    #[doc(hidden)]
    pub fn raw_address(&self) -> u32 {
        self.peer.address
    }

    /// As [`Driver::send`].
    pub async fn send(
        &mut self,
        command: &M::Command,
    ) -> Result<Option<M::Reply>, Error<B::Error>> {
        self.admit(slice::from_ref(command))?;
        self.deliver([Ok(command)].into_iter()).await
    }

    /// As [`Driver::send_all`].
    pub async fn send_all(&mut self, commands: &[M::Command]) -> Result<(), Error<B::Error>> {
        self.admit(commands)?;
        self.deliver(commands.iter().map(Ok)).await.map(drop)
    }

    /// As [`Driver::poll`].
    pub async fn poll(&mut self) -> Result<Option<M::Reply>, Error<B::Error>> {
        let mut link = self.bus.link().ok_or(Error::Busy)?;
        let taken = Exchange::new(&mut link, &mut self.peer).take_waiting().await;
        match self.peer.inbox.take_report() {
            None if core::mem::take(&mut self.peer.inbox.reports_lost) => Err(Error::ReportsLost),
            None => taken.map(|()| None),
            report => Ok(report),
        }
    }

    /// Sends a command whose answer is wanted, and hands that to `pick`.
    #[doc(hidden)]
    pub async fn ask<T>(
        &mut self,
        command: &M::Command,
        pick: impl FnOnce(M::Reply) -> Option<T>,
    ) -> Result<T, Error<B::Error>> {
        let name = self.peer.model.conduct(command).name;
        if self.peer.is_broadcast() {
            return Err(Error::NotSent { command: name, reason: NO_BROADCAST });
        }
        self.send(command).await?.and_then(pick).ok_or(Error::Garbled { command: name })
    }

    /// Checks every command before the first is sent.
    fn admit(&mut self, commands: &[M::Command]) -> Result<(), Error<B::Error>> {
        for command in commands {
            let conduct = self.peer.model.conduct(command);
            let refusal = |reason| Err(Error::NotSent { command: conduct.name, reason });
            if conduct.bracket {
                return refusal("is sent around other commands without being asked for");
            }
            if self.peer.is_broadcast() && !conduct.broadcast {
                return refusal(NO_BROADCAST);
            }
            self.peer.frame_len(command)?;
            self.picture = self.picture.filter(|_| !conduct.disturbs);
        }
        Ok(())
    }

    pub(crate) async fn deliver(
        &mut self,
        commands: impl Iterator<Item = Result<impl Borrow<M::Command>, FieldError>>,
    ) -> Result<Option<M::Reply>, Error<B::Error>> {
        let mut link = self.bus.link().ok_or(Error::Busy)?;
        Exchange::new(&mut link, &mut self.peer).deliver(commands).await
    }
}

const NO_BROADCAST: &str = "cannot be broadcast; give one display's address";

impl<M: Protocol, B: Bus> Driver<M, B> {
    #[doc(hidden)]
    pub fn with(model: M, bus: B, address: u32) -> Self {
        Self(AsyncDriver::with(model, bus, address))
    }

    #[doc(hidden)]
    pub fn into_bus(self) -> B {
        self.0.bus
    }

    #[doc(hidden)]
    pub fn raw_address(&self) -> u32 {
        self.0.raw_address()
    }

    /// Sends a command, and returns its answer if it gets one. A broadcast never does.
    ///
    /// After a command that changes the display's address, the driver uses the new one.
    pub fn send(&mut self, command: &M::Command) -> Result<Option<M::Reply>, Error<B::Error>> {
        block_on(self.0.send(command))
    }

    /// Sends commands in as few sessions as the display's buffer allows.
    ///
    /// If any of them cannot be sent, none is.
    pub fn send_all(&mut self, commands: &[M::Command]) -> Result<(), Error<B::Error>> {
        block_on(self.0.send_all(commands))
    }

    /// The oldest report, such as a key press, that the display sent unasked. It does not wait.
    ///
    /// Up to eight are kept, including those that came while a command was being answered.
    pub fn poll(&mut self) -> Result<Option<M::Reply>, Error<B::Error>> {
        block_on(self.0.poll())
    }

    #[doc(hidden)]
    pub fn ask<T>(
        &mut self,
        command: &M::Command,
        pick: impl FnOnce(M::Reply) -> Option<T>,
    ) -> Result<T, Error<B::Error>> {
        block_on(self.0.ask(command, pick))
    }
}
