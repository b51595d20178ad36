//! A buffer of what a display should show, sent as the fewest bytes.

#[doc(hidden)]
pub mod canvas;
mod plan;
mod route;

use core::fmt;

use canvas::{Paint, UNKNOWN};
use plan::Plan;

use crate::drive::port::block_on;
use crate::{AsyncBus, AsyncDriver, Bus, Driver, Error, FieldError, Problem};

/// What one display should show. Each model that can be painted has an alias of it, `Screen`.
///
/// Write to it as often as you like; [`flush`](Self::flush) sends what has changed. Nothing wraps
/// or is cut short: what does not fit is an error, and leaves the buffer as it was.
pub struct Screen<M: Paint> {
    painter: M,
    wanted: Picture<M>,
    shown: Shown<M>,
}

struct Picture<M: Paint> {
    cells: M::Cells,
    /// Bit 0 is the rightmost digit's.
    points: u32,
    /// The row and column where the next character goes.
    position: (usize, usize),
}

struct Shown<M: Paint> {
    cells: M::Cells,
    points: Option<u32>,
    cursor: Option<usize>,
    may_scroll: bool,
    may_be_shifted: bool,
}

impl<M: Paint> Shown<M> {
    fn unknown(painter: &M) -> Self {
        let (canvas, mut cells) = (painter.canvas(), painter.cells());
        cells.as_mut().fill(UNKNOWN);
        let points = (!canvas.has_points).then_some(0);
        Self {
            cells,
            points,
            cursor: None,
            may_scroll: canvas.stops_scrolling,
            may_be_shifted: canvas.shifts,
        }
    }

    /// FNV-1a. It tells whether a display was last painted with this, or with something else.
    fn fingerprint(&self) -> u32 {
        let cells = self.cells.as_ref().iter().map(|&cell| cell.into());
        let rest =
            [self.points, self.cursor.map(|cell| cell as u32)].map(|it| it.unwrap_or(u32::MAX));
        cells
            .chain(rest)
            .fold(0x811C_9DC5, |hash: u32, next| (hash ^ next).wrapping_mul(0x0100_0193))
    }

    fn is(&self, wanted: &Picture<M>) -> bool {
        self.cells.as_ref() == wanted.cells.as_ref() && self.points == Some(wanted.points)
    }
}

impl<M: Paint + Default> Screen<M> {
    /// A blank buffer. The first flush paints the whole display.
    pub fn new() -> Self {
        Self::with(M::default())
    }
}

impl<M: Paint + Default> Default for Screen<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Paint> Screen<M> {
    #[doc(hidden)]
    pub fn with(painter: M) -> Self {
        let wanted = Picture { cells: painter.cells(), points: 0, position: (0, 0) };
        let mut screen = Self { wanted, shown: Shown::unknown(&painter), painter };
        screen.clear();
        screen
    }

    /// Blanks the buffer, and goes on writing at the top left.
    pub fn clear(&mut self) {
        self.wanted.cells.as_mut().fill(self.painter.canvas().blank());
        (self.wanted.points, self.wanted.position) = (0, (0, 0));
    }

    /// Goes on writing at this place, as in `write!(screen.at(1, 0)?, "{rpm:5}")`.
    pub fn at(&mut self, row: u8, column: u8) -> Result<&mut Self, FieldError> {
        let canvas = self.painter.canvas();
        let check = |field, value: u8, count| match usize::from(value) {
            place if place < count => Ok(place),
            _ => Err(FieldError::new(field, Problem::OutOfRange(value.into()), "on the screen")),
        };
        self.wanted.position =
            (check("row", row, canvas.rows)?, check("column", column, canvas.columns)?);
        Ok(self)
    }

    /// Writes text. `\n` starts the next row, and `\0` to `\x07` are custom glyphs.
    ///
    /// On seven-segment digits, `.` lights the point of the digit before it.
    pub fn print(&mut self, text: &str) -> Result<&mut Self, FieldError> {
        self.wholly(|screen| text.chars().try_for_each(|character| screen.put_char(character)))?;
        Ok(self)
    }

    /// Writes the custom glyph in `slot`, which the display must have been given.
    pub fn glyph(&mut self, slot: u8) -> Result<&mut Self, FieldError> {
        let missing =
            FieldError::new("slot", Problem::OutOfRange(slot.into()), "one that the display has");
        self.put(self.painter.canvas().glyph_cell(slot).ok_or(missing)?)?;
        Ok(self)
    }

    /// What `write!` calls. Unlike that of [`fmt::Write`], its error names the cause.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) -> Result<(), FieldError> {
        struct Sink<'a, M: Paint>(&'a mut Screen<M>, FieldError);

        impl<M: Paint> fmt::Write for Sink<'_, M> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let written = text.chars().try_for_each(|character| self.0.put_char(character));
                written.inspect_err(|error| self.1 = *error).or(Err(fmt::Error))
            }
        }

        self.wholly(|screen| {
            let mut sink = Sink(screen, text_error(Problem::Conflict, "could not be formatted"));
            fmt::write(&mut sink, arguments).map_err(|_| sink.1)
        })
    }

    /// Makes the next flush paint everything, as after the display has lost power.
    ///
    /// That happens by itself after a failed flush, on a `Display` that this screen did not paint
    /// last, and after a command that may change the picture has gone through that `Display`.
    pub fn invalidate(&mut self) {
        self.shown = Shown::unknown(&self.painter);
    }

    /// Makes `display` show the buffer, in as few bytes as its documented commands allow.
    pub fn flush<B: Bus>(
        &mut self,
        display: &mut Driver<M::Model, B>,
    ) -> Result<(), Error<B::Error>> {
        block_on(self.flush_async(&mut display.0))
    }

    /// As [`Self::flush`], for an `AsyncDisplay`.
    pub async fn flush_async<B: AsyncBus>(
        &mut self,
        display: &mut AsyncDriver<M::Model, B>,
    ) -> Result<(), Error<B::Error>> {
        // The fingerprint is withheld until the end, so that being cancelled counts as failing.
        if display.picture.take() != Some(self.shown.fingerprint()) {
            self.invalidate();
        }
        if !self.shown.is(&self.wanted) {
            display.deliver(Plan::new(&self.painter, &self.wanted, &mut self.shown)).await?;
        }
        display.picture = Some(self.shown.fingerprint());
        Ok(())
    }

    /// Undoes a change that fails part of the way.
    fn wholly(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), FieldError>,
    ) -> Result<(), FieldError> {
        let before = Picture { cells: self.wanted.cells.clone(), ..self.wanted };
        change(self).inspect_err(|_| self.wanted = before)
    }

    fn put_char(&mut self, character: char) -> Result<(), FieldError> {
        let (canvas, (row, column)) = (self.painter.canvas(), self.wanted.position);
        match canvas.cell(character) {
            _ if character == '\n' => self.wanted.position = (row.saturating_add(1), 0),
            Some(cell) => self.put(cell)?,
            None if character == '.' && canvas.has_points => {
                if column == 0 || self.wanted.points & self.point_before(column) != 0 {
                    self.put(canvas.blank())?;
                }
                self.wanted.points |= self.point_before(self.wanted.position.1);
            }
            None => return Err(text_error(Problem::Unshowable(character), "")),
        }
        Ok(())
    }

    fn put(&mut self, cell: u16) -> Result<(), FieldError> {
        let (canvas, (row, column)) = (self.painter.canvas(), self.wanted.position);
        if column >= canvas.columns {
            return Err(text_error(Problem::Conflict, "runs past the end of its row"));
        }
        let place =
            self.wanted.cells.as_mut().get_mut(row.min(canvas.rows) * canvas.columns + column);
        *place.ok_or(text_error(Problem::Conflict, "runs past the last row"))? = cell;
        self.wanted.points &= !self.point_before(column + 1);
        self.wanted.position.1 += 1;
        Ok(())
    }

    fn point_before(&self, column: usize) -> u32 {
        1u32.checked_shl(self.painter.canvas().columns.saturating_sub(column) as u32).unwrap_or(0)
    }
}

const fn text_error(problem: Problem, rule: &'static str) -> FieldError {
    FieldError::new("text", problem, rule)
}

impl<M: Paint> fmt::Write for Screen<M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text).map(drop).or(Err(fmt::Error))
    }
}
