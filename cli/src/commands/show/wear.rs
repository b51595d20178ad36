//! Tells of writes to glyph memory that wears out.

use crate::failure::note;

pub struct WearNotes {
    pub budget: u16,
    pub has_cache: bool,
}

impl WearNotes {
    /// Takes the writes that were left around a flush. Only the first and the last get a note.
    pub fn tell(&self, before: u16, after: u16) {
        let budget = self.budget;
        if after < before && before == budget {
            let hint = match self.has_cache {
                true => "",
                false => "; --glyph-cache FILE saves later runs from doing so again",
            };
            let spent = before - after;
            note(format!("note: storing glyphs took {spent} of {budget} writes{hint}"));
        }
        if after < before && after == 0 {
            note("note: the budget of --store-glyphs is spent, so no new glyph can be drawn");
        }
    }
}
