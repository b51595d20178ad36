//! The commands that turn what is shown into what is wanted.
//!
//! Each step is the first of a cheapest plan from the state before it, so together they are a
//! cheapest plan, and none has to be stored.

use core::ops::Range;

use super::canvas::{Command, GLYPH, Paint, Place, Step};
use super::route::{Move, Route, Stroke};
use super::{Picture, Shown};
use crate::drive::protocol::Protocol;
use crate::{FieldError, Problem};

pub(super) struct Plan<'a, M: Paint> {
    painter: &'a M,
    wanted: &'a Picture<M>,
    shown: &'a mut Shown<M>,
    away: M::Cells,
    here: M::Cells,
    has_weighed_clearing: bool,
}

impl<'a, M: Paint> Plan<'a, M> {
    pub fn new(painter: &'a M, wanted: &'a Picture<M>, shown: &'a mut Shown<M>) -> Self {
        let (away, here) = (painter.cells(), painter.cells());
        Self { painter, wanted, shown, away, here, has_weighed_clearing: false }
    }

    /// Stretches that are planned apart: rows, unless text runs on from one to the next.
    fn bands(&self) -> impl Iterator<Item = Range<usize>> + use<M> {
        let canvas = self.painter.canvas();
        let runs_on =
            canvas.pens.iter().any(|pen| matches!(pen.place, Place::Grid { runs_on: true, .. }));
        let (count, len) =
            if runs_on { (1, canvas.rows * canvas.columns) } else { (canvas.rows, canvas.columns) };
        (0..count).map(move |band| band * len..(band + 1) * len)
    }

    fn route(&mut self, band: &Range<usize>, is_blank: bool, cursor: Option<usize>) -> Route<'_> {
        Route {
            canvas: self.painter.canvas(),
            wanted: self.wanted.cells.as_ref(),
            shown: (!is_blank).then_some(self.shown.cells.as_ref()),
            cursor,
            band: band.clone(),
            away: self.away.as_mut(),
            here: self.here.as_mut(),
        }
    }

    /// The cost of a band, and whether that is by clearing its row first.
    fn cost(&mut self, band: &Range<usize>, cursor: Option<usize>) -> (u16, bool) {
        let canvas = self.painter.canvas();
        let kept = self.route(band, false, cursor).solve();
        let clear = canvas.clear_row.filter(|&cost| cost < kept && band.len() == canvas.columns);
        let cleared = clear.map(|cost| cost.saturating_add(self.route(band, true, None).solve()));
        cleared.filter(|&cleared| cleared < kept).map_or((kept, false), |cleared| (cleared, true))
    }

    fn is_clearing_cheaper(&mut self) -> bool {
        let Some(clear) = self.painter.canvas().clear else { return false };
        let (mut kept, mut cleared) = (0, u32::from(clear));
        for band in self.bands() {
            kept += u32::from(self.cost(&band, self.shown.cursor).0);
            cleared += u32::from(self.route(&band, true, Some(0)).solve());
        }
        core::mem::take(&mut self.shown.may_be_shifted) || cleared < kept
    }

    fn next_command(&mut self) -> Option<Command<M>> {
        let canvas = self.painter.canvas();
        if core::mem::take(&mut self.shown.may_scroll) {
            return self.painter.command(Step::StopScrolling);
        }
        if !core::mem::replace(&mut self.has_weighed_clearing, true) && self.is_clearing_cheaper() {
            self.blank(0..canvas.rows * canvas.columns, Some(0));
            return self.painter.command(Step::Clear);
        }
        // Whatever else is sent moves the cursor, so a stroke that can use it goes first.
        if let Some(cursor) = self.shown.cursor
            && let Some(band) = self.bands().find(|band| band.contains(&cursor))
            && self.cost(&band, Some(cursor)).0 < self.cost(&band, None).0
        {
            let mut route = self.route(&band, false, Some(cursor));
            route.solve();
            let first = route.best_at_cursor(cursor).1;
            return self.make(first);
        }
        let (wanted, shown) = (self.wanted.cells.as_ref(), self.shown.cells.as_ref());
        let Some(band) =
            self.bands().find(|band| wanted.get(band.clone()) != shown.get(band.clone()))
        else {
            self.shown.points = Some(self.wanted.points);
            return self.painter.command(Step::Points { mask: self.wanted.points.into() });
        };
        if self.cost(&band, None).1 {
            self.blank(band.clone(), None);
            return self.painter.command(Step::ClearRow { row: canvas.place(band.start).0 as i64 });
        }
        let mut route = self.route(&band, false, None);
        route.solve();
        let first = route.first_move()?;
        self.make(first)
    }

    fn make(&mut self, step: Move) -> Option<Command<M>> {
        let canvas = self.painter.canvas();
        match step {
            Move::Skip => None,
            Move::Write(stroke) => self.write(stroke),
            Move::Seek(cell) => {
                self.shown.cursor = Some(cell);
                let (row, column) = canvas.place(cell);
                let home =
                    canvas.home.filter(|&home| canvas.move_cursor.is_none_or(|cost| home <= cost));
                self.painter.command(match home {
                    Some(_) if cell == 0 => Step::Home,
                    _ => Step::MoveCursor { row: row as i64, column: column as i64 },
                })
            }
        }
    }

    fn write(&mut self, Stroke { pen, start, end }: Stroke) -> Option<Command<M>> {
        let canvas = self.painter.canvas();
        let cells = self.wanted.cells.as_ref().get(start..end)?;
        let shown = self.shown.cells.as_mut().get_mut(start..end)?;
        shown.iter_mut().zip(cells).for_each(|(shown, wanted)| *shown = *wanted);
        let is_at_cursor =
            pen.and_then(|pen| canvas.pens.get(pen)).is_none_or(|pen| pen.place == Place::Cursor);
        self.changed((is_at_cursor && canvas.place(end).1 != 0).then_some(end));

        let Some(pen) = pen else {
            return self
                .painter
                .command(Step::Glyph { slot: i64::from(*cells.first()?) - i64::from(GLYPH) });
        };
        let mut buffer = self.painter.model().frame();
        let bytes = cells.iter().filter_map(|&cell| canvas.spelling(cell)).flatten();
        let len = buffer.as_mut().iter_mut().zip(bytes).map(|(slot, byte)| *slot = byte).count();
        let (row, column) = canvas.place(start);
        let text = buffer.as_mut().get(..len)?;
        self.painter.command(Step::Text { pen, row: row as i64, column: column as i64, text })
    }

    fn blank(&mut self, cells: Range<usize>, cursor: Option<usize>) {
        self.shown
            .cells
            .as_mut()
            .get_mut(cells)
            .unwrap_or_default()
            .fill(self.painter.canvas().blank());
        self.changed(cursor);
    }

    fn changed(&mut self, cursor: Option<usize>) {
        self.shown.cursor = cursor;
        // No datasheet says whether lit points outlast new text.
        self.shown.points = self.shown.points.filter(|&points| points == 0);
    }
}

impl<M: Paint> Iterator for Plan<'_, M> {
    type Item = Result<Command<M>, FieldError>;

    fn next(&mut self) -> Option<Self::Item> {
        let stuck = FieldError::new(
            "screen",
            Problem::Conflict,
            "cannot be painted with this model's commands",
        );
        (!self.shown.is(self.wanted)).then(|| self.next_command().ok_or(stuck))
    }
}
