//! Tells what kind of reply some bytes start with, and whether it fits its request.

use super::protocol::address;
use crate::wire::{Mode, Reader};
use crate::{DecodeError, Message};

/// Received bytes, on which one reply after another is tried.
pub struct Listener<'a> {
    pub bytes: &'a [u8],
    pub more_may_come: bool,
    /// Some reply needs more bytes.
    pub is_incomplete: bool,
    pub heard: Heard,
}

/// Tries one reply of a generated model.
pub type Hear = fn(&mut Listener) -> bool;

#[derive(Clone, Copy)]
pub struct Heard {
    pub len: usize,
    pub sender: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Answer,
    Error { code: Option<i64>, meaning: &'static str },
    Report,
}

impl<'a> Listener<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], more_may_come: bool) -> Self {
        let heard = Heard { len: 0, sender: None, role: Role::Answer };
        Self { bytes, more_may_come, is_incomplete: false, heard }
    }

    /// Tries the layout that `read` reads. `classify` gives its role, and the sender in its fields.
    #[inline(always)]
    pub fn attempt<R: Message>(
        &mut self,
        read: impl FnOnce(&mut Reader) -> Option<R>,
        classify: impl FnOnce(R) -> Option<(Role, Option<u32>)>,
    ) -> bool {
        let mode = Mode { text_may_continue: self.more_may_come, anchored: false };
        let mut input = Reader::new(self.bytes).in_mode(mode);
        let Some(found) = input.attempt("", read) else {
            self.is_incomplete |= matches!(input.failure(), DecodeError::Incomplete);
            return false;
        };
        let Some((role, sender)) = classify(found.message) else { return false };
        let sender = found.address.and_then(address).or(sender);
        self.heard = Heard { len: found.len, sender, role };
        true
    }
}

/// The reply that `bytes` are, in the layout that `read` reads.
#[inline(always)]
pub fn read<R: Message>(bytes: &[u8], read: impl FnOnce(&mut Reader) -> Option<R>) -> Option<R> {
    Some(Reader::new(bytes).attempt("", read)?.message)
}

/// The reply that `bytes` are after the command called `request`, or else the report.
#[inline]
pub fn decode<R: Message>(bytes: &[u8], request: Option<&str>) -> Option<R> {
    // No command has an empty name, so nothing is taken for an answer to it.
    Some(R::read(Reader::new(bytes).after(request.or(Some("")))).ok()?.message)
}

/// Whether a sound Modbus reply can belong to `request`. Its address is left to the caller.
///
/// An exception names the function, a write is repeated, and a read gets as much as it asked for.
pub fn fits_modbus(
    request: &[u8],
    echoed: u8,
    item_bits: u8,
    reply: &[u8],
    is_error: bool,
) -> bool {
    match (request, reply) {
        ([_, function, ..], [_, refused @ 0x80..=0xFF, ..]) if is_error => {
            *refused == function | 0x80
        }
        _ if is_error => true,
        (&[_, _, _, _, high, low, ..], &[_, _, bytes, ..]) if item_bits > 0 => {
            let bits = u32::from(u16::from_be_bytes([high, low])) * u32::from(item_bits);
            u32::from(bytes) == bits.div_ceil(8)
        }
        _ => (1..usize::from(echoed)).all(|at| request.get(at) == reply.get(at)),
    }
}
