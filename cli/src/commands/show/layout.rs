//! Places text and widgets on a screen, around the tall widgets of the lines above.

use std::ops::Range;

use lcdwire::{Align, FieldError, Glyph, Problem};
use lcdwire_codegen::font::FONT;
use lcdwire_host::paint::RichScreen;

use super::markup::{Piece, Size};

pub struct Layout<'a> {
    pub screen: &'a mut RichScreen,
    pub rows: usize,
    pub columns: usize,
    pub is_forgiving: bool,
    /// How far marquees have scrolled.
    pub step: u32,
    /// The rows and columns that tall widgets take below their own line.
    pub covered: Vec<(Range<usize>, Range<usize>)>,
}

pub fn byte(count: usize) -> u8 {
    u8::try_from(count).unwrap_or(u8::MAX)
}

impl Layout<'_> {
    pub fn place(&mut self, piece: &Piece) -> Result<(), FieldError> {
        match *piece {
            Piece::Text(text) => return self.text(text),
            Piece::VerticalBar(level, height) => {
                return self.tall(height, 0, |screen, rows| screen.vertical_bar(level, rows));
            }
            Piece::Big(digits, height) => {
                // Without the room, a forgiving screen writes them as plain text, which is narrower.
                let has_digit = digits.contains(|it| !matches!(it, ':' | '.'));
                let plain_width = if has_digit { digits.chars().count() } else { 0 };
                return self
                    .tall(height, plain_width, |screen, rows| screen.big_digits(digits, rows));
            }
            Piece::Icon(character) => return self.icon(character),
            Piece::Glyph(slot) => {
                self.skip_covered("")?;
                self.screen.glyph(slot)
            }
            Piece::Bar(level, width) => {
                let width = self.width(width)?;
                self.screen.bar(level, width)
            }
            Piece::Number { value, decimals, width } => {
                let width = self.width(width)?;
                self.screen.number(value, decimals, width)
            }
            Piece::Field(text, width, align) => {
                let width = self.width(width)?;
                self.screen.field(text, width, align)
            }
            Piece::Marquee(text, width) => {
                let width = self.width(width)?;
                self.screen.marquee(text, width, self.step)
            }
        }
        .map(drop)
    }

    fn text(&mut self, mut text: &str) -> Result<(), FieldError> {
        while !text.is_empty() {
            let (row, column) = self.screen.position();
            let is_rest_covered = column < self.columns
                && (column..self.columns).all(|column| self.is_covered(row, column));
            if is_rest_covered && text.bytes().all(|it| it == b' ') {
                break;
            }
            text = self.skip_covered(text)?;
            let Some(room) = self.room_before_covered() else {
                return self.screen.print(text).map(drop);
            };
            let is_mark = |character| matches!(character, '\u{300}'..='\u{36F}');
            let cells: Vec<_> = text.char_indices().filter(|cell| !is_mark(cell.1)).collect();
            // Only spaces may pass behind a tall widget.
            let (before, behind) = match cells.get(room) {
                Some(&(at, ' ')) => text.split_at(at),
                _ => (text, ""),
            };
            self.screen.field(before, byte(room.min(cells.len())), Align::Left)?;
            text = behind;
        }
        Ok(())
    }

    fn icon(&mut self, character: char) -> Result<(), FieldError> {
        self.skip_covered("")?;
        // Printing prefers the ROM's own, but may refuse where an icon has a stand-in.
        if self.screen.print(&character.to_string()).is_err() {
            let glyph = Glyph::new(FONT.glyphs.get(&character).copied().unwrap_or_default())?;
            let stand_in = FONT.plain.get(&character).and_then(|plain| plain.chars().next());
            self.screen.draw(glyph, stand_in.unwrap_or('?'))?;
        }
        Ok(())
    }

    fn tall(
        &mut self,
        height: Size,
        plain_width: usize,
        draw: impl FnOnce(&mut RichScreen, u8) -> Result<&mut RichScreen, FieldError>,
    ) -> Result<(), FieldError> {
        self.skip_covered("")?;
        let ((row, start), room) = (self.screen.position(), self.room_before_covered());
        let height = height.unwrap_or(byte(self.rows.saturating_sub(row).max(1)));
        let end = draw(self.screen, height)?.position().1;
        if !self.is_forgiving && room.is_some_and(|room| end > start + room) {
            return Err(overlap());
        }
        if end > start + plain_width {
            self.covered.push((row + 1..row + usize::from(height), start..end));
        }
        Ok(())
    }

    fn width(&mut self, asked: Size) -> Result<u8, FieldError> {
        self.skip_covered("")?;
        let rest_of_row = self.columns.saturating_sub(self.screen.position().1);
        match (asked, self.room_before_covered().map(byte)) {
            (Some(asked), Some(room)) if asked > room && !self.is_forgiving => Err(overlap()),
            (_, Some(room)) => Ok(asked.unwrap_or(room).min(room)),
            (_, None) => Ok(asked.unwrap_or(byte(rest_of_row.max(1)))),
        }
    }

    fn is_covered(&self, row: usize, column: usize) -> bool {
        self.covered.iter().any(|(rows, columns)| rows.contains(&row) && columns.contains(&column))
    }

    fn room_before_covered(&self) -> Option<usize> {
        let (row, column) = self.screen.position();
        (column..self.columns).position(|column| self.is_covered(row, column))
    }

    /// Moves past covered cells. Each takes a space from the start of `text`, if there is one.
    fn skip_covered<'t>(&mut self, mut text: &'t str) -> Result<&'t str, FieldError> {
        let (row, start) = self.screen.position();
        let mut column = start;
        while self.is_covered(row, column) {
            (column, text) = (column + 1, text.strip_prefix(' ').unwrap_or(text));
        }
        if column > start && column >= self.columns && !self.is_forgiving {
            return Err(overlap());
        } else if column > start {
            self.screen.at(byte(row), byte(column))?;
        }
        Ok(text)
    }
}

fn overlap() -> FieldError {
    FieldError::new("line", Problem::Conflict, "runs into a tall widget from a line above")
}
