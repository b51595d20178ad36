//! The items of a `wire` and its frame to pieces.

use std::sync::Arc;

use super::checksum::checksum;
use super::field::Scope;
use super::kind::{self, Encoding, Place};
use super::word::{self, Part};
use super::{Resolver, forbid, require};
use crate::diagnostic::Span;
use crate::load::tree::Node;
use crate::model::{Codec, Extent, Kind, Piece, Sequence};
use crate::words;

/// A piece before lengths and extents are worked out.
#[derive(Clone)]
pub struct Draft {
    pub shape: DraftShape,
    /// What `length_of` may call it: its fields, and its part of the frame.
    pub names: Vec<String>,
    pub span: Span,
}

#[derive(Clone)]
pub enum DraftShape {
    Ready(Piece),
    Length(Measure),
}

#[derive(Clone)]
pub struct Measure {
    pub codec: Codec,
    pub of: Vec<Node>,
    /// How many bytes count as one; `None` for the size of the measured list's items.
    pub unit: Option<usize>,
    pub plus: i64,
}

impl Draft {
    pub fn ready(piece: Piece, span: Span) -> Self {
        Self { shape: DraftShape::Ready(piece), names: Vec::new(), span }
    }

    pub fn constant(number: i64, codec: Codec, span: Span) -> Self {
        let mut bytes = Vec::new();
        codec.write(number, &mut bytes);
        Self::ready(Piece::Literal(bytes), span)
    }

    pub fn len_bounds(&self) -> (usize, usize) {
        match &self.shape {
            DraftShape::Ready(piece) => piece.len_bounds(),
            DraftShape::Length(Measure { codec, .. }) => (codec.size, codec.size),
        }
    }

    pub fn sequence(&self) -> Option<&Sequence> {
        match &self.shape {
            DraftShape::Ready(Piece::Sequence(sequence)) => Some(sequence),
            _ => None,
        }
    }
}

const NUMBER_KEYS: &[&str] = &["type", "digits", "order", "mask"];
/// Devices do these things to checksums, so removing the key would send wrong bytes.
const CHECKSUM_CHANGES: [&str; 5] = ["mask", "type", "digits", "plus", "base"];
/// Each kind of wire item, and the keys that may stand beside it.
const ITEMS: [(&str, &[&str], &[&str]); 6] = [
    ("ascii", &[], &[]),
    ("sum", &["base"], NUMBER_KEYS),
    ("bits", &["base"], NUMBER_KEYS),
    ("length_of", &["plus"], NUMBER_KEYS),
    ("count_of", &["plus"], NUMBER_KEYS),
    ("checksum", &["skip", "order"], &[]),
];

impl Resolver<'_> {
    /// Every item is looked at, even after a fault.
    pub(super) fn drafts(
        &mut self,
        items: &[Node],
        place: Place,
        scope: &mut Scope,
    ) -> Option<Vec<Draft>> {
        let drafts: Vec<_> = items.iter().map(|item| self.draft(item, place, scope)).collect();
        drafts.into_iter().collect()
    }

    /// `body` inside `frame`. Every item is looked at, even after a fault.
    pub(super) fn framed(
        &mut self,
        frame: &Node,
        body: Vec<Draft>,
        scope: &mut Scope,
    ) -> Option<Vec<Draft>> {
        let count = |part: &str| frame.items().iter().filter(|item| item.text() == part).count();
        let is_whole = count("body") == 1 && count("opcode") <= 1 && count("address") <= 1;
        if !is_whole && frame.is_sound() {
            self.report.add(
                frame.span,
                "a frame has `body` once, and `opcode` and `address` at most once",
                "write it like [address, body, { checksum: xor }]",
            );
        }
        let (opcode, body) = body.split_at(count("opcode").min(body.len()));
        let parts: Vec<_> =
            frame.items().iter().map(|item| self.frame_part(item, opcode, body, scope)).collect();
        let parts: Vec<_> = parts.into_iter().collect::<Option<_>>()?;
        is_whole.then(|| parts.concat())
    }

    fn frame_part(
        &mut self,
        item: &Node,
        opcode: &[Draft],
        body: &[Draft],
        scope: &mut Scope,
    ) -> Option<Vec<Draft>> {
        let mut part = match item.text() {
            "body" => body.to_vec(),
            "opcode" => opcode.to_vec(),
            "address" if self.root.get("address").is_none() => {
                return self.report.fault(
                    item.span,
                    "the spec does not say what an address is",
                    "add `address: { range: [1, 247] }` at the top level",
                );
            }
            "address" => {
                vec![Draft::ready(Piece::Address(self.address.as_ref()?.codec), item.span)]
            }
            _ => return Some(vec![self.draft(item, Place::default(), scope)?]),
        };
        part.iter_mut().for_each(|draft| draft.names.push(item.name()));
        Some(part)
    }

    fn draft(&mut self, item: &Node, place: Place, scope: &mut Scope) -> Option<Draft> {
        if !item.is_sound() {
            return None;
        }
        if let Some(number) = item.int() {
            return Some(Draft::constant(number, place.codec(), item.span));
        }
        let first_field = scope.fields.len();
        let shape = if item.is_scalar() {
            let (field, encoding) = self.field(item, place, scope)?;
            DraftShape::Ready(self.alone(field, encoding, scope)?)
        } else {
            self.item(item, place, scope)?
        };
        let names = scope.fields[first_field..].iter().map(|field| field.name.clone()).collect();
        Some(Draft { shape, names, span: item.span })
    }

    /// The piece for a field that has its bytes to itself.
    fn alone(&mut self, field: usize, encoding: Encoding, scope: &Scope) -> Option<Piece> {
        let codec = encoding.codec;
        let sequence = |item, min, max, multiple| {
            Piece::Sequence(Sequence { field, item, extent: Extent::Fixed, min, max, multiple })
        };
        Some(match &scope.fields[field].ty.kind {
            Kind::Text(text) => sequence(
                None,
                text.padded_len(text.min),
                text.padded_len(text.max),
                text.pad.map_or(1, |pad| pad.multiple),
            ),
            Kind::List(list) => {
                sequence(Some(codec), list.min * codec.size, list.max * codec.size, codec.size)
            }
            _ => Piece::Word(word::combine(
                vec![Part::new(field, encoding)],
                0,
                codec,
                &scope.fields,
                scope.fields[field].span,
                self.report,
            )?),
        })
    }

    fn item(&mut self, item: &Node, place: Place, scope: &mut Scope) -> Option<DraftShape> {
        let Some((name, own_keys, number_keys, value)) = ITEMS
            .iter()
            .find_map(|&(name, own, number)| Some((name, own, number, item.get(name)?)))
        else {
            return self.report.fault(
                item.span,
                "this item says nothing to send",
                format!("give it {}", words::or_list(&ITEMS.map(|item| format!("`{}`", item.0)))),
            );
        };
        let keys = item.entries().iter().map(|entry| entry.0.text());
        let (unsupported, foreign): (Vec<&str>, Vec<&str>) = keys
            .filter(|key| *key != name && !own_keys.contains(key) && !number_keys.contains(key))
            .partition(|key| name == "checksum" && CHECKSUM_CHANGES.contains(key));
        for (key, _) in unsupported.iter().filter_map(|key| item.entry(key)) {
            self.report.add(
                key.span,
                format!("`{}` is not supported on a checksum", key.text()),
                "a spec can describe only a checksum that is sent whole and in binary; declare this one as a field, and work it out in your own code",
            );
        }
        (forbid(item, &foreign, &format!("beside `{name}`"), self.report)
            && unsupported.is_empty())
        .then_some(())?;
        if value.is_empty() {
            return self.report.fault(
                item.span,
                format!("`{name}` is empty"),
                "fill it in, or remove the item",
            );
        }
        Some(DraftShape::Ready(match name {
            "ascii" if value.text().is_ascii() => Piece::Literal(value.text().into()),
            "ascii" => {
                return self.report.fault(
                    value.span,
                    "this text is not ASCII",
                    "write other bytes as numbers",
                );
            }
            "sum" => Piece::Word(self.sum(item, place, scope)?),
            "bits" => Piece::Word(self.bits(item, place, scope)?),
            "checksum" => {
                let checksum = checksum(value, self.report)?;
                if checksum.size() > 1 {
                    require(item, "order", "little", self.report)?;
                }
                let codec = kind::codec(item, Codec::unsigned(checksum.size()), self.report)?;
                Piece::Checksum {
                    checksum: Arc::new(checksum),
                    codec,
                    skip: item.int_at("skip").unwrap_or(0) as usize,
                }
            }
            _ => {
                let codec = kind::codec(item, place.codec(), self.report)?;
                let plus = item.int_at("plus").unwrap_or(0);
                return Some(DraftShape::Length(Measure {
                    codec,
                    of: value.items().to_vec(),
                    unit: (name == "length_of").then_some(1),
                    plus,
                }));
            }
        }))
    }
}
