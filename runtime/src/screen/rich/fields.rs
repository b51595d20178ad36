//! Widgets that hold text: aligned fields, paragraphs, marquees and numbers.

use super::clip::Clip;
use super::font::Characters;
use super::{Rich, Span};
use crate::screen::canvas::{BLANK, Paint};
use crate::screen::{Screen, text_error};
use crate::{FieldError, Problem};

/// The spaces between the end of a marquee's text and its start.
const MARQUEE_GAP: usize = 3;
const MOST_DECIMALS: u8 = 9;
/// Beyond this, a float has too few digits to be shown whole.
const LARGEST_EXACT: f64 = 9e15;

/// Where text stands in a field that is wider than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Align {
    /// Spaces follow it.
    Left,
    /// An odd space goes on the right.
    Center,
    /// Spaces come before it.
    Right,
}

impl<M: Paint> Rich<Screen<M>> {
    /// Writes text in `width` cells, and blanks those that it leaves.
    pub fn field(&mut self, text: &str, width: u8, align: Align) -> Result<&mut Self, FieldError> {
        self.one_row(width, align, |screen, span| screen.put_text(text, span))
    }

    /// Writes text in a box, breaking its lines at spaces and at `\n`.
    ///
    /// A word that is wider than the box is split, unless it has a digit.
    pub fn paragraph(
        &mut self,
        text: &str,
        width: u8,
        height: u8,
        align: Align,
    ) -> Result<&mut Self, FieldError> {
        self.wholly(|screen| {
            let (top, rows) = screen.claim(width.into(), height.into())?;
            let mut rest = text;
            for row in top.row..top.row + rows {
                let span = Span { row, ..top };
                let (line, after) = screen.break_line(rest, span);
                screen.aligned(span, align, |screen, span| screen.put_text(line, span))?;
                rest = after;
            }
            if !screen.is_forgiving && !rest.trim_ascii().is_empty() {
                return Err(text_error(Problem::Conflict, "has more lines than its box has rows"));
            }
            screen.go_to(top.row, top.end);
            Ok(())
        })
    }

    /// Writes text that has scrolled left by `step` characters, round and round.
    ///
    /// Count `step` up as fast as it should move. Text that fits in `width` stands still.
    pub fn marquee(&mut self, text: &str, width: u8, step: u32) -> Result<&mut Self, FieldError> {
        self.one_row(width, Align::Left, |screen, span| {
            if screen.fits(text, span) {
                return screen.put_text(text, span);
            }
            let round = Characters::of(text).chain([' '; MARQUEE_GAP]);
            let skipped = step.checked_rem(round.clone().count() as u32).unwrap_or(0);
            for character in round.cycle().skip(skipped as usize) {
                if screen.screen.wanted.position.1 >= span.end {
                    break;
                }
                screen.put_character(character, span)?;
            }
            Ok(())
        })
    }

    /// Writes a number, rounded to `decimals` places, at the right of `width` cells.
    ///
    /// A forgiving screen shows dashes for one that is too wide, infinite or NaN.
    pub fn number(&mut self, value: f64, decimals: u8, width: u8) -> Result<&mut Self, FieldError> {
        check_decimals(decimals)?;
        let scaled = value.abs() * f64::from(10u32.pow(decimals.into())) + 0.5;
        if scaled < LARGEST_EXACT {
            let count = if value < 0.0 { -(scaled as i64) } else { scaled as i64 };
            return self.fixed_point(count, decimals, width);
        } else if !self.is_forgiving {
            return Err(FieldError::new("value", Problem::Conflict, "is too large, or no number"));
        }
        self.one_row(width, Align::Right, |screen, span| {
            (span.start..span.end).try_for_each(|_| screen.put_ascii('-', span))
        })
    }

    /// As [`number`](Self::number), with no floats: 215 with one decimal shows as `21.5`.
    pub fn fixed_point(
        &mut self,
        value: i64,
        decimals: u8,
        width: u8,
    ) -> Result<&mut Self, FieldError> {
        check_decimals(decimals)?;
        let (mut digits, mut len, mut rest) = ([0; 20], 0, value.unsigned_abs());
        while (rest > 0 || len <= decimals.into())
            && let Some(digit) = digits.get_mut(len)
        {
            (*digit, len, rest) = (b'0' + (rest % 10) as u8, len + 1, rest / 10);
        }
        self.one_row(width, Align::Right, |screen, span| {
            if value < 0 {
                screen.put_ascii('-', span)?;
            }
            for (place, &digit) in digits.iter().enumerate().take(len).rev() {
                if place + 1 == decimals.into() {
                    screen.put_ascii('.', span)?;
                }
                screen.put_ascii(digit.into(), span)?;
            }
            Ok(())
        })
    }

    fn put_text(&mut self, text: &str, span: Span) -> Result<(), FieldError> {
        Characters::of(text).try_for_each(|character| self.put_character(character, span))
    }

    fn one_row(
        &mut self,
        width: u8,
        align: Align,
        write: impl FnOnce(&mut Self, Span) -> Result<(), FieldError>,
    ) -> Result<&mut Self, FieldError> {
        self.wholly(|screen| {
            let (span, _) = screen.claim(width.into(), 1)?;
            screen.aligned(span, align, write)
        })
    }

    /// Writes at the left of a blank span, and then slides that into place.
    fn aligned(
        &mut self,
        span: Span,
        align: Align,
        write: impl FnOnce(&mut Self, Span) -> Result<(), FieldError>,
    ) -> Result<(), FieldError> {
        let Span { row, start, end } = span;
        self.go_to(row, start);
        write(self, span)?;
        let spare = end.saturating_sub(self.screen.wanted.position.1);
        let shift = match align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        for column in (start..end - spare).rev() {
            let cell = self.cell(row, column);
            let has_point = self.screen.wanted.points & self.screen.point_before(column + 1) != 0;
            self.set(row, column, BLANK);
            self.set(row, column + shift, cell);
            if has_point {
                self.screen.wanted.points |= self.screen.point_before(column + shift + 1);
            }
        }
        self.go_to(row, end);
        Ok(())
    }

    /// It has to be tried, since a transliteration may take more cells and a point none.
    fn fits(&mut self, text: &str, span: Span) -> bool {
        let try_it = |screen: &mut Self| {
            screen.go_to(span.row, span.start);
            let error = screen.put_text(text, span).err();
            screen.clip == Clip::None && error.is_none_or(|it| it.problem() != Problem::Conflict)
        };
        self.undo_if(try_it, |_| true)
    }

    /// The most words of `text` that fit in `span`, and what follows them.
    fn break_line<'t>(&mut self, text: &'t str, span: Span) -> (&'t str, &'t str) {
        let split = |at| text.split_at_checked(at).unwrap_or((text, ""));
        let line_len = text.bytes().position(|byte| byte == b'\n').unwrap_or(text.len());
        let bytes = split(line_len).0.trim_ascii_end().as_bytes();
        let is_space = |at: usize| bytes.get(at).is_none_or(|&byte| byte == b' ');
        let mut word_ends = (1..=bytes.len()).filter(|&at| is_space(at) && !is_space(at - 1));
        let mut len = word_ends.next().unwrap_or(0);
        let first_word = split(len).0;
        if self.fits(first_word, span) {
            len = word_ends.take_while(|&end| self.fits(split(end).0, span)).last().unwrap_or(len);
        } else if !first_word.bytes().any(|byte| byte.is_ascii_digit()) {
            let (mut characters, whole) = (Characters::of(first_word), len);
            let mut ends =
                core::iter::from_fn(|| characters.next().map(|_| whole - characters.rest().len()));
            len = ends.next().unwrap_or(whole);
            len = ends.take_while(|&end| self.fits(split(end).0, span)).last().unwrap_or(len);
        }
        let next = match (len..bytes.len()).find(|&at| !is_space(at)) {
            Some(word) => word,
            None => line_len + 1,
        };
        (split(len).0, split(next).1)
    }
}

fn check_decimals(decimals: u8) -> Result<(), FieldError> {
    match decimals {
        ..=MOST_DECIMALS => Ok(()),
        _ => Err(FieldError::new("decimals", Problem::OutOfRange(decimals.into()), "0 to 9")),
    }
}
