use super::protocol::{Protocol, Request};
use super::reply::{Heard, Listener, Role, fits_modbus};

/// Received bytes that are not yet a reply, and reports that nobody has asked for yet.
pub struct Inbox<M: Protocol> {
    bytes: M::Inbox,
    len: usize,
    reports: M::Reports,
    pub reports_lost: bool,
    /// Some bytes were neither a report nor a reply that fits its request.
    pub heard_noise: bool,
}

impl<M: Protocol> Inbox<M> {
    #[inline]
    pub fn new(model: &M) -> Self {
        let (bytes, reports) = (model.inbox(), model.reports());
        Self { bytes, len: 0, reports, reports_lost: false, heard_noise: false }
    }

    #[inline(always)]
    pub fn capacity(&mut self) -> usize {
        self.bytes.as_mut().len()
    }

    /// Where to receive. It is never empty after [`Self::next_reply`] has returned `None`.
    pub fn room(&mut self) -> &mut [u8] {
        self.bytes.as_mut().get_mut(self.len..).unwrap_or_default()
    }

    /// Takes in `len` bytes of the room, or all of it, and returns how many that is.
    pub fn received(&mut self, len: usize) -> usize {
        let len = len.min(self.capacity() - self.len);
        self.len += len;
        len
    }

    /// After a line error. The bytes on either side of it must not be read as one reply.
    pub fn lose_byte(&mut self) {
        (self.len, self.heard_noise) = (0, true);
    }

    /// Brings the next error, or answer to `request`, to the front. The caller discards it.
    ///
    /// Reports are queued, and noise goes a byte at a time, so that a stray byte hides nothing.
    #[inline(always)]
    pub fn next_reply(
        &mut self,
        model: &M,
        request: Option<&Request<M::Replies>>,
        more_may_come: bool,
    ) -> Option<Heard> {
        let rules = model.rules();
        loop {
            let more_may_come = more_may_come && self.len < self.capacity();
            let held = self.bytes.as_mut().get(..self.len).filter(|held| !held.is_empty())?;
            let mut listener = Listener::new(held, more_may_come);
            let is_heard = model.listen(request.map(|request| request.replies), &mut listener);
            let heard = listener.heard;
            let fits = |request: &Request<_>| {
                let is_error = heard.role != Role::Answer;
                fits_modbus(request.frame, request.echoed, request.item_bits, held, is_error)
            };
            if !is_heard && listener.is_incomplete && more_may_come {
                return None;
            } else if is_heard && rules.has_reports && heard.role == Role::Report {
                let report = model.decode(held.get(..heard.len).unwrap_or(held), None);
                match self.reports.as_mut().iter_mut().find(|slot| slot.is_none()) {
                    Some(slot) => *slot = report,
                    None => self.reports_lost = true,
                }
                self.discard(heard.len);
            } else if is_heard && (!rules.is_modbus || request.is_none_or(fits)) {
                return Some(heard);
            } else {
                self.heard_noise = true;
                self.discard(1);
            }
        }
    }

    /// Drops what came before a request, except for reports and what may be the start of one.
    pub fn keep_reports(&mut self, model: &M) {
        if !model.rules().has_reports {
            self.len = 0;
            return;
        }
        while let Some(stale) = self.next_reply(model, None, true) {
            self.discard(stale.len);
        }
    }

    pub fn take_report(&mut self) -> Option<M::Reply> {
        let slots = self.reports.as_mut().iter_mut().rev();
        slots.fold(None, |later, slot| core::mem::replace(slot, later))
    }

    pub fn copy_to(&mut self, out: &mut [u8]) {
        out.iter_mut().zip(self.bytes.as_mut()).for_each(|(to, from)| *to = *from);
    }

    /// Drops the first `len` bytes, and at least one.
    pub fn discard(&mut self, len: usize) {
        let (bytes, mut from, mut to) = (self.bytes.as_mut(), len.max(1), 0);
        while from < self.len
            && let Some(&byte) = bytes.get(from)
            && let Some(place) = bytes.get_mut(to)
        {
            (*place, from, to) = (byte, from + 1, to + 1);
        }
        self.len = to;
    }
}
