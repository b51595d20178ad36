use super::peer::Peer;
use super::protocol::{Protocol, Request};
use super::{blocking, machine};
use crate::{AsyncBus, Bus, Error, FieldError};

/// What every model's `Display` can do besides its own commands. A `Display` dereferences to it.
///
/// Each call is complete in itself: it opens a session if the model has them, waits for answers
/// and delays, and closes the session again, after an error too.
pub struct Driver<M: Protocol, B> {
    pub(crate) bus: B,
    pub(crate) peer: Peer<M>,
}

/// The [`Driver`] of an `AsyncDisplay`.
///
/// If a call is cancelled, the next one on the link first closes the session that it left open.
pub struct AsyncDriver<M: Protocol, B> {
    pub(crate) bus: B,
    pub(crate) peer: Peer<M>,
}

/// Both drivers have the same methods, with and without `async`.
macro_rules! methods {
    ($driver:ident, $bus:ident, $machine:ident $(, $async:ident, $await:ident)?) => {
        impl<M: Protocol, B: $bus> $driver<M, B> {
            /// Sends a command, and returns its answer if it gets one. A broadcast never does.
            ///
            /// After a command that changes the display's address, the driver uses the new one.
            /// This links the code of every command, where a `Display`'s method links only its own.
            pub $($async)? fn send(
                &mut self,
                command: &M::Command,
            ) -> Result<Option<M::Reply>, Error<B::Error>> {
                let (mut frame, mut answer) = (self.peer.model.frame(), self.peer.model.inbox());
                let request = self.peer.prepare(command, frame.as_mut())?;
                let Self { bus, peer } = self;
                peer.note_glyphs(peer.model.glyphs_defined(command));
                let is_answered = request.answered && !peer.is_broadcast();
                let mut answer = answer.as_mut();
                $machine::calls::send(bus, peer, &request, Some(&mut answer))$(.$await)??;
                Ok(peer.model.decode(answer, Some(command)).filter(|_| is_answered))
            }

            /// Sends commands in as few sessions as the display's buffer allows.
            ///
            /// If any of them cannot be sent, none is.
            pub $($async)? fn send_all(&mut self, commands: &[M::Command]) -> Result<(), Error<B::Error>> {
                let mut batch = self.peer.prepare_all(commands)?;
                $machine::calls::send_all(&mut self.bus, &mut self.peer, &mut batch)$(.$await)?
            }

            /// The oldest report, such as a key press, that the display sent unasked. It does not wait.
            ///
            /// Up to eight are kept, including those that came while a command was being answered.
            pub $($async)? fn poll(&mut self) -> Result<Option<M::Reply>, Error<B::Error>> {
                $machine::calls::poll(&mut self.bus, &mut self.peer)$(.$await)?
            }

            #[doc(hidden)]
            #[inline]
            pub fn with(model: M, bus: B, address: u32) -> Self {
                Self { bus, peer: Peer::new(model, address) }
            }

            #[doc(hidden)]
            pub fn into_bus(self) -> B {
                self.bus
            }

            #[doc(hidden)]
            pub fn raw_address(&self) -> u32 {
                self.peer.address
            }

            #[doc(hidden)]
            #[inline(always)]
            pub fn refuse_broadcast(&self, command: &'static str) -> Result<(), Error<B::Error>> {
                self.peer.refuse_broadcast(command)
            }

            #[doc(hidden)]
            #[inline(always)]
            pub fn note_glyphs(&mut self, slots: u8) {
                self.peer.note_glyphs(slots);
            }

            /// Sends a request whose answer, if it has one, tells nothing.
            #[doc(hidden)]
            #[inline(always)]
            pub $($async)? fn tell(
                &mut self,
                request: &Result<Request<'_, M>, FieldError>,
            ) -> Result<(), Error<B::Error>> {
                let request = request.as_ref().map_err(|error| *error)?;
                $machine::calls::send(&mut self.bus, &mut self.peer, request, None)$(.$await)?
            }

            /// Sends a request whose answer is wanted, and hands its bytes to `read`.
            #[doc(hidden)]
            pub $($async)? fn ask<T>(
                &mut self,
                request: &Result<Request<'_, M>, FieldError>,
                read: impl FnOnce(&[u8]) -> Option<T>,
            ) -> Result<T, Error<B::Error>> {
                let request = request.as_ref().map_err(|error| *error)?;
                self.peer.refuse_broadcast(request.name)?;
                let mut answer = self.peer.model.inbox();
                let mut answer = answer.as_mut();
                $machine::calls::send(&mut self.bus, &mut self.peer, request, Some(&mut answer))$(.$await)??;
                read(answer).ok_or(Error::Garbled { command: request.name })
            }
        }
    };
}

methods!(Driver, Bus, blocking);
methods!(AsyncDriver, AsyncBus, machine, async, await);
