//! Values to bytes.

use super::{Instance, Refusal, check_value, text_bytes, wire_size};
use crate::model::{Form, Kind, Model, Piece, Value};

impl<'m> Instance<'m> {
    /// The whole frame. A missing address is the factory's.
    pub fn encode(&self, model: &Model) -> Result<Vec<u8>, Refusal> {
        let fields = &self.message.fields;
        fields.iter().zip(&self.values).try_for_each(|(field, value)| check_value(field, value))?;
        if let Some(limit) = self.message.limit.as_ref().filter(|_| !self.is_within_limit()) {
            return Err(Refusal::new(&fields[limit.field].name, &limit.reason));
        }
        let mut out = Vec::new();
        for piece in &self.form().pieces {
            match piece {
                Piece::Literal(bytes) => out.extend(bytes),
                Piece::Address(codec) => codec.write(self.checked_address(model)?, &mut out),
                Piece::Word(word) => {
                    let terms = word.terms.iter().map(|term| {
                        term.mapping.apply(self.values[term.field].number().unwrap_or(0))
                    });
                    word.codec.write(word.base + terms.sum::<i64>(), &mut out);
                }
                Piece::Length(length) => length
                    .codec
                    .write(length.plus + (self.size(length.field) / length.unit) as i64, &mut out),
                Piece::Sequence(sequence) => match (
                    &fields[sequence.field].ty.kind,
                    &self.values[sequence.field],
                    sequence.item,
                ) {
                    (Kind::Text(text), Value::Text(typed), _) => {
                        out.extend(text_bytes(&fields[sequence.field].name, text, typed)?)
                    }
                    (_, Value::List(items), Some(codec)) => {
                        items.iter().for_each(|&item| codec.write(item, &mut out))
                    }
                    _ => {}
                },
                Piece::Checksum { checksum, codec, skip } => {
                    codec.write(checksum.compute(&out[*skip..]).into(), &mut out)
                }
            }
        }
        Ok(out)
    }

    /// The layout that these values are sent in.
    pub fn form(&self) -> &'m Form {
        let forms = &self.message.forms;
        forms
            .iter()
            .find(|form| form.when.is_none_or(|(field, size)| self.size(field) == size))
            .unwrap_or(&forms[0])
    }

    pub(super) fn is_within_limit(&self) -> bool {
        self.message.limit.as_ref().is_none_or(|limit| {
            let values = limit
                .factors
                .iter()
                .map(|&(field, factor)| factor * self.values[field].number().unwrap_or(0));
            (limit.min..=limit.max).contains(
                &(limit.size_factor * self.size(limit.field) as i64 + values.sum::<i64>()),
            )
        })
    }

    fn size(&self, field: usize) -> usize {
        self.message.forms[0].sequence(field).map_or(0, |sequence| {
            wire_size(&self.message.fields[field], sequence, &self.values[field])
        })
    }

    fn checked_address(&self, model: &Model) -> Result<i64, Refusal> {
        let Some(addressing) = &model.address else { return Ok(0) };
        match self.address.unwrap_or(addressing.default) {
            address if addressing.ty.kind.allows(address) => Ok(address),
            address => Err(Refusal::new(
                "address",
                format!("must be {}, not {address}", addressing.ty.kind.describe()),
            )),
        }
    }
}
