//! What the planner is told of a model: its cells, and what each way of changing them costs.

use crate::drive::protocol::Protocol;
use crate::wire::Charset;

pub type Command<P> = <<P as Paint>::Model as Protocol>::Command;

pub trait Paint {
    type Model: Protocol;
    /// A number for each cell.
    type Cells: AsRef<[u16]> + AsMut<[u16]> + Clone;

    fn model(&self) -> &Self::Model;

    fn cells(&self) -> Self::Cells;

    fn canvas(&self) -> &'static Canvas;

    fn command(&self, step: Step) -> Option<Command<Self>>;
}

/// Costs are in bytes on the wire. `None` means that the model has no such command.
#[derive(Debug)]
pub struct Canvas {
    pub rows: usize,
    pub columns: usize,
    pub charset: &'static Charset,
    /// The byte that shows nothing new, and so is no use on a screen.
    pub filler: Option<u8>,
    pub pens: &'static [Pen],
    pub glyph: Option<u16>,
    pub glyph_slots: u8,
    pub move_cursor: Option<u16>,
    pub home: Option<u16>,
    pub clear: Option<u16>,
    pub clear_row: Option<u16>,
    pub has_points: bool,
    /// Text in the last cell could scroll the screen unless that is switched off first.
    pub stops_scrolling: bool,
    /// The picture can be slid sideways, which only clearing undoes.
    pub shifts: bool,
}

/// A command that writes text. Lengths are in bytes of text.
#[derive(Debug)]
pub struct Pen {
    pub place: Place,
    pub min: usize,
    pub max: usize,
    pub multiple: usize,
    pub overhead: u16,
    /// Text of this length has a layout of its own, with this overhead.
    pub short: Option<(usize, u16)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Cursor,
    /// At every `step`th column of `row`, or of any row.
    Grid {
        row: Option<usize>,
        step: usize,
        runs_on: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    StopScrolling,
    Clear,
    ClearRow { row: i64 },
    Home,
    MoveCursor { row: i64, column: i64 },
    Glyph { slot: i64 },
    Text { pen: usize, row: i64, column: i64, text: &'a [u8] },
    Points { mask: i64 },
}

/// A cell holds a character's byte, or one of these plus an index.
pub(super) const ESCAPE: u16 = 0x100;
pub(super) const GLYPH: u16 = 0xFE00;
pub(super) const UNKNOWN: u16 = 0xFFFF;

impl Canvas {
    pub(super) fn cell(&self, character: char) -> Option<u16> {
        let byte = self.charset.byte_for(character).filter(|&byte| Some(byte) != self.filler);
        let escape = || Some(ESCAPE + u16::try_from(self.charset.escape_index(character)?).ok()?);
        byte.map(u16::from).or_else(escape).or_else(|| self.glyph_cell(character.try_into().ok()?))
    }

    pub(super) fn glyph_cell(&self, slot: u8) -> Option<u16> {
        (slot < self.glyph_slots).then_some(GLYPH + u16::from(slot))
    }

    /// The row and column of a cell.
    pub(super) fn place(&self, cell: usize) -> (usize, usize) {
        let row = cell.checked_div(self.columns).unwrap_or(0);
        (row, cell - row * self.columns)
    }

    pub(super) fn blank(&self) -> u16 {
        self.cell(' ').unwrap_or_default()
    }

    /// The bytes that a cell takes in text, which a glyph cannot be part of.
    pub(super) fn spelling(&self, cell: u16) -> Option<impl ExactSizeIterator<Item = u8>> {
        let escape = match cell {
            ..ESCAPE => None,
            ESCAPE..GLYPH => Some(self.charset.escape_at(usize::from(cell - ESCAPE))?),
            _ => return None,
        };
        let byte_at =
            move |at| escape.and_then(|bytes| bytes.get(at).copied()).unwrap_or(cell as u8);
        Some((0..escape.map_or(1, <[u8]>::len)).map(byte_at))
    }
}

impl Pen {
    /// What it costs to write `len` bytes of text, if it can without padding them.
    pub(super) fn cost(&self, len: usize) -> Option<u16> {
        let short = self.short.filter(|short| short.0 == len);
        let fits = len >= self.min && len.is_multiple_of(self.multiple);
        fits.then(|| short.map_or(self.overhead, |short| short.1).saturating_add(len as u16))
    }
}
