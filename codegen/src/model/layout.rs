//! The primitives that every wire layout is flattened to.

use std::sync::Arc;

use super::{Checksum, Codec, Kind};

/// One complete layout of a message, its frame included.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub pieces: Vec<Piece>,
    /// Encoders use this form if that field takes that many bytes. The last form has no condition.
    pub when: Option<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Literal(Vec<u8>),
    /// The frame's address. A number that is no address means that this is not the message.
    Address(Codec),
    Word(Word),
    Length(Length),
    Sequence(Sequence),
    /// Covers everything before it but the first `skip` bytes.
    Checksum {
        checksum: Arc<Checksum>,
        codec: Codec,
        skip: usize,
    },
}

/// A number that is `base` plus what each term contributes.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub codec: Codec,
    pub base: i64,
    /// Most significant first: each steps by more than all later ones can add. With more than
    /// one, none contributes less than 0.
    pub terms: Vec<Term>,
    /// It acts as an opcode: a bad value means "not this message" rather than "out of range".
    pub selects: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub field: usize,
    pub mapping: Mapping,
    /// The least that the later terms add, which a decoder leaves for them.
    pub reserve: i64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mapping {
    /// Contributes `value / divisor * scale`.
    Linear { scale: i64, divisor: i64 },
    /// Pairs of a value and what it contributes, ascending by value.
    Table(Vec<(i64, i64)>),
}

/// The bits that a field has to itself in a word's number, before any mask spreads that out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BitField {
    pub low: u32,
    pub width: u32,
    /// The field's own offset, which the word's base includes from bit `low` up.
    pub offset: i64,
}

/// A number that is `plus` and the size of a sequence, in units of `unit` bytes.
#[derive(Clone, Debug, PartialEq)]
pub struct Length {
    pub codec: Codec,
    pub field: usize,
    pub unit: usize,
    pub plus: i64,
    /// Decoders learn the size here. Otherwise they know it already, and compare.
    pub defines: bool,
}

/// Text or a list.
#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    pub field: usize,
    /// How a list's items are sent; `None` for text.
    pub item: Option<Codec>,
    pub extent: Extent,
    /// Its size on the wire lies between these, and is a multiple of `multiple`.
    pub min: usize,
    pub max: usize,
    pub multiple: usize,
}

/// How a decoder finds the end of a sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Fixed,
    /// An earlier [`Length`] gives it.
    Counted,
    /// At this byte, which begins the next piece.
    Until(u8),
    /// At the first byte that is no character. The text is the whole message.
    Run,
}

/// A rule across fields: `min <= size_factor * size + sum of factor * value <= max`,
/// where `size` is the bytes that `field` takes. That field gets the blame.
#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    pub field: usize,
    pub size_factor: i64,
    pub factors: Vec<(usize, i64)>,
    pub min: i64,
    pub max: i64,
    /// Follows the field's name in an error.
    pub reason: String,
}

impl Form {
    /// The fewest and the most bytes that it takes.
    pub fn len_bounds(&self) -> (usize, usize) {
        self.pieces
            .iter()
            .map(Piece::len_bounds)
            .fold((0, 0), |sum, each| (sum.0 + each.0, sum.1 + each.1))
    }

    /// Bare text or a bare number. So much looks like one that it never marks the end of bad bytes.
    pub fn is_loose(&self) -> bool {
        matches!(self.pieces[..], [Piece::Word(_) | Piece::Sequence(_)])
    }

    pub fn sequences(&self) -> impl Iterator<Item = &Sequence> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Sequence(sequence) => Some(sequence),
            _ => None,
        })
    }

    /// The sequence that holds `field`.
    pub fn sequence(&self, field: usize) -> Option<&Sequence> {
        self.sequences().find(|sequence| sequence.field == field)
    }

    /// The bytes that it takes apart from its sequences of varying size.
    pub fn fixed_len(&self) -> usize {
        self.pieces
            .iter()
            .map(Piece::len_bounds)
            .filter(|(min, max)| min == max)
            .map(|len| len.0)
            .sum()
    }
}

impl Piece {
    pub fn len_bounds(&self) -> (usize, usize) {
        match self {
            Self::Literal(bytes) => (bytes.len(), bytes.len()),
            Self::Sequence(sequence) => (sequence.min, sequence.max),
            Self::Address(codec)
            | Self::Word(Word { codec, .. })
            | Self::Length(Length { codec, .. })
            | Self::Checksum { codec, .. } => (codec.size, codec.size),
        }
    }
}

impl Mapping {
    pub const IDENTITY: Self = Self::Linear { scale: 1, divisor: 1 };

    /// The least and the most that a scalar of this kind contributes.
    pub fn reach(&self, kind: &Kind) -> (i64, i64) {
        let ends: Vec<i64> = match self {
            Self::Table(table) => table.iter().map(|entry| entry.1).collect(),
            Self::Linear { .. } => kind
                .numbers()
                .iter()
                .flat_map(|int| [self.apply(int.min()), self.apply(int.max())])
                .collect(),
        };
        (ends.iter().copied().min().unwrap_or(0), ends.iter().copied().max().unwrap_or(0))
    }

    /// What a valid value contributes.
    pub fn apply(&self, value: i64) -> i64 {
        match self {
            Self::Linear { scale, divisor } => (value / divisor).saturating_mul(*scale),
            Self::Table(table) => {
                table.iter().find(|entry| entry.0 == value).map_or(0, |entry| entry.1)
            }
        }
    }
}
