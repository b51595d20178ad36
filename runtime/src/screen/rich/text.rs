//! Characters: the ROM's own, a drawing from the font, or a transliteration.

use core::fmt;

use super::clip::Clip;
use super::font::{self, Characters};
use super::slots::Drawing;
use super::{Icon, Rich, Span, unshowable};
use crate::screen::canvas::{BLANK, Paint};
use crate::screen::{Screen, text_error};
use crate::{FieldError, Problem};

impl<M: Paint> Rich<Screen<M>> {
    /// Writes text. `\n` starts the next row, and `\0` to `\x07` are custom glyphs.
    ///
    /// On seven-segment digits, `.` lights the point of the digit before it.
    pub fn print(&mut self, text: &str) -> Result<&mut Self, FieldError> {
        self.wholly(|screen| screen.put_lines(text))
    }

    /// What `write!` calls. Unlike that of [`fmt::Write`], its error names the cause.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) -> Result<(), FieldError> {
        self.wholly(|screen| crate::screen::format(arguments, &mut |text| screen.put_lines(text)))?;
        Ok(())
    }

    /// Writes an icon, or a plain character like it if there is no slot for it.
    pub fn icon(&mut self, icon: Icon) -> Result<&mut Self, FieldError> {
        let character = icon.into();
        self.one_cell(|screen| {
            screen.character_cell(character, false).unwrap_or_else(|_| screen.stand_in(character))
        })
    }

    fn put_lines(&mut self, text: &str) -> Result<(), FieldError> {
        let (canvas, mut characters) = (self.screen.painter.canvas(), Characters::of(text));
        let mut is_line_start = true;
        loop {
            let (row, column) = self.screen.wanted.position;
            let span = self.whole_row(row);
            if core::mem::take(&mut is_line_start) && !canvas.has_points {
                let line = characters.clone().take_while(|&it| it != '\n' && it != '\r');
                let len = line.filter(|&it| !font::is_mark(it)).take(span.end).count();
                self.blank(Span { row, start: column, end: span.end.min(column + len) });
            }
            match characters.next() {
                None => return Ok(()),
                Some('\r') if characters.clone().next() == Some('\n') => {}
                Some('\n') => {
                    self.go_to(row.saturating_add(1).min(canvas.rows), 0);
                    is_line_start = true;
                }
                Some(character) => self.put_character(character, span)?,
            }
        }
    }

    pub(super) fn put_character(&mut self, character: char, span: Span) -> Result<(), FieldError> {
        let folded = font::folded(character);
        if folded == '.' || self.screen.wanted.position.1 >= span.end {
            // A no-break space inside a number is not folded, since it holds the number together.
            return self.put_ascii(if folded == ' ' { character } else { folded }, span);
        }
        match self.character_cell(character, !self.is_forgiving) {
            Ok(cell) => self.screen.put(cell),
            Err(_) if self.is_forgiving => {
                font::plain(character).try_for_each(|ascii| self.put_ascii(ascii, span))
            }
            Err(error) => Err(error),
        }
    }

    /// Uses the ROM alone, so it links no font.
    pub(super) fn put_ascii(&mut self, character: char, span: Span) -> Result<(), FieldError> {
        let (canvas, (row, column)) = (self.screen.painter.canvas(), self.screen.wanted.position);
        let cell = self.rom_cell(character);
        let is_point = character == '.' && canvas.has_points && cell.is_none();
        let point = self.screen.point_before(column);
        let can_light = column > span.start && column <= span.end && self.clip == Clip::None;
        if is_point && can_light && self.screen.wanted.points & point == 0 {
            self.screen.wanted.points |= point;
        } else if column >= span.end {
            let rule = match span.end {
                _ if row >= canvas.rows => "runs past the last row",
                end if end < canvas.columns => "is wider than its field",
                _ => "runs past the end of its row",
            };
            if !self.is_forgiving {
                return Err(text_error(Problem::Conflict, rule));
            }
            self.clip(character, span);
        } else if is_point {
            self.screen.put(BLANK)?;
            self.screen.wanted.points |= self.screen.point_before(column + 1);
        } else if cell.is_some() || self.is_forgiving {
            self.screen.put(self.ascii_cell(character))?;
        } else {
            return Err(unshowable(character));
        }
        Ok(())
    }

    /// If `is_needed`, a flush that finds no slot for the character refuses it.
    fn character_cell(&mut self, character: char, is_needed: bool) -> Result<u16, FieldError> {
        let in_rom = self.rom_cell(character).or_else(|| self.rom_cell(font::folded(character)));
        if let Some(cell) = in_rom {
            return Ok(cell);
        }
        let has_slots = self.screen.painter.controls().slots > 0;
        let glyph = font::glyph(character).filter(|_| has_slots).ok_or(unshowable(character))?;
        let (stand_in, needed_for) = (self.stand_in(character), is_needed.then_some(character));
        let cell = self.allocate(Drawing { glyph, stand_in, needed_for });
        cell.ok_or(text_error(Problem::NoSlot(character), ""))
    }

    /// The transliteration, if it takes one cell.
    fn stand_in(&self, character: char) -> u16 {
        let mut plain = font::plain(character);
        self.ascii_cell(plain.next().filter(|_| plain.next().is_none()).unwrap_or('?'))
    }
}

impl<M: Paint> fmt::Write for Rich<Screen<M>> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text).map(drop).or(Err(fmt::Error))
    }
}
