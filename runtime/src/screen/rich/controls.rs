//! What a rich screen is told of a model, beyond how to paint it.

/// A model's commands for glyphs and settings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls {
    /// How many glyphs can be defined and shown, up to eight.
    pub slots: u8,
    /// How many glyphs one command takes, if it takes them all. They then show once they are loaded.
    pub set_len: Option<u8>,
    /// Defining a glyph wears out memory.
    pub wears: bool,
    /// How many commands each [`Setting`] takes.
    pub commands: [u8; 6],
    /// The least brightness, the step between levels, and how many steps there are.
    pub brightness: (i64, i64, u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    BacklightOff,
    BacklightOn,
    Brightness,
    CursorOff,
    CursorUnderline,
    CursorBlink,
}

#[derive(Clone, Copy, Debug)]
pub enum Control<'a> {
    DefineGlyphs { slot: i64, rows: &'a [u8] },
    LoadGlyphs,
    Set { setting: Setting, step: u8, level: i64 },
}
