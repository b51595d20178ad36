//! Text that runs past its span. A number that would be cut becomes dashes.

use super::{Rich, Span};
use crate::screen::Screen;
use crate::screen::canvas::Paint;

const DIGITS: &str = "0123456789";
/// What may stand between the digits of one number, time or date. No-break spaces group thousands.
const JOINERS: &str = ".,:/eE+-'\u{A0}\u{202F}";

/// What has been clipped from the text that is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Clip {
    None,
    /// Only joiners, so a number may yet go on.
    Joiners,
    Done,
}

impl<M: Paint> Rich<Screen<M>> {
    /// Drops a character for which `span` has no room.
    pub(super) fn clip(&mut self, character: char, span: Span) {
        if self.clip == Clip::Done {
            return;
        }
        let is_joiner = JOINERS.chars().any(|joiner| joiner == character);
        self.clip = if is_joiner { Clip::Joiners } else { Clip::Done };
        if character.is_ascii_digit() {
            self.dash_last_number(span);
        }
    }

    fn dash_last_number(&mut self, Span { row, start, end }: Span) {
        let mut first_digit = end;
        for column in (start..end).rev() {
            let cell = Some(self.cell(row, column));
            let is_among = |characters: &str| {
                characters.chars().any(|it| it.is_ascii() && self.rom_cell(it) == cell)
            };
            if is_among(DIGITS) {
                first_digit = column;
            } else if !is_among(JOINERS) {
                break;
            }
        }
        let dash = self.ascii_cell('-');
        (first_digit..end).for_each(|column| self.set(row, column, dash));
    }
}
