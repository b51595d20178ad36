use super::protocol::{Heard, Miss, Protocol, Role};

/// Received bytes that are not yet a reply, and reports that nobody has asked for yet.
pub(super) struct Inbox<M: Protocol> {
    bytes: M::Inbox,
    len: usize,
    reports: M::Reports,
    pub reports_lost: bool,
    /// Some bytes were neither a report nor a reply that fits its request.
    pub heard_noise: bool,
}

impl<M: Protocol> Inbox<M> {
    pub fn new(model: &M) -> Self {
        let (bytes, reports) = model.inbox();
        Self { bytes, len: 0, reports, reports_lost: false, heard_noise: false }
    }

    /// Where to receive. It is never empty after [`Self::sift`] has returned `None`.
    pub fn room(&mut self) -> &mut [u8] {
        self.bytes.as_mut().get_mut(self.len..).unwrap_or_default()
    }

    pub fn received(&mut self, len: usize) {
        self.len += len.min(self.room().len());
    }

    /// Takes the next error or answer, queueing reports and dropping noise a byte at a time, so
    /// that a stray byte cannot hide what follows it. An answer must start with `repeated`.
    pub fn sift(
        &mut self,
        model: &M,
        request: Option<&M::Command>,
        repeated: &[u8],
        more_may_come: bool,
    ) -> Option<Heard<M::Reply>> {
        loop {
            let more_may_come = more_may_come && !self.room().is_empty();
            let held = self.bytes.as_mut().get(..self.len).filter(|held| !held.is_empty())?;
            // The address is left to the caller, who can say whose answer it was.
            let fits = held
                .get(1..)
                .unwrap_or_default()
                .starts_with(repeated.get(1..).unwrap_or_default());
            match model.hear(held, request, more_may_come) {
                Err(Miss::Incomplete) if more_may_come => return None,
                Ok(heard) if heard.role == Role::Report => {
                    self.discard(heard.len);
                    match self.reports.as_mut().iter_mut().find(|slot| slot.is_none()) {
                        Some(slot) => *slot = Some(heard.reply),
                        None => self.reports_lost = true,
                    }
                }
                Ok(heard) if fits || heard.role != Role::Answer => {
                    self.discard(heard.len);
                    return Some(heard);
                }
                _ => {
                    self.heard_noise = true;
                    self.discard(1);
                }
            }
        }
    }

    /// Forgets what came before a request, unless it may be the start of a report.
    pub fn forget_stale(&mut self) {
        self.heard_noise = false;
        if self.reports.as_mut().is_empty() {
            self.len = 0;
        }
    }

    pub fn take_report(&mut self) -> Option<M::Reply> {
        self.reports
            .as_mut()
            .iter_mut()
            .rev()
            .fold(None, |later, slot| core::mem::replace(slot, later))
    }

    fn discard(&mut self, len: usize) {
        let len = len.max(1);
        let held = self.bytes.as_mut().get_mut(..self.len).unwrap_or_default();
        for to in 0..held.len() {
            if let Some(&byte) = held.get(to + len) {
                held[to] = byte;
            }
        }
        self.len = self.len.saturating_sub(len);
    }
}
