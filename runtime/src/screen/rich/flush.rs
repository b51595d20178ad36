//! Sends a rich screen: its glyphs, then its cells, then its settings.

use super::Rich;
use super::controls::Control;
use super::settings::Settings;
use super::slots::{Assignment, DRAWING, SLOTS, Slots, bit, present, slot_in};
use crate::drive::peer::{Peer, Requests};
use crate::drive::protocol::{Protocol, Request};
use crate::drive::{blocking, machine};
use crate::screen::canvas::{BLANK, GLYPH, Paint, UNKNOWN};
use crate::screen::plan::Plan;
use crate::screen::{Picture, Screen};
use crate::{AsyncBus, AsyncDriver, Bus, Driver, Error, FieldError, Problem};

macro_rules! flush {
    ($(#[$doc:meta])* $name:ident, $driver:ident, $bus:ident, $machine:ident $(, $async:ident, $await:ident)?) => {
        $(#[$doc])*
        pub $($async)? fn $name<B: $bus>(
            &mut self,
            display: &mut $driver<M::Model, B>,
        ) -> Result<(), Error<B::Error>> {
            let $driver { bus, peer } = display;
            let connection = self.screen.check_shown(bus, peer)?;
            let assignment = self.assign(peer)?;
            let picture = self.picture(&assignment);
            if let Some(blanked) = self.without_changing_glyphs(&assignment, &picture) {
                let mut plan = Plan::new(&self.screen.painter, &blanked, &mut self.screen.shown);
                $machine::calls::send_all(bus, peer, &mut plan)$(.$await)??;
            }
            if let Some(mut update) = self.update(&assignment, &picture, peer) {
                $machine::calls::send_all(bus, peer, &mut update)$(.$await)??;
            }
            self.slots.held = assignment.glyphs;
            peer.picture = Some(self.screen.shown.fingerprint(connection));
            Ok(())
        }
    };
}

impl<M: Paint> Rich<Screen<M>> {
    flush!(
        /// Makes `display` show the buffer, defining the glyphs that it needs.
        ///
        /// A repaint defines or loads the glyphs again, since a power cut loses them.
        flush, Driver, Bus, blocking
    );
    flush!(
        /// As [`Self::flush`], for an `AsyncDisplay`.
        flush_async, AsyncDriver, AsyncBus, machine, async, await
    );

    /// Forgets the glyphs and settings that are in doubt, and gives out the slots.
    fn assign(&mut self, peer: &mut Peer<M::Model>) -> Result<Assignment, FieldError> {
        let (controls, slots) = (self.screen.painter.controls(), &mut self.slots);
        let (wanted, shown) = (self.screen.wanted.cells.as_ref(), self.screen.shown.cells.as_ref());
        let is_repaint = shown.first() == Some(&UNKNOWN);
        if is_repaint {
            slots.is_loaded = false;
            self.settings.forget();
        }
        if (is_repaint && !controls.wears) || slots.writes_seen != peer.glyph_writes {
            slots.held = [None; SLOTS];
        }
        slots.reserved |= peer.user_glyphs | present(wanted, GLYPH);
        let in_use = (present(wanted, DRAWING), present(shown, GLYPH));
        let assignment = slots.assign(controls, &self.drawings, in_use)?;
        let is_missing = |slot| is_undefined(slots, &assignment, slot);
        if !self.is_forgiving && (0..SLOTS).any(is_missing) {
            let rule =
                "cannot be stored: the budget of writes is spent, or a slot in use is undefined";
            return Err(FieldError::new("glyph", Problem::Conflict, rule));
        }
        if assignment.written != 0 {
            slots.writes_seen = peer.count_glyph_write(slots.writes_seen);
        }
        Ok(assignment)
    }

    /// The wanted picture, with slots in place of drawings.
    fn picture(&self, assignment: &Assignment) -> Picture<M> {
        let mut picture = self.screen.wanted.copy();
        for cell in picture.cells.as_mut() {
            if let Some(assigned) = assignment.cells.get(usize::from(cell.wrapping_sub(DRAWING))) {
                *cell = *assigned;
            } else if is_undefined(&self.slots, assignment, cell.wrapping_sub(GLYPH).into()) {
                *cell = self.ascii_cell('?');
            }
        }
        picture
    }

    /// What is shown, less any cell that may change when the glyphs do. `None` if there is none.
    fn without_changing_glyphs(
        &self,
        assignment: &Assignment,
        wanted: &Picture<M>,
    ) -> Option<Picture<M>> {
        let shown = &self.screen.shown;
        let points = shown.points.unwrap_or(0);
        let mut blanked = Picture::<M> { cells: shown.cells.clone(), points, position: (0, 0) };
        for (cell, wanted) in blanked.cells.as_mut().iter_mut().zip(wanted.cells.as_ref()) {
            let slot = cell.wrapping_sub(GLYPH).into();
            // A user who redefines a glyph in place is animating it.
            let is_animated = cell == wanted && self.slots.reserved & bit(slot) != 0;
            if *cell == UNKNOWN || (assignment.written & bit(slot) != 0 && !is_animated) {
                *cell = BLANK;
            }
        }
        (assignment.written != 0 && blanked.cells.as_ref() != shown.cells.as_ref())
            .then_some(blanked)
    }

    /// `None` if there is nothing to send.
    fn update<'a>(
        &'a mut self,
        assignment: &'a Assignment,
        picture: &'a Picture<M>,
        peer: &Peer<M::Model>,
    ) -> Option<Update<'a, M>> {
        let Self { screen: Screen { painter, shown, .. }, slots, settings, .. } = self;
        let controls = painter.controls();
        let is_unloaded = !slots.is_loaded && present(picture.cells.as_ref(), GLYPH) != 0;
        let loads = controls.set_len.is_some() && (assignment.written != 0 || is_unloaded);
        let defines = loads || assignment.written != 0;
        if defines {
            // The usual controller has one address counter for glyphs and text.
            shown.cursor = None;
        }
        let moves = settings.cursor_at.is_some_and(|at| shown.cursor != Some(at));
        let is_due = defines || moves || !shown.is(picture) || settings.is_due(controls);
        is_due.then(|| Update {
            plan: Plan::new(painter, picture, shown),
            frame: peer.model.frame(),
            unwritten: assignment.written,
            is_stuck: false,
            painter,
            assignment,
            slots,
            settings,
            loads,
        })
    }
}

/// Whether the user's definition of `slot` could not be stored.
fn is_undefined(slots: &Slots, assignment: &Assignment, slot: usize) -> bool {
    let defined = slot_in(&slots.defined, slot);
    defined.is_some() && defined != slot_in(&assignment.glyphs, slot)
}

struct Update<'a, M: Paint> {
    painter: &'a M,
    plan: Plan<'a, M>,
    assignment: &'a Assignment,
    slots: &'a mut Slots,
    settings: &'a mut Settings,
    frame: <M::Model as Protocol>::Frame,
    unwritten: u8,
    loads: bool,
    is_stuck: bool,
}

impl<M: Paint> Update<'_, M> {
    /// The next write of glyphs. Until the flush has succeeded, what it overwrites is unknown.
    fn write_glyphs<'r>(&mut self, rows: &'r mut [[u8; 8]; SLOTS]) -> Option<Control<'r>> {
        let controls = self.painter.controls();
        let (first, len) = match controls.set_len {
            Some(len) => (0, len.into()),
            None => (self.unwritten.trailing_zeros() as usize, 1),
        };
        for (slot, rows) in (first..first + len).zip(&mut *rows) {
            *rows = slot_in(&self.assignment.glyphs, slot).unwrap_or_default().0;
            *self.slots.held.get_mut(slot)? = None;
            self.unwritten &= !bit(slot);
        }
        self.slots.writes_left = self.slots.writes_left.saturating_sub(controls.wears.into());
        Some(Control::DefineGlyphs { slot: first as i64, rows: rows.get(..len)?.as_flattened() })
    }
}

impl<M: Paint> Requests<M::Model> for Update<'_, M> {
    fn next(&mut self, peer: &Peer<M::Model>) -> Option<Request<'_, M::Model>> {
        let mut rows = [[0; 8]; SLOTS];
        let control = if self.unwritten != 0 {
            self.write_glyphs(&mut rows)
        } else if core::mem::take(&mut self.loads) {
            self.slots.is_loaded = true;
            Some(Control::LoadGlyphs)
        } else if !self.plan.is_done() {
            return self.plan.next(peer);
        } else if let Some(setting) = self.settings.next(self.painter.controls()) {
            Some(setting)
        } else {
            return self.plan.seek(self.settings.cursor_at?, peer.address);
        };
        let request = control
            .and_then(|control| self.painter.control(control, peer.address, self.frame.as_mut()));
        self.is_stuck = request.is_none();
        request
    }

    fn finish(&self) -> Result<(), FieldError> {
        let rule = "has a glyph or a setting that this model's commands refuse";
        if self.is_stuck {
            return Err(FieldError::new("screen", Problem::Conflict, rule));
        }
        self.plan.finish()
    }
}
