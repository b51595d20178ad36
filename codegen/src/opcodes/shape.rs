//! Each message as the bytes that may stand at each position.

use crate::check::prefixes;
use crate::model::{ByteSet, Message, Model, Piece};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Literal,
    Address,
    Other,
}

pub struct Shape<'m> {
    pub message: &'m Message,
    pub slots: Vec<(ByteSet, Part)>,
    /// More bytes may follow the slots.
    pub is_open: bool,
    /// Bare text or a bare number.
    pub is_loose: bool,
    /// The slot that finishes telling it from the others: its opcode.
    pub key: usize,
}

pub fn shapes(model: &Model) -> Vec<Shape<'_>> {
    let mut shapes = Vec::new();
    for (message, form) in model
        .all_messages()
        .flat_map(|message| message.forms.iter().map(move |form| (message, form)))
    {
        for start in prefixes(model, message, form) {
            let part = |piece| match &form.pieces[piece] {
                Piece::Literal(_) => Part::Literal,
                Piece::Address(_) => Part::Address,
                _ => Part::Other,
            };
            let slots: Vec<_> = start.iter().map(|slot| (slot.bytes, part(slot.piece))).collect();
            let is_loose = form.is_loose();
            let is_open = !is_loose && slots.len() < form.len_bounds().1;
            shapes.push(Shape { message, slots, is_open, is_loose, key: 0 });
        }
    }
    let keys: Vec<usize> = shapes.iter().map(|shape| key(shape, &shapes)).collect();
    shapes.iter_mut().zip(keys).for_each(|(shape, key)| shape.key = key);
    shapes
}

fn key(shape: &Shape, all: &[Shape]) -> usize {
    let group = |shape: &Shape| (shape.message.side(), shape.message.fallback);
    let parting = |other: &Shape| {
        shape
            .slots
            .iter()
            .zip(&other.slots)
            .position(|(ours, theirs)| ours.0.intersection(theirs.0).is_empty())
    };
    // A named Modbus command is told by its register, even where it alone uses its function.
    let register = shape.message.access.map(|_| 3);
    let first = shape.slots.iter().position(|slot| slot.1 != Part::Address);
    all.iter()
        .filter(|other| group(other) == group(shape))
        .filter_map(parting)
        .chain(first)
        .chain(register)
        .max()
        .unwrap_or(0)
}
