//! Widgets made of glyphs: bars and big digits. Without a slot, a glyph shows as a plain character.

use super::slots::Drawing;
use super::{Glyph, Level, Rich, Span, unshowable};
use crate::FieldError;
use crate::screen::Screen;
use crate::screen::canvas::{BLANK, Paint};

const ALL_ROWS: u8 = 0xFF;
const ALL_PIXELS: u8 = 0x1F;
const TOP_STROKE: u8 = 0xC0;
const BOTTOM_STROKE: u8 = 0x03;
const DIGIT_WIDTH: usize = 3;

/// The segments `a` to `g` of each digit, from bit 0 up.
const SEGMENTS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

#[derive(Clone, Copy)]
enum Big {
    Segments(u8),
    Colon,
    Point,
}

impl Big {
    fn of(character: char) -> Option<Self> {
        match character {
            ':' => Some(Self::Colon),
            '.' => Some(Self::Point),
            ' ' => Some(Self::Segments(0)),
            '-' => Some(Self::Segments(0x40)),
            _ => SEGMENTS.get(character.to_digit(10)? as usize).copied().map(Self::Segments),
        }
    }

    /// Each character with its first column and its width. A gap parts two digits.
    fn placed(text: &str) -> impl Iterator<Item = (Self, usize, usize)> {
        text.chars().filter_map(Self::of).scan((0, false), |(next, follows_digit), big| {
            let is_digit = matches!(big, Self::Segments(_));
            let start = *next + usize::from(is_digit && *follows_digit);
            let width = if is_digit { DIGIT_WIDTH } else { 1 };
            (*next, *follows_digit) = (start + width, is_digit);
            Some((big, start, width))
        })
    }
}

impl<M: Paint> Rich<Screen<M>> {
    /// Writes a glyph of your own in any free slot, or `stand_in` if there is none.
    pub fn draw(&mut self, glyph: Glyph, stand_in: char) -> Result<&mut Self, FieldError> {
        self.one_cell(|screen| screen.drawn(glyph, stand_in))
    }

    /// A bar that grows to the right, to the pixel, in `width` cells.
    pub fn bar(&mut self, level: impl Into<Level>, width: u8) -> Result<&mut Self, FieldError> {
        let (Span { row, start, end }, _) = self.claim(width.into(), 1)?;
        let mut pixels = level.into().of(5 * (end - start) as u32);
        for column in start..end {
            let lit = pixels.min(5);
            let glyph = Glyph::stripes(ALL_ROWS, !(ALL_PIXELS >> lit) & ALL_PIXELS);
            let cell = self.bar_cell(glyph, lit, 5);
            self.set(row, column, cell);
            pixels -= lit;
        }
        self.go_to(row, end);
        Ok(self)
    }

    /// A bar that grows upwards, to the pixel, in `height` rows of one column.
    pub fn vertical_bar(
        &mut self,
        level: impl Into<Level>,
        height: u8,
    ) -> Result<&mut Self, FieldError> {
        let (Span { row: top, start, end }, rows) = self.claim(1, height.into())?;
        let mut pixels = level.into().of(8 * rows as u32);
        for row in (top..top + rows).rev().filter(|_| start < end) {
            let lit = pixels.min(8);
            let cell = self.bar_cell(Glyph::stripes(!(0xFFu32 << lit) as u8, ALL_PIXELS), lit, 8);
            self.set(row, start, cell);
            pixels -= lit;
        }
        self.go_to(top, end);
        Ok(self)
    }

    /// Writes digits, spaces, `-`, `.` and `:` in `height` rows. A digit takes three columns.
    ///
    /// In one row they are ordinary text, as they are on a forgiving screen that lacks the room.
    pub fn big_digits(&mut self, text: &str, height: u8) -> Result<&mut Self, FieldError> {
        let (canvas, (row, column)) = (self.screen.painter.canvas(), self.screen.wanted.position);
        let stranger = text.chars().find(|&character| Big::of(character).is_none());
        if let Some(character) = stranger.filter(|_| !self.is_forgiving) {
            return Err(unshowable(character));
        }
        let width = Big::placed(text).last().map_or(0, |(_, start, width)| start + width);
        let lacks_room = row + 1 >= canvas.rows || column + width > canvas.columns;
        if height < 2 || (self.is_forgiving && (lacks_room || stranger.is_some())) {
            let span = self.whole_row(row);
            return self
                .wholly(|screen| text.chars().try_for_each(|it| screen.put_ascii(it, span)));
        }
        let (span, rows) = self.claim(width, height.into())?;
        for (big, start, width) in Big::placed(text) {
            for y in 0..rows {
                for x in 0..width {
                    let cell = self.big_cell(big, x, y, rows);
                    self.set(row + y, span.start + start + x, cell);
                }
            }
        }
        self.go_to(row, span.end);
        Ok(self)
    }

    fn big_cell(&mut self, big: Big, x: usize, y: usize, rows: usize) -> u16 {
        let (lower_half, is_last) = (rows.div_ceil(2), y + 1 == rows);
        let segments = match big {
            Big::Segments(segments) => segments,
            Big::Colon if y + 1 == lower_half || y == lower_half => {
                return self.drawn(Glyph::stripes(0x3C, 0x0E), '.');
            }
            Big::Point if is_last => {
                return self.drawn(Glyph::stripes(BOTTOM_STROKE, ALL_PIXELS), '.');
            }
            _ => return BLANK,
        };
        let [a, b, c, d, e, f, g] = core::array::from_fn(|segment| segments >> segment & 1 != 0);
        let (left, right) = if y < lower_half { (f, b) } else { (e, c) };
        if (x == 0 && left) || (x + 1 == DIGIT_WIDTH && right) {
            return self.block();
        }
        let (strokes, stand_in) = match (a && y == 0, (g && y + 1 == lower_half) || (d && is_last))
        {
            (true, true) => (TOP_STROKE | BOTTOM_STROKE, '='),
            (true, false) => (TOP_STROKE, '-'),
            (false, true) => (BOTTOM_STROKE, '_'),
            (false, false) => return BLANK,
        };
        self.drawn(Glyph::stripes(strokes, ALL_PIXELS), stand_in)
    }

    /// Without a slot, a bar's last cell is rounded to empty or full.
    fn bar_cell(&mut self, glyph: Glyph, lit: u32, whole: u32) -> u16 {
        let rounds_up = 2 * lit >= whole;
        let stand_in = if rounds_up { self.plain_block() } else { BLANK };
        match lit {
            0 => BLANK,
            _ if lit == whole => self.block(),
            _ => match self.allocate(Drawing { glyph, stand_in, needed_for: None }) {
                Some(cell) => cell,
                None if rounds_up => self.block(),
                None => BLANK,
            },
        }
    }

    fn block(&mut self) -> u16 {
        let (glyph, stand_in) = (Glyph::stripes(ALL_ROWS, ALL_PIXELS), self.plain_block());
        let drawing = Drawing { glyph, stand_in, needed_for: None };
        self.rom_cell('█').or_else(|| self.allocate(drawing)).unwrap_or(stand_in)
    }

    fn plain_block(&self) -> u16 {
        ['█', '#', '-'].into_iter().find_map(|block| self.rom_cell(block)).unwrap_or(BLANK)
    }

    fn drawn(&mut self, glyph: Glyph, stand_in: char) -> u16 {
        let stand_in = self.ascii_cell(stand_in);
        self.allocate(Drawing { glyph, stand_in, needed_for: None }).unwrap_or(stand_in)
    }
}
