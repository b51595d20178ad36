//! A decoder can tell any two messages apart.
//!
//! Finding what tells them apart also decides two things in the model: which numbers act as
//! opcodes, and which replies can be read only when their request is known.

use super::prefix::{self, Slot};
use crate::diagnostic::Report;
use crate::interpret::{self, Failure, Instance, Mode, sample};
use crate::model::{Form, Message, Model, Piece, Role, Side, Word};
use crate::words::hex;

/// One way in which one form of one message can begin.
struct Opening<'a> {
    message: &'a Message,
    form: usize,
    slots: Vec<Slot>,
}

pub fn check(model: &mut Model, report: &mut Report) -> bool {
    let mut distinct = true;
    for side in [Side::Host, Side::Device] {
        let mut messages: Vec<&Message> = model.messages(side).iter().collect();
        if side == Side::Device {
            // Of two replies that look alike, the earlier in this order is read without a request.
            messages.sort_by_key(|reply| {
                (reply.role == Role::Answer, !reply.fallback, reply.min_len())
            });
        }
        let openings: Vec<Opening> =
            messages.iter().flat_map(|message| openings(model, message)).collect();
        let mut selecting: Vec<Vec<Vec<bool>>> = model
            .messages(side)
            .iter()
            .map(|message| {
                message.forms.iter().map(|form| vec![false; form.pieces.len()]).collect()
            })
            .collect();
        let mut needs_request = vec![false; messages.len()];
        let mut reported = vec![false; messages.len()];
        for (place, later) in openings.iter().enumerate() {
            for earlier in &openings[..place] {
                let (a, b) = (earlier.message, later.message);
                if a.index == b.index || (side == Side::Host && a.fallback != b.fallback) {
                    continue;
                }
                if let Some(offset) = difference(earlier, later) {
                    for opening in [earlier, later] {
                        selecting[opening.message.index][opening.form]
                            [opening.slots[offset].piece] = true;
                    }
                } else if a.role == Role::Answer && b.role == Role::Answer {
                    needs_request[b.index] |= !needs_request[a.index];
                } else if !std::mem::replace(&mut reported[b.index], true) {
                    distinct = false;
                    let message = format!(
                        "a decoder cannot tell `{}` from `{}`: both match {}",
                        b.name,
                        a.name,
                        hex(&witness(model, earlier, later))
                    );
                    report.add(
                        b.span,
                        message,
                        "give them different bytes at one position, or narrow a range",
                    );
                    report.relate(a.span, format!("the other {}", side.noun()));
                }
            }
        }
        let messages = if side == Side::Host { &mut model.commands } else { &mut model.replies };
        for (message, selecting) in messages.iter_mut().zip(selecting) {
            message.needs_request = needs_request[message.index];
            for (piece, selects) in
                message.forms.iter_mut().flat_map(|form| &mut form.pieces).zip(selecting.concat())
            {
                if let Piece::Word(word) = piece {
                    word.selects |= selects;
                }
            }
        }
    }
    distinct
}

fn openings<'a>(model: &Model, message: &'a Message) -> Vec<Opening<'a>> {
    let forms = message.forms.iter().enumerate();
    forms
        .flat_map(|(form, layout)| {
            prefix::prefixes(model, message, layout).into_iter().map(move |slots| Opening {
                message,
                form,
                slots,
            })
        })
        .collect()
}

/// The first offset at which the two must differ.
fn difference(a: &Opening, b: &Opening) -> Option<usize> {
    let by_byte =
        a.slots.iter().zip(&b.slots).position(|(a, b)| a.bytes.intersection(b.bytes).is_empty());
    by_byte.or_else(|| {
        (0..a.slots.len().min(b.slots.len()))
            .find(|&offset| differ_by_word(a, b, offset) || differ_by_word(b, a, offset))
    })
}

impl Opening<'_> {
    fn layout(&self) -> &Form {
        &self.message.forms[self.form]
    }

    fn word_at(&self, offset: usize) -> Option<&Word> {
        let piece = self.slots[offset].piece;
        match &self.layout().pieces[piece] {
            Piece::Word(word) if offset == 0 || self.slots[offset - 1].piece != piece => Some(word),
            _ => None,
        }
    }
}

/// Whether a number of `a` that starts at `offset` can never be what `b` has there.
fn differ_by_word(a: &Opening, b: &Opening, offset: usize) -> bool {
    let Some(word) = a.word_at(offset) else { return false };
    let allows = |number| interpret::split(a.message, word, number, |_, _| {}).is_ok();
    if let Some(other) = b.word_at(offset).filter(|other| other.codec == word.codec) {
        let (ours, theirs) = (prefix::reach(a.message, word), prefix::reach(b.message, other));
        return ours.1 < theirs.0
            || prefix::numbers(b.message, other, 1 << 16)
                .is_some_and(|numbers| !numbers.into_iter().any(allows));
    }
    let only = |slot: &Slot| slot.bytes.iter().next().filter(|_| slot.bytes.iter().count() == 1);
    let constant = b
        .slots
        .get(offset..offset + word.codec.size)
        .and_then(|slots| slots.iter().map(only).collect::<Option<Vec<u8>>>());
    constant.is_some_and(|bytes| !word.codec.read(&bytes).is_some_and(allows))
}

/// Bytes that are one of the two and at least begin the other.
fn witness(model: &Model, a: &Opening, b: &Opening) -> Vec<u8> {
    let shared: Vec<u8> = a
        .slots
        .iter()
        .zip(&b.slots)
        .filter_map(|(a, b)| a.bytes.intersection(b.bytes).iter().next())
        .collect();
    let matches = |message: &Message, bytes: &[u8]| {
        matches!(
            interpret::decode(model, [message], bytes, Mode::WHOLE),
            Ok(_) | Err(Failure::Incomplete)
        )
    };
    let samples = [a, b].into_iter().flat_map(|opening| sample::bounds(model, opening.message));
    let mut candidates =
        samples.filter_map(|sample: Instance| sample.encode(model).ok()).chain([shared.clone()]);
    candidates
        .find(|bytes| matches(a.message, bytes) && matches(b.message, bytes))
        .unwrap_or(shared)
}
