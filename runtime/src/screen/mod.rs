//! A buffer of what a display should show, sent as the fewest bytes.

#[doc(hidden)]
pub mod canvas;
mod plan;
pub mod rich;
mod route;

use core::fmt;
use core::num::NonZeroU32;

use canvas::{BLANK, Canvas, Paint, UNKNOWN};
use plan::Plan;

use crate::drive::peer::Peer;
use crate::drive::port::Medium;
use crate::drive::{blocking, machine};
use crate::{AsyncBus, AsyncDriver, Bus, Driver, Error, FieldError, Problem};

/// What one display should show. Each model that can be painted has an alias of it, `Screen`.
///
/// Write to it as often as you like; [`flush`](Self::flush) sends what has changed. Nothing wraps
/// or is cut short: what does not fit is an error, and leaves the buffer as it was. It takes only
/// the characters in the display's ROM; [`rich`](Self::rich) adds the rest.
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

impl<M: Paint> Picture<M> {
    #[inline(always)]
    fn copy(&self) -> Self {
        Self { cells: self.cells.clone(), ..*self }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Position {
    row: u8,
    column: u8,
}

impl Position {
    #[inline(always)]
    fn index(self, canvas: &Canvas) -> usize {
        usize::from(self.row) * canvas.columns + usize::from(self.column)
    }
}

struct Shown<M: Paint> {
    cells: M::Cells,
    points: Option<u32>,
    cursor: Option<Position>,
    may_scroll: bool,
    may_be_shifted: bool,
}

impl<M: Paint> Shown<M> {
    fn forget(&mut self, painter: &M) {
        let canvas = painter.canvas();
        self.cells.as_mut().fill(UNKNOWN);
        (self.points, self.cursor) = ((!canvas.has_points).then_some(0), None);
        (self.may_scroll, self.may_be_shifted) = (canvas.stops_scrolling, canvas.shifts);
    }

    /// Blanks `count` cells that are `step` apart.
    fn erase(&mut self, start: usize, step: usize, count: usize, cursor: Option<Position>) {
        for at in 0..count {
            if let Some(cell) = self.cells.as_mut().get_mut(start + at * step) {
                *cell = BLANK;
            }
        }
        self.changed(cursor);
    }

    fn changed(&mut self, cursor: Option<Position>) {
        self.cursor = cursor;
        // No datasheet says whether lit points outlast new text.
        self.points = self.points.filter(|&points| points == 0);
    }

    /// FNV-1a. It tells whether a display was last painted with this, or with something else.
    fn fingerprint(&self, connection: u32) -> NonZeroU32 {
        let mix = |hash: u32, next: u32| (hash ^ next).wrapping_mul(0x0100_0193);
        let cursor =
            self.cursor.map_or(u32::MAX, |at| u32::from(at.row) << 8 | u32::from(at.column));
        let start = mix(mix(0x811C_9DC5 ^ connection, self.points.unwrap_or(u32::MAX)), cursor);
        NonZeroU32::MIN
            | self.cells.as_ref().iter().fold(start, |hash, &cell| mix(hash, cell.into()))
    }

    fn is(&self, wanted: &Picture<M>) -> bool {
        self.cells.as_ref() == wanted.cells.as_ref() && self.points == Some(wanted.points)
    }
}

impl<M: Paint + Default> Screen<M> {
    /// A blank buffer. The first flush paints the whole display.
    #[inline(always)]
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
    #[inline(always)]
    pub fn with(painter: M) -> Self {
        Self {
            wanted: Picture { cells: painter.cells(), points: 0, position: (0, 0) },
            // No display has this fingerprint, so the first flush forgets it.
            shown: Shown {
                cells: painter.cells(),
                points: None,
                cursor: None,
                may_scroll: false,
                may_be_shifted: false,
            },
            painter,
        }
    }

    /// Blanks the buffer, and goes on writing at the top left.
    pub fn clear(&mut self) {
        self.wanted.cells.as_mut().fill(BLANK);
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
        self.wholly(|screen| {
            format(arguments, &mut |text| text.chars().try_for_each(|it| screen.put_char(it)))
        })
    }

    /// Makes the next flush paint everything, as after the display has lost power.
    ///
    /// That happens by itself after a failed flush, on a `Display` that this screen did not paint
    /// last, and after a command that may change the picture has gone through that `Display`.
    pub fn invalidate(&mut self) {
        self.shown.forget(&self.painter);
    }

    /// Makes `display` show the buffer, in as few bytes as its documented commands allow.
    pub fn flush<B: Bus>(
        &mut self,
        display: &mut Driver<M::Model, B>,
    ) -> Result<(), Error<B::Error>> {
        let Driver { bus, peer } = display;
        let connection = self.check_shown(bus, peer)?;
        if !self.shown.is(&self.wanted) {
            let mut plan = Plan::new(&self.painter, &self.wanted, &mut self.shown);
            blocking::calls::send_all(bus, peer, &mut plan)?;
        }
        peer.picture = Some(self.shown.fingerprint(connection));
        Ok(())
    }

    /// As [`Self::flush`], for an `AsyncDisplay`.
    pub async fn flush_async<B: AsyncBus>(
        &mut self,
        display: &mut AsyncDriver<M::Model, B>,
    ) -> Result<(), Error<B::Error>> {
        let AsyncDriver { bus, peer } = display;
        let connection = self.check_shown(bus, peer)?;
        if !self.shown.is(&self.wanted) {
            let mut plan = Plan::new(&self.painter, &self.wanted, &mut self.shown);
            machine::calls::send_all(bus, peer, &mut plan).await?;
        }
        peer.picture = Some(self.shown.fingerprint(connection));
        Ok(())
    }

    /// Forgets what is shown if that is in doubt. Returns how often the port has been reopened.
    fn check_shown<B: AsyncBus>(
        &mut self,
        bus: &mut B,
        peer: &mut Peer<M::Model>,
    ) -> Result<u32, Error<B::Error>> {
        // The fingerprint is withheld until the end, so that being cancelled counts as failing.
        let picture = peer.picture.take();
        let connection = match B::Port::RECONNECTS {
            true => bus.link().ok_or(Error::Busy)?.port.connect().map_err(Error::Port)?,
            false => 0,
        };
        if picture != Some(self.shown.fingerprint(connection)) {
            self.invalidate();
        }
        Ok(connection)
    }

    /// Undoes a change that fails part of the way.
    // Inlined, its copy would stay on the caller's stack during a flush.
    #[inline(never)]
    fn wholly(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), FieldError>,
    ) -> Result<(), FieldError> {
        let before = self.wanted.copy();
        change(self).inspect_err(|_| self.wanted = before)
    }

    fn put_char(&mut self, character: char) -> Result<(), FieldError> {
        let (canvas, (row, column)) = (self.painter.canvas(), self.wanted.position);
        match canvas.cell(character) {
            _ if character == '\n' => self.wanted.position = (row.saturating_add(1), 0),
            Some(cell) => self.put(cell)?,
            None if character == '.' && canvas.has_points => {
                if column == 0 || self.wanted.points & self.point_before(column) != 0 {
                    self.put(BLANK)?;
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

/// Hands each piece of formatted text to `put`, and keeps the error that stops it.
fn format(
    arguments: fmt::Arguments,
    put: &mut impl FnMut(&str) -> Result<(), FieldError>,
) -> Result<(), FieldError> {
    struct Sink<F>(F, FieldError);

    impl<F: FnMut(&str) -> Result<(), FieldError>> fmt::Write for Sink<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0(text).inspect_err(|error| self.1 = *error).or(Err(fmt::Error))
        }
    }

    let mut sink = Sink(put, text_error(Problem::Conflict, "could not be formatted"));
    fmt::write(&mut sink, arguments).map_err(|_| sink.1)
}

const fn text_error(problem: Problem, rule: &'static str) -> FieldError {
    FieldError::new("text", problem, rule)
}

impl<M: Paint> fmt::Write for Screen<M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text).map(drop).or(Err(fmt::Error))
    }
}
