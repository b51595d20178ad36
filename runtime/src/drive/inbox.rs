use super::protocol::{Protocol, Request};
use super::reply::{Listener, Refusal, Role};

const NO_FRAME: &[u8] = &[];

/// What the received bytes start with.
pub enum Front {
    /// Nothing, or the start of a reply.
    Incomplete,
    /// A report, which is now queued, or a byte of noise, which is now dropped.
    Skipped,
    /// An answer or an error, which the caller discards.
    Reply { len: usize, sender: u32, refusal: Option<Refusal> },
}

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

    /// There is room for it once the front is incomplete.
    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.as_mut().get_mut(self.len) {
            (*place, self.len) = (byte, self.len + 1);
        }
    }

    /// After a line error. The bytes on either side of it must not be read as one reply.
    pub fn lose_byte(&mut self) {
        (self.len, self.heard_noise) = (0, true);
    }

    /// Noise goes a byte at a time, so that a stray byte cannot hide what follows it.
    #[inline(always)]
    pub fn front(
        &mut self,
        model: &M,
        request: Option<&Request<M>>,
        address: u32,
        more_may_come: bool,
    ) -> Front {
        let (rules, more_may_come) = (model.rules(), more_may_come && self.len < self.capacity());
        let Some(held @ [_, ..]) = self.bytes.as_mut().get(..self.len) else {
            return Front::Incomplete;
        };
        let frame = request.map_or(&NO_FRAME, |request| &request.frame);
        let mut listener = Listener::new(held, frame, more_may_come, address);
        let is_heard = model.listen(request.map(|request| request.replies), &mut listener);
        let Listener { role, sender, refusal, .. } = listener;
        let len = usize::from(listener.len);
        if !is_heard && listener.is_incomplete && more_may_come {
            return Front::Incomplete;
        } else if !is_heard {
            self.heard_noise = true;
            self.discard(1);
        } else if rules.has_reports && role == Role::Report {
            let report = model.decode(held.get(..len).unwrap_or(held), None);
            match self.reports.as_mut().iter_mut().find(|slot| slot.is_none()) {
                Some(slot) => *slot = report,
                None => self.reports_lost = true,
            }
            self.discard(len);
        } else {
            let refusal = (rules.has_errors && role == Role::Error).then_some(refusal);
            return Front::Reply { len, sender, refusal };
        }
        Front::Skipped
    }

    /// Drops what came before a request, except for reports and what may be the start of one.
    pub fn keep_reports(&mut self, model: &M) {
        if !model.rules().has_reports {
            self.len = 0;
            return;
        }
        loop {
            match self.front(model, None, 0, true) {
                Front::Incomplete => return,
                Front::Skipped => {}
                Front::Reply { len, .. } => self.discard(len),
            }
        }
    }

    pub fn take_report(&mut self) -> Option<M::Reply> {
        let slots = self.reports.as_mut().iter_mut().rev();
        slots.fold(None, |later, slot| core::mem::replace(slot, later))
    }

    /// Copies the first `len` bytes to `answer`, and cuts that to their length.
    pub fn copy_to(&mut self, answer: &mut &mut [u8], len: usize) {
        *answer = core::mem::take(answer).get_mut(..len).unwrap_or_default();
        answer.iter_mut().zip(self.bytes.as_mut()).for_each(|(to, from)| *to = *from);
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
