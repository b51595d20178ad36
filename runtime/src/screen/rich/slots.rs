//! Which glyph goes in which of the display's slots.
//!
//! A cell names a drawing, not a slot. Slots are given out at a flush, when it is known what the
//! display holds and shows.

use super::Glyph;
use super::controls::Controls;
use crate::screen::canvas::GLYPH;
use crate::{FieldError, Problem};

pub const SLOTS: usize = 8;
/// A cell holds this plus the index of a drawing.
pub const DRAWING: u16 = GLYPH + 0x100;

pub type GlyphSet = [Option<Glyph>; SLOTS];

/// A glyph that needs a slot.
#[derive(Clone, Copy, Default)]
pub struct Drawing {
    pub glyph: Glyph,
    /// The cell to show if it gets none.
    pub stand_in: u16,
    /// The character to refuse if it gets none.
    pub needed_for: Option<char>,
}

#[derive(Default)]
pub struct Slots {
    /// What the display is known to hold.
    pub held: GlyphSet,
    /// What the user has asked the screen to define.
    pub defined: GlyphSet,
    /// A bit for each slot that the user has ever defined or used.
    pub reserved: u8,
    /// The budget for memory that wears.
    pub writes_left: u16,
    /// The driver's count of glyph writes, when `held` was last true.
    pub writes_seen: u8,
    pub is_loaded: bool,
    /// Slots are given out in turn, so a glyph that has just left the screen stays longest.
    pub turn: usize,
}

/// Where a flush puts the glyphs.
pub struct Assignment {
    pub glyphs: GlyphSet,
    /// A bit for each slot that changes.
    pub written: u8,
    /// The cell that each drawing becomes.
    pub cells: [u16; SLOTS],
}

/// A bit for each of the cells `first` to `first + 7` that is among `cells`.
pub fn present(cells: &[u16], first: u16) -> u8 {
    cells.iter().fold(0, |mask, cell| mask | bit(cell.wrapping_sub(first).into()))
}

pub fn bit(index: usize) -> u8 {
    if index < SLOTS { 1 << index } else { 0 }
}

pub fn slot_in(set: &GlyphSet, slot: usize) -> Option<Glyph> {
    *set.get(slot)?
}

impl Slots {
    /// Whether the slots in `mask` may all be written, while those in `reserved` are the user's.
    pub fn may_write(&self, controls: Controls, mask: u8, reserved: u8) -> bool {
        let is_kept = |slot| {
            reserved & bit(slot) == 0
                || slot_in(&self.defined, slot).or(slot_in(&self.held, slot)).is_some()
        };
        let (writes, keeps_the_users) = match controls.set_len {
            Some(len) => (1, (0..len.into()).all(is_kept)),
            None => (mask.count_ones(), true),
        };
        keeps_the_users && (!controls.wears || writes <= self.writes_left.into())
    }

    /// A slot outside `taken` that holds `glyph` already.
    pub fn holding(&self, controls: Controls, glyph: Glyph, taken: u8) -> Option<usize> {
        let is_match = |&slot: &usize| slot_in(&self.held, slot) == Some(glyph);
        (0..controls.slots.into()).filter(|&slot| taken & bit(slot) == 0).find(is_match)
    }

    /// `wanted` has a bit for each drawing in use, and `shown` one for each slot on show.
    pub fn assign(
        &mut self,
        controls: Controls,
        drawings: &[Drawing; SLOTS],
        (wanted, shown): (u8, u8),
    ) -> Result<Assignment, FieldError> {
        let mut to = Assignment { glyphs: self.held, written: 0, cells: [0; SLOTS] };
        for (slot, (defined, glyph)) in self.defined.iter().zip(&mut to.glyphs).enumerate() {
            if defined.is_some()
                && defined != glyph
                && self.may_write(controls, to.written | bit(slot), self.reserved)
            {
                (*glyph, to.written) = (*defined, to.written | bit(slot));
            }
        }
        let (mut taken, mut waiting) = (self.reserved, wanted);
        for (index, (drawing, cell)) in drawings.iter().zip(&mut to.cells).enumerate() {
            if waiting & bit(index) != 0
                && let Some(slot) = self.holding(controls, drawing.glyph, taken)
            {
                (*cell, taken, waiting) =
                    (GLYPH + slot as u16, taken | bit(slot), waiting & !bit(index));
            }
        }
        for (index, (drawing, cell)) in drawings.iter().zip(&mut to.cells).enumerate() {
            if waiting & bit(index) == 0 {
                continue;
            }
            let slot = self
                .least_missed(controls, taken, shown)
                .filter(|&slot| self.may_write(controls, to.written | bit(slot), self.reserved));
            match (slot, drawing.needed_for) {
                (Some(slot), _) => {
                    if let Some(glyph) = to.glyphs.get_mut(slot) {
                        *glyph = Some(drawing.glyph);
                    }
                    (*cell, taken) = (GLYPH + slot as u16, taken | bit(slot));
                    (to.written, self.turn) = (to.written | bit(slot), slot);
                }
                (None, None) => *cell = drawing.stand_in,
                (None, Some(character)) => {
                    return Err(FieldError::new("text", Problem::NoSlot(character), ""));
                }
            }
        }
        Ok(to)
    }

    /// An empty slot, or else one that is not on show. Users count up from 0, so this counts down.
    fn least_missed(&self, controls: Controls, taken: u8, shown: u8) -> Option<usize> {
        let in_turn = (1..=SLOTS).map(|back| (self.turn + SLOTS - back) % SLOTS);
        let free = in_turn.filter(|&slot| slot < controls.slots.into() && taken & bit(slot) == 0);
        free.min_by_key(|&slot| (shown & bit(slot) != 0, slot_in(&self.held, slot).is_some()))
    }
}
