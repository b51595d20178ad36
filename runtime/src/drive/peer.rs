//! What a driver knows of its display, and the requests that it may send it.

use core::num::NonZeroU32;

use super::inbox::Inbox;
use super::protocol::{Protocol, Request};
use crate::{Error, FieldError};

const NO_BROADCAST: &str = "cannot be broadcast; give one display's address";

pub struct Peer<M: Protocol> {
    pub model: M,
    pub address: u32,
    pub inbox: Inbox<M>,
    /// The fingerprint of what a screen last put on the display, while that is known to stand.
    pub picture: Option<NonZeroU32>,
    /// A bit for each glyph slot that the user's own commands have written.
    pub user_glyphs: u8,
    /// Changes whenever glyphs are written, so that a screen can tell whether its own still stand.
    pub glyph_writes: u8,
}

impl<M: Protocol> Peer<M> {
    #[inline]
    pub fn new(model: M, address: u32) -> Self {
        Self {
            inbox: Inbox::new(&model),
            model,
            address,
            picture: None,
            user_glyphs: 0,
            glyph_writes: 0,
        }
    }

    /// Notes that a command of the user's overwrites these glyph slots.
    #[inline(always)]
    pub fn note_glyphs(&mut self, slots: u8) {
        if slots != 0 {
            self.user_glyphs |= slots;
            self.count_glyph_write(0);
        }
    }

    /// The new count also passes `seen`, which a screen may have from another display.
    pub fn count_glyph_write(&mut self, seen: u8) -> u8 {
        self.glyph_writes = self.glyph_writes.max(seen).wrapping_add(1).max(1);
        self.glyph_writes
    }

    #[inline(always)]
    pub fn is_broadcast(&self) -> bool {
        self.model.rules().broadcast == Some(self.address)
    }

    /// Encodes a command of the user's, if it may be sent.
    pub fn prepare<'b, E>(
        &self,
        command: &M::Command,
        buffer: &'b mut [u8],
    ) -> Result<Request<'b, M>, Error<E>> {
        let request = self.model.request(command, self.address, buffer)?;
        if self.model.is_session(command) {
            let reason = "is sent around other commands without being asked for";
            return Err(Error::NotSent { command: request.name, reason });
        }
        if self.model.is_never_broadcast(command) {
            self.refuse_broadcast(request.name)?;
        }
        Ok(request)
    }

    #[inline(always)]
    pub fn refuse_broadcast<E>(&self, command: &'static str) -> Result<(), Error<E>> {
        if self.is_broadcast() {
            Err(Error::NotSent { command, reason: NO_BROADCAST })
        } else {
            Ok(())
        }
    }

    /// Checks every command before the first is sent.
    pub fn prepare_all<'c, E>(
        &mut self,
        commands: &'c [M::Command],
    ) -> Result<Batch<'c, M>, Error<E>> {
        let mut buffer = self.model.frame();
        for command in commands {
            if self.prepare(command, buffer.as_mut())?.disturbs {
                self.picture = None;
            }
            self.note_glyphs(self.model.glyphs_defined(command));
        }
        Ok(Batch { commands, buffer, outcome: Ok(()) })
    }
}

/// Requests that are encoded one at a time, since one may change the address of those after it.
pub trait Requests<M: Protocol> {
    fn next(&mut self, peer: &Peer<M>) -> Option<Request<'_, M>>;

    /// Why they ended early, if they did.
    fn finish(&self) -> Result<(), FieldError>;
}

pub struct Batch<'c, M: Protocol> {
    commands: &'c [M::Command],
    buffer: M::Frame,
    outcome: Result<(), FieldError>,
}

impl<M: Protocol> Requests<M> for Batch<'_, M> {
    fn next(&mut self, peer: &Peer<M>) -> Option<Request<'_, M>> {
        let command = self.commands.split_off_first()?;
        let request = peer.model.request(command, peer.address, self.buffer.as_mut());
        request.inspect_err(|&error| self.outcome = Err(error)).ok()
    }

    fn finish(&self) -> Result<(), FieldError> {
        self.outcome
    }
}
