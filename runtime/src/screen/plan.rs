//! The commands that turn what is shown into what is wanted.
//!
//! Each step is the first of a cheapest plan from the state before it, so no plan is stored.

use super::canvas::{BLANK, GLYPH, Paint, Step, UNKNOWN};
use super::route::{ERASED, GLYPH_COMMAND, Route, Write};
use super::{Picture, Position, Shown};
use crate::drive::peer::{Peer, Requests};
use crate::drive::protocol::Request;
use crate::{FieldError, Problem};

const TOP_LEFT: Position = Position { row: 0, column: 0 };

pub(super) struct Plan<'a, M: Paint> {
    route: Route<'a, M>,
    frame: M::Frame,
    has_weighed_clearing: bool,
    is_stuck: bool,
}

/// A step that is chosen, but not yet spelled out.
#[derive(Clone, Copy)]
enum Move {
    StopScrolling,
    Clear,
    ClearRow(u8),
    ClearColumn(u8),
    Seek(Position),
    Left(Position),
    Right(Position),
    Backspace(Position),
    Write { start: Position, write: Write, at_cursor: bool },
    Points,
}

impl<'a, M: Paint> Plan<'a, M> {
    #[inline(always)]
    pub fn new(painter: &'a M, wanted: &'a Picture<M>, shown: &'a mut Shown<M>) -> Self {
        let route = Route::new(painter, wanted, shown);
        Self { route, frame: painter.frame(), has_weighed_clearing: false, is_stuck: false }
    }

    pub fn is_done(&self) -> bool {
        self.route.shown.is(self.route.wanted)
    }

    /// Moves the cursor, unless it is there.
    pub fn seek(&mut self, to: Position, address: u32) -> Option<Request<'_, M::Model>> {
        (self.route.shown.cursor != Some(to)).then(|| self.make(Move::Seek(to), address))?
    }

    #[inline(never)]
    fn choose(&mut self) -> Option<Move> {
        let canvas = self.route.painter.canvas();
        if canvas.stops_scrolling && core::mem::take(&mut self.route.shown.may_scroll) {
            return Some(Move::StopScrolling);
        }
        if !core::mem::replace(&mut self.has_weighed_clearing, true) && self.weigh_clearing() {
            return Some(Move::Clear);
        }
        let top_row = self.route.shown.cells.as_ref().iter().take(canvas.columns);
        if canvas.clear_column.is_some()
            && let Some(column) = top_row.into_iter().position(|&cell| cell >= ERASED)
        {
            return Some(Move::ClearColumn(column as u8));
        }
        // Whatever else is sent moves the cursor, so a write that can use it goes first.
        if let Some(found) = self.route.shown.cursor.and_then(|cursor| self.use_cursor(cursor)) {
            return Some(found);
        }
        for row in 0..self.bands() {
            let least = self.cost(row, None);
            if least == 0 {
                continue;
            } else if least < self.route.solve(row, false, None) {
                return Some(Move::ClearRow(row));
            }
            let (start, placed) = self.route.first_write()?;
            let write = |write| Move::Write { start, write, at_cursor: false };
            return Some(placed.map_or(Move::Seek(start), write));
        }
        Some(Move::Points)
    }

    #[inline(always)]
    fn bands(&self) -> u8 {
        let canvas = self.route.painter.canvas();
        if canvas.runs_on { 1 } else { canvas.rows as u8 }
    }

    /// The cost of a band, as it is or after clearing its row.
    fn cost(&mut self, row: u8, cursor: Option<Position>) -> u16 {
        let (canvas, kept) = (self.route.painter.canvas(), self.route.solve(row, false, cursor));
        match canvas.clear_row {
            Some(clear) if clear < kept && canvas.band_len() == canvas.columns => {
                kept.min(clear.saturating_add(self.route.solve(row, true, None)))
            }
            _ => kept,
        }
    }

    fn total_cost(&mut self, cursor: Option<Position>) -> u32 {
        (0..self.bands()).map(|row| u32::from(self.cost(row, cursor))).sum()
    }

    /// Marks each column that it pays to clear, and says whether clearing everything is cheaper.
    #[inline(always)]
    fn weigh_clearing(&mut self) -> bool {
        let canvas = self.route.painter.canvas();
        let (mut least, mut paid) = (self.total_cost(self.route.shown.cursor), 0);
        if canvas.cursor_left.or(canvas.cursor_right).or(canvas.backspace).is_some()
            && let Some(cursor) = self.route.shown.cursor
        {
            let band = if canvas.runs_on { 0 } else { cursor.row };
            let unmoved = self.cost(band, Some(cursor));
            least -=
                self.step_cursor(band, cursor, unmoved).map_or(0, |it| (unmoved - it.1).into());
        }
        for column in 0..canvas.columns {
            if let Some(clear) = canvas.clear_column
                && self.has_cell_to_erase(column)
            {
                self.toggle_column(column);
                let total = paid + u32::from(clear) + self.total_cost(None);
                if total < least {
                    (least, paid) = (total, paid + u32::from(clear));
                } else {
                    self.toggle_column(column);
                }
            }
        }
        let Some(clear) = canvas.clear else { return false };
        let rows =
            (0..self.bands()).map(|row| u32::from(self.route.solve(row, true, Some(TOP_LEFT))));
        let cleared = u32::from(clear) + rows.sum::<u32>();
        (canvas.shifts && core::mem::take(&mut self.route.shown.may_be_shifted)) || cleared < least
    }

    fn has_cell_to_erase(&self, mut cell: usize) -> bool {
        let (wanted, shown) = (self.route.wanted.cells.as_ref(), self.route.shown.cells.as_ref());
        while let (Some(&wanted), Some(&shown)) = (wanted.get(cell), shown.get(cell)) {
            if wanted == BLANK && shown != BLANK && shown != UNKNOWN {
                return true;
            }
            cell += self.route.painter.canvas().columns;
        }
        false
    }

    fn toggle_column(&mut self, mut cell: usize) {
        while let Some(shown) = self.route.shown.cells.as_mut().get_mut(cell) {
            *shown ^= ERASED;
            cell += self.route.painter.canvas().columns;
        }
    }

    /// A write at the cursor, or a step towards one nearby, if that saves moving the cursor.
    #[inline(always)]
    fn use_cursor(&mut self, cursor: Position) -> Option<Move> {
        let canvas = self.route.painter.canvas();
        let band = if canvas.runs_on { 0 } else { cursor.row };
        let (without, with) = (self.cost(band, None), self.cost(band, Some(cursor)));
        if let Some((step, _)) = self.step_cursor(band, cursor, with) {
            return Some(step);
        }
        (with < without).then(|| {
            self.route.solve(band, false, Some(cursor));
            Move::Write { start: cursor, write: self.route.write_at(cursor), at_cursor: true }
        })
    }

    /// The first of some steps along the row that bring the band's cost under `least`, and that cost.
    #[inline(always)]
    fn step_cursor(&mut self, band: u8, cursor: Position, mut least: u16) -> Option<(Move, u16)> {
        let (canvas, mut best) = (self.route.painter.canvas(), None);
        let beside = |column| Position { column, ..cursor };
        let (left, right) = (beside(cursor.column.wrapping_sub(1)), beside(cursor.column + 1));
        for column in 0..canvas.columns as u8 {
            let (each, step) = match column < cursor.column {
                true => (canvas.cursor_left, Move::Left(left)),
                false => (canvas.cursor_right, Move::Right(right)),
            };
            let Some(each) = each.filter(|_| column != cursor.column) else { continue };
            let steps = each.saturating_mul(column.abs_diff(cursor.column).into());
            if canvas.move_cursor.is_none_or(|jump| steps < jump) {
                let total = steps.saturating_add(self.cost(band, Some(beside(column))));
                if total < least {
                    (least, best) = (total, Some((step, total)));
                }
            }
        }
        if let Some(backspace) = canvas.backspace.filter(|_| cursor.column > 0) {
            let cell = left.index(canvas);
            *self.route.shown.cells.as_mut().get_mut(cell)? ^= ERASED;
            let total = backspace.saturating_add(self.cost(band, Some(left)));
            *self.route.shown.cells.as_mut().get_mut(cell)? ^= ERASED;
            if total < least {
                best = Some((Move::Backspace(left), total));
            }
        }
        best
    }

    /// Notes what `chosen` does to the display, and encodes it.
    #[inline(never)]
    fn make(&mut self, chosen: Move, address: u32) -> Option<Request<'_, M::Model>> {
        let (painter, wanted, shown) =
            (self.route.painter, self.route.wanted, &mut *self.route.shown);
        let (canvas, mut text) = (painter.canvas(), painter.text());
        let (rows, columns) = (canvas.rows, canvas.columns);
        let step = match chosen {
            Move::StopScrolling => Step::StopScrolling,
            Move::Clear => {
                shown.erase(0, 1, rows * columns, Some(TOP_LEFT));
                Step::Clear
            }
            Move::ClearRow(row) => {
                shown.erase(usize::from(row) * columns, 1, columns, None);
                Step::ClearRow { row }
            }
            Move::ClearColumn(column) => {
                shown.erase(column.into(), columns, rows, None);
                Step::ClearColumn { column }
            }
            Move::Backspace(to) => {
                shown.erase(to.index(canvas), 1, 1, Some(to));
                Step::Backspace
            }
            Move::Seek(to) | Move::Left(to) | Move::Right(to) => {
                shown.cursor = Some(to);
                let home =
                    canvas.home.filter(|&home| canvas.move_cursor.is_none_or(|jump| home <= jump));
                match chosen {
                    Move::Left(_) => Step::CursorLeft,
                    Move::Right(_) => Step::CursorRight,
                    _ if home.is_some() && to == TOP_LEFT => Step::Home,
                    _ => Step::MoveCursor { row: to.row, column: to.column },
                }
            }
            Move::Points => {
                shown.points = Some(wanted.points);
                Step::Points { mask: wanted.points }
            }
            Move::Write { start, write, at_cursor } => {
                let (first, mut len) = (start.index(canvas), 0);
                for index in first..first + usize::from(write.len) {
                    let cell = *wanted.cells.as_ref().get(index)?;
                    *shown.cells.as_mut().get_mut(index)? = cell;
                    for &byte in canvas.spelling(cell, &mut 0).unwrap_or_default() {
                        *text.as_mut().get_mut(len)? = byte;
                        len += 1;
                    }
                }
                let Position { row, column } = start;
                let end = usize::from(column) + usize::from(write.len);
                shown.changed(
                    (at_cursor && end < columns).then_some(Position { row, column: end as u8 }),
                );
                match write.command {
                    GLYPH_COMMAND => Step::Glyph {
                        slot: wanted.cells.as_ref().get(first)?.wrapping_sub(GLYPH) as u8,
                    },
                    command => Step::Text {
                        command: command.into(),
                        row,
                        column,
                        text: text.as_mut().get(..len)?,
                    },
                }
            }
        };
        let request = painter.request(step, address, self.frame.as_mut());
        self.is_stuck = request.is_none();
        request
    }
}

impl<M: Paint> Requests<M::Model> for Plan<'_, M> {
    #[inline(always)]
    fn next(&mut self, peer: &Peer<M::Model>) -> Option<Request<'_, M::Model>> {
        self.is_stuck = !self.route.shown.is(self.route.wanted);
        let chosen = self.is_stuck.then(|| self.choose())??;
        self.make(chosen, peer.address)
    }

    fn finish(&self) -> Result<(), FieldError> {
        let rule = "cannot be painted with this model's commands";
        if self.is_stuck { Err(FieldError::new("screen", Problem::Conflict, rule)) } else { Ok(()) }
    }
}
