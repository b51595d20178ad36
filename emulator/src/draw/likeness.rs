//! The character that a custom glyph looks like.

use std::collections::HashMap;
use std::sync::LazyLock;

use lcdwire_codegen::font::{FONT, Rows};
use unicode_width::UnicodeWidthChar;

/// The strokes of big digits, and a glyph with nothing lit.
const PIECES: [(Rows, char); 4] = [
    ([31, 31, 0, 0, 0, 0, 0, 0], '▀'),
    ([0, 0, 0, 0, 0, 0, 31, 31], '▂'),
    ([31, 31, 0, 0, 0, 0, 31, 31], '═'),
    ([0; 8], ' '),
];

/// Narrow characters like the icons that a terminal draws in two columns.
const NARROW: [(char, char); 2] = [('⏩', '»'), ('⏪', '«')];

static CHARACTERS: LazyLock<HashMap<Rows, char>> = LazyLock::new(|| {
    let narrow = |wide| NARROW.iter().find(|pair| pair.0 == wide).map_or(wide, |pair| pair.1);
    // Of two characters with one shape, the lower code comes last and so is kept.
    let drawn = FONT.glyphs.iter().rev().map(|(&character, &rows)| (rows, narrow(character)));
    PIECES.into_iter().chain(drawn).filter(|(_, character)| character.width() == Some(1)).collect()
});

/// It takes one column of a terminal.
pub fn character_like(rows: &[u8]) -> Option<char> {
    CHARACTERS.get(&Rows::try_from(rows).ok()?).copied()
}
