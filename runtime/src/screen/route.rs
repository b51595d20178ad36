//! The cheapest strokes that put a band of cells right, by dynamic programming from its end.
//!
//! A stroke writes the wanted contents of consecutive cells, so strokes can go in any order.
//! Nothing is assumed of the cursor after a row's last column.

use core::ops::Range;

use super::canvas::{GLYPH, Paint, Place};

const IMPOSSIBLE: u16 = u16::MAX;

/// Cells written by one command: text with a pen, or else a glyph.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub pen: Option<usize>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Leave this cell as it is.
    Skip,
    /// Bring the cursor to this cell.
    Seek(usize),
    Write(Stroke),
}

pub(super) struct Route<'a, M> {
    pub painter: &'a M,
    pub wanted: &'a [u16],
    /// `None` is a blank screen.
    pub shown: Option<&'a [u16]>,
    pub cursor: Option<usize>,
    pub band: Range<usize>,
    /// For each cell of the band, the cost from there on with the cursor elsewhere.
    pub away: &'a mut [u16],
    /// For each cell of the band, the cost from there on, starting with a stroke at the cursor.
    pub here: &'a mut [u16],
}

type Best = (u16, Move);

fn keep_cheaper(best: &mut Best, cost: u16, rest: u16, step: Move) {
    let total = cost.saturating_add(rest);
    // On a tie the longer stroke wins, for fewer commands, but nothing beats sending nothing.
    if total < best.0 || (total == best.0 && !matches!(best.1, Move::Skip)) {
        *best = (total, step);
    }
}

impl<M: Paint> Route<'_, M> {
    /// Fills in the costs, and returns the whole band's.
    pub fn solve(&mut self) -> u16 {
        if !self.band.clone().any(|cell| self.is_wrong(cell)) {
            return 0;
        }
        for cell in self.band.clone().rev() {
            let here = self.best_at_cursor(cell).0;
            self.here.get_mut(cell - self.band.start).into_iter().for_each(|cost| *cost = here);
            let away = self.best_from(cell).0;
            self.away.get_mut(cell - self.band.start).into_iter().for_each(|cost| *cost = away);
        }
        self.cost(self.away, self.band.start)
    }

    /// The first thing to send, once solved.
    pub fn first_move(&self) -> Option<Move> {
        let mut moves = self.band.clone().map(|cell| self.best_from(cell));
        moves
            .find(|best| !matches!(best.1, Move::Skip))
            .filter(|best| best.0 != IMPOSSIBLE)
            .map(|best| best.1)
    }

    pub fn best_at_cursor(&self, start: usize) -> Best {
        let mut best = (IMPOSSIBLE, Move::Seek(start));
        let row_end = self.row_end(start);
        let rest = |end| match self.cost(self.away, end) {
            away if end < row_end => away.min(self.cost(self.here, end)),
            away => away,
        };
        if let Some(cost) =
            self.painter.canvas().glyph.filter(|_| self.wanted.get(start) >= Some(&GLYPH))
        {
            let stroke = Stroke { pen: None, start, end: start + 1 };
            keep_cheaper(&mut best, cost, rest(stroke.end), Move::Write(stroke));
        }
        self.try_pens(&mut best, start, rest, |place| (place == Place::Cursor).then_some(row_end));
        best
    }

    fn best_from(&self, start: usize) -> Best {
        let mut best = match self.is_wrong(start) {
            true => (IMPOSSIBLE, Move::Seek(start)),
            false => (self.cost(self.away, start + 1), Move::Skip),
        };
        let home = self.painter.canvas().home.filter(|_| start == 0);
        let seek = match self.cursor == Some(start) {
            true => 0,
            false => home
                .unwrap_or(IMPOSSIBLE)
                .min(self.painter.canvas().move_cursor.unwrap_or(IMPOSSIBLE)),
        };
        if seek != IMPOSSIBLE {
            keep_cheaper(&mut best, seek, self.cost(self.here, start), Move::Seek(start));
        }
        let (row, column) = self.painter.canvas().place(start);
        let reach = |place| match place {
            Place::Grid { row: only, step, runs_on }
                if only.is_none_or(|only| only == row) && column.is_multiple_of(step) =>
            {
                Some(if runs_on { self.band.end } else { self.row_end(start) })
            }
            _ => None,
        };
        self.try_pens(&mut best, start, |end| self.cost(self.away, end), reach);
        best
    }

    /// Tries every stroke from `start` of each pen that `reach` gives a furthest end for.
    #[inline(always)]
    fn try_pens(
        &self,
        best: &mut Best,
        start: usize,
        rest: impl Fn(usize) -> u16,
        reach: impl Fn(Place) -> Option<usize>,
    ) {
        for (index, pen) in self.painter.canvas().pens.iter().enumerate() {
            let cells = reach(pen.place).and_then(|furthest| self.wanted.get(start..furthest));
            let mut len = 0;
            for (end, &cell) in (start + 1..).zip(cells.unwrap_or_default()) {
                match self.painter.canvas().spelling(cell, &mut 0) {
                    Some(bytes) if len + bytes.len() <= pen.max => len += bytes.len(),
                    _ => break,
                }
                if let Some(cost) = pen.cost(len) {
                    let stroke = Stroke { pen: Some(index), start, end };
                    keep_cheaper(best, cost, rest(end), Move::Write(stroke));
                }
            }
        }
    }

    fn is_wrong(&self, cell: usize) -> bool {
        let shown =
            self.shown.map_or(Some(self.painter.canvas().blank), |shown| shown.get(cell).copied());
        self.wanted.get(cell).copied() != shown
    }

    fn cost(&self, costs: &[u16], cell: usize) -> u16 {
        costs.get(cell - self.band.start).copied().unwrap_or(0)
    }

    fn row_end(&self, cell: usize) -> usize {
        cell - self.painter.canvas().place(cell).1 + self.painter.canvas().columns
    }
}
