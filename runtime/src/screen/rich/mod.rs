//! A screen that shows any text, and widgets. It draws what the display's ROM lacks.

mod clip;
#[doc(hidden)]
pub mod controls;
mod fields;
mod flush;
mod font;
mod glyph;
mod graphics;
mod level;
mod settings;
mod slots;
mod text;

use clip::Clip;
pub use fields::Align;
pub use font::Icon;
pub use glyph::Glyph;
pub use level::Level;
pub use settings::Cursor;
use settings::Settings;
use slots::{DRAWING, Drawing, SLOTS, Slots, bit, present};

use super::canvas::{BLANK, GLYPH, Paint};
use super::{Screen, text_error};
use crate::{FieldError, Problem};

/// A [`Screen`] that also shows accents, other alphabets and widgets. [`Screen::rich`] makes one.
///
/// A character that the display's ROM lacks is drawn in a free glyph slot. What cannot be shown or
/// does not fit is an error that leaves the buffer as it was, unless the screen is
/// [`forgiving`](Self::forgiving).
///
/// A widget's top left corner is where the next character would go. Writing goes on at its right.
///
/// ```
/// use lcdwire::{Rich, lcdrs2::Screen};
///
/// let mut screen: Rich<Screen> = Screen::new().rich();
/// screen.at(0, 0)?.print("Température")?;
/// screen.at(1, 0)?.bar(0.85, 10)?.number(21.5, 1, 5)?.print("°")?;
/// # Ok::<(), lcdwire::FieldError>(())
/// ```
pub struct Rich<S> {
    screen: S,
    drawings: [Drawing; SLOTS],
    slots: Slots,
    settings: Settings,
    clip: Clip,
    is_forgiving: bool,
}

/// Some columns of one row, all of which are on the screen.
#[derive(Clone, Copy)]
struct Span {
    row: usize,
    start: usize,
    end: usize,
}

impl<M: Paint> Screen<M> {
    /// Adds a font, widgets and settings. A program that never calls this links none of them.
    pub fn rich(self) -> Rich<Self> {
        Rich {
            screen: self,
            drawings: Default::default(),
            slots: Slots::default(),
            settings: Settings::default(),
            clip: Clip::None,
            is_forgiving: false,
        }
    }
}

impl<M: Paint> Rich<Screen<M>> {
    /// Makes the screen take everything.
    ///
    /// A character that cannot be shown is transliterated, or becomes `?`. Long lines are clipped,
    /// and widgets shrink. A number is never cut: one that does not fit shows as dashes.
    #[must_use]
    pub fn forgiving(mut self) -> Self {
        self.is_forgiving = true;
        self
    }

    /// Allows up to `writes` writes to glyph memory that wears out, replacing the glyphs there.
    ///
    /// Without this, a model with such memory has no free slots. Other models need no budget.
    #[must_use]
    pub fn store_glyphs(mut self, writes: u16) -> Self {
        self.slots.writes_left = writes;
        self
    }

    /// What is left of the budget given to [`store_glyphs`](Self::store_glyphs).
    pub fn writes_left(&self) -> u16 {
        self.slots.writes_left
    }

    /// The glyph in each slot, where it is known.
    pub fn stored_glyphs(&self) -> [Option<Glyph>; 8] {
        self.slots.held
    }

    /// Takes the [`stored_glyphs`](Self::stored_glyphs) of an earlier run, to save writing them again.
    #[must_use]
    pub fn assume_stored(mut self, glyphs: [Option<Glyph>; 8]) -> Self {
        self.slots.held = glyphs;
        self
    }

    /// Blanks the buffer, and goes on writing at the top left.
    pub fn clear(&mut self) {
        self.slots.reserved |= present(self.screen.wanted.cells.as_ref(), GLYPH);
        self.screen.clear();
        self.clip = Clip::None;
    }

    /// Goes on writing at this place.
    pub fn at(&mut self, row: u8, column: u8) -> Result<&mut Self, FieldError> {
        if !self.is_forgiving {
            self.screen.at(row, column)?;
        }
        self.go_to(row.into(), column.into());
        Ok(self)
    }

    /// The row and column where the next character would go. They may be off the screen.
    pub fn position(&self) -> (usize, usize) {
        self.screen.wanted.position
    }

    /// Gives `slot` a glyph of your own, for [`glyph`](Self::glyph) or `\0` to `\x07` in text.
    pub fn define_glyph(&mut self, slot: u8, glyph: Glyph) -> Result<&mut Self, FieldError> {
        let is_definable = slot < self.screen.painter.controls().slots;
        match self.slots.defined.get_mut(usize::from(slot)).filter(|_| is_definable) {
            Some(defined) => {
                *defined = Some(glyph);
                self.slots.reserved |= bit(slot.into());
            }
            None if self.is_forgiving => {}
            None => return Err(missing_slot(slot)),
        }
        Ok(self)
    }

    /// Writes the custom glyph in `slot`. The screen then never draws in that slot.
    pub fn glyph(&mut self, slot: u8) -> Result<&mut Self, FieldError> {
        let cell = match self.screen.painter.canvas().glyph_cell(slot) {
            Some(cell) => cell,
            None if self.is_forgiving => self.ascii_cell('?'),
            None => return Err(missing_slot(slot)),
        };
        self.one_cell(|_| cell)
    }

    /// Makes the next flush send everything, as after the display has lost power.
    pub fn invalidate(&mut self) {
        self.screen.invalidate();
    }

    fn go_to(&mut self, row: usize, column: usize) {
        self.screen.wanted.position = (row, column);
        // Text that starts off the screen cuts nothing.
        self.clip =
            if column < self.screen.painter.canvas().columns { Clip::None } else { Clip::Done };
    }

    /// Undoes a change that fails part of the way.
    fn wholly(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), FieldError>,
    ) -> Result<&mut Self, FieldError> {
        self.undo_if(change, Result::is_err)?;
        Ok(self)
    }

    #[inline(never)]
    fn undo_if<T>(&mut self, change: impl FnOnce(&mut Self) -> T, is_undone: fn(&T) -> bool) -> T {
        let before = (self.screen.wanted.copy(), self.drawings, self.clip);
        let outcome = change(self);
        if is_undone(&outcome) {
            (self.screen.wanted, self.drawings, self.clip) = before;
        }
        outcome
    }

    /// The top row and the height of a widget at the current place. Its cells are blanked.
    fn claim(&mut self, width: usize, height: usize) -> Result<(Span, usize), FieldError> {
        let (canvas, (row, column)) = (self.screen.painter.canvas(), self.screen.wanted.position);
        let rows = height.min(canvas.rows.saturating_sub(row));
        let start = column.min(canvas.columns);
        let end = if rows == 0 { start } else { (start + width).min(canvas.columns) };
        if !self.is_forgiving && rows < height {
            return Err(FieldError::new("widget", Problem::Conflict, "runs past the last row"));
        } else if !self.is_forgiving && rows > 0 && end - start < width {
            let rule = "runs past the end of its row";
            return Err(FieldError::new("widget", Problem::Conflict, rule));
        }
        (row..row + rows).for_each(|row| self.blank(Span { row, start, end }));
        Ok((Span { row, start, end }, rows))
    }

    /// It is empty if `row` is below the screen.
    fn whole_row(&self, row: usize) -> Span {
        let canvas = self.screen.painter.canvas();
        Span { row, start: 0, end: if row < canvas.rows { canvas.columns } else { 0 } }
    }

    /// Frees the slots of cells that are about to be overwritten.
    fn blank(&mut self, Span { row, start, end }: Span) {
        (start..end).for_each(|column| self.set(row, column, BLANK));
    }

    fn cell(&self, row: usize, column: usize) -> u16 {
        let index = row * self.screen.painter.canvas().columns + column;
        self.screen.wanted.cells.as_ref().get(index).copied().unwrap_or(BLANK)
    }

    fn set(&mut self, row: usize, column: usize, cell: u16) {
        let index = row * self.screen.painter.canvas().columns + column;
        if let Some(place) = self.screen.wanted.cells.as_mut().get_mut(index) {
            *place = cell;
            self.screen.wanted.points &= !self.screen.point_before(column + 1);
        }
    }

    fn one_cell(&mut self, cell: impl FnOnce(&mut Self) -> u16) -> Result<&mut Self, FieldError> {
        let (Span { row, start, end }, _) = self.claim(1, 1)?;
        if start < end {
            let cell = cell(self);
            self.set(row, start, cell);
        }
        self.go_to(row, end);
        Ok(self)
    }

    /// The cell for a drawing, if a slot can be found for it.
    fn allocate(&mut self, drawing: Drawing) -> Option<u16> {
        let (cells, controls) = (self.screen.wanted.cells.as_ref(), self.screen.painter.controls());
        let (in_use, reserved) =
            (present(cells, DRAWING), self.slots.reserved | present(cells, GLYPH));
        for (index, other) in self.drawings.iter_mut().enumerate() {
            if in_use & bit(index) != 0 && other.glyph == drawing.glyph {
                other.needed_for = other.needed_for.or(drawing.needed_for);
                return Some(DRAWING + index as u16);
            }
        }
        let free = (0..controls.slots.into()).filter(|&slot| reserved & bit(slot) == 0).count();
        let can_show = self.slots.may_write(controls, 1, reserved)
            || self.slots.holding(controls, drawing.glyph, reserved).is_some();
        let index = in_use.trailing_ones() as usize;
        let has_room = can_show && (in_use.count_ones() as usize) < free;
        *self.drawings.get_mut(index).filter(|_| has_room)? = drawing;
        Some(DRAWING + index as u16)
    }

    /// The nearest that the ROM has to an ASCII character. A dash could pass for a minus sign.
    fn ascii_cell(&self, character: char) -> u16 {
        let choices =
            [character, character.to_ascii_uppercase(), character.to_ascii_lowercase(), '?', '_'];
        choices.into_iter().find_map(|choice| self.rom_cell(choice)).unwrap_or(BLANK)
    }

    /// Out of line, since every character goes through the model's character set.
    #[inline(never)]
    fn rom_cell(&self, character: char) -> Option<u16> {
        self.screen.painter.canvas().cell(character)
    }
}

fn missing_slot(slot: u8) -> FieldError {
    FieldError::new("slot", Problem::OutOfRange(slot.into()), "one that the display has")
}

fn unshowable(character: char) -> FieldError {
    text_error(Problem::Unshowable(character), "")
}
