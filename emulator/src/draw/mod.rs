//! Pictures of a display's state.

mod likeness;
pub mod svg;
pub mod text;

use crate::device::GLYPH_SLOTS;

/// The slot of the glyph that a cell holds.
fn glyph_in(cell: char) -> Option<u8> {
    ((cell as usize) < GLYPH_SLOTS).then_some(cell as u8)
}

/// `text` with a stand-in for all that would steer a terminal or that XML forbids.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn printable_char(c: char) -> char {
    let steers = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if c.is_control() || steers || matches!(c, '\u{FFFE}' | '\u{FFFF}') { '\u{FFFD}' } else { c }
}
