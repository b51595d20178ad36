//! The commands that turn what is shown into what is wanted.
//!
//! Each step is the first of a cheapest plan from the state before it, so together they are a
//! cheapest plan, and none has to be stored.

use core::ops::Range;

use super::canvas::{GLYPH, Paint, Place, Replies, Step};
use super::route::{Move, Route, Stroke};
use super::{Picture, Shown};
use crate::drive::peer::{Peer, Requests};
use crate::drive::protocol::Request;
use crate::{FieldError, Problem};

pub(super) struct Plan<'a, M: Paint> {
    painter: &'a M,
    wanted: &'a Picture<M>,
    shown: &'a mut Shown<M>,
    away: M::Costs,
    here: M::Costs,
    frame: M::Frame,
    has_weighed_clearing: bool,
    is_stuck: bool,
}

impl<'a, M: Paint> Plan<'a, M> {
    #[inline(always)]
    pub fn new(painter: &'a M, wanted: &'a Picture<M>, shown: &'a mut Shown<M>) -> Self {
        let (away, here, frame) = (painter.costs(), painter.costs(), painter.frame());
        Self {
            painter,
            wanted,
            shown,
            away,
            here,
            frame,
            has_weighed_clearing: false,
            is_stuck: false,
        }
    }

    /// Stretches that are planned apart: rows, unless text runs on from one to the next.
    fn bands(&self) -> impl Iterator<Item = Range<usize>> + use<M> {
        let canvas = self.painter.canvas();
        let (count, len) = match canvas.runs_on {
            true => (1, canvas.rows * canvas.columns),
            false => (canvas.rows, canvas.columns),
        };
        (0..count).map(move |band| band * len..(band + 1) * len)
    }

    fn route(
        &mut self,
        band: &Range<usize>,
        is_blank: bool,
        cursor: Option<usize>,
    ) -> Route<'_, M> {
        Route {
            painter: self.painter,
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

    fn next_step<'t>(&mut self, text: &'t mut [u8]) -> Option<Step<'t>> {
        let canvas = self.painter.canvas();
        if core::mem::take(&mut self.shown.may_scroll) {
            return Some(Step::StopScrolling);
        }
        if !core::mem::replace(&mut self.has_weighed_clearing, true) && self.is_clearing_cheaper() {
            self.blank(0..canvas.rows * canvas.columns, Some(0));
            return Some(Step::Clear);
        }
        // Whatever else is sent moves the cursor, so a stroke that can use it goes first.
        if let Some(cursor) = self.shown.cursor
            && let Some(band) = self.bands().find(|band| band.contains(&cursor))
            && self.cost(&band, Some(cursor)).0 < self.cost(&band, None).0
        {
            let mut route = self.route(&band, false, Some(cursor));
            route.solve();
            let first = route.best_at_cursor(cursor).1;
            return self.make(first, text);
        }
        let (wanted, shown) = (self.wanted.cells.as_ref(), self.shown.cells.as_ref());
        let Some(band) =
            self.bands().find(|band| wanted.get(band.clone()) != shown.get(band.clone()))
        else {
            self.shown.points = Some(self.wanted.points);
            return Some(Step::Points { mask: self.wanted.points });
        };
        if self.cost(&band, None).1 {
            self.blank(band.clone(), None);
            return Some(Step::ClearRow { row: canvas.place(band.start).0 as u8 });
        }
        let mut route = self.route(&band, false, None);
        route.solve();
        let first = route.first_move()?;
        self.make(first, text)
    }

    fn make<'t>(&mut self, step: Move, text: &'t mut [u8]) -> Option<Step<'t>> {
        let canvas = self.painter.canvas();
        match step {
            Move::Skip => None,
            Move::Write(stroke) => self.write(stroke, text),
            Move::Seek(cell) => {
                self.shown.cursor = Some(cell);
                let (row, column) = canvas.place(cell);
                let home =
                    canvas.home.filter(|&home| canvas.move_cursor.is_none_or(|cost| home <= cost));
                Some(match home {
                    Some(_) if cell == 0 => Step::Home,
                    _ => Step::MoveCursor { row: row as u8, column: column as u8 },
                })
            }
        }
    }

    fn write<'t>(
        &mut self,
        Stroke { pen, start, end }: Stroke,
        text: &'t mut [u8],
    ) -> Option<Step<'t>> {
        let canvas = self.painter.canvas();
        let cells = self.wanted.cells.as_ref().get(start..end)?;
        let shown = self.shown.cells.as_mut().get_mut(start..end)?;
        shown.iter_mut().zip(cells).for_each(|(shown, wanted)| *shown = *wanted);
        let is_at_cursor =
            pen.and_then(|pen| canvas.pens.get(pen)).is_none_or(|pen| pen.place == Place::Cursor);
        self.changed((is_at_cursor && canvas.place(end).1 != 0).then_some(end));

        let Some(pen) = pen else {
            return Some(Step::Glyph { slot: cells.first()?.wrapping_sub(GLYPH) as u8 });
        };
        let mut len = 0;
        for &cell in cells {
            for &byte in canvas.spelling(cell, &mut 0)? {
                *text.get_mut(len)? = byte;
                len += 1;
            }
        }
        let (row, column) = canvas.place(start);
        Some(Step::Text { pen, row: row as u8, column: column as u8, text: text.get(..len)? })
    }

    fn blank(&mut self, cells: Range<usize>, cursor: Option<usize>) {
        self.shown
            .cells
            .as_mut()
            .get_mut(cells)
            .unwrap_or_default()
            .fill(self.painter.canvas().blank);
        self.changed(cursor);
    }

    fn changed(&mut self, cursor: Option<usize>) {
        self.shown.cursor = cursor;
        // No datasheet says whether lit points outlast new text.
        self.shown.points = self.shown.points.filter(|&points| points == 0);
    }
}

impl<M: Paint> Requests<M::Model> for Plan<'_, M> {
    // Inlined, its buffers would stay on the stack while the request is sent.
    #[inline(never)]
    fn next(&mut self, peer: &Peer<M::Model>) -> Option<Request<'_, Replies<M>>> {
        if self.shown.is(self.wanted) {
            return None;
        }
        let mut text = self.painter.text();
        let step = self.next_step(text.as_mut());
        let request =
            step.and_then(|step| self.painter.request(step, peer.address, self.frame.as_mut()));
        self.is_stuck = request.is_none();
        request
    }

    fn finish(&self) -> Result<(), FieldError> {
        let rule = "cannot be painted with this model's commands";
        if self.is_stuck { Err(FieldError::new("screen", Problem::Conflict, rule)) } else { Ok(()) }
    }
}
