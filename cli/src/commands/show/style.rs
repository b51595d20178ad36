//! The flags that set up the screen.

use lcdwire::{Cursor, Glyph, Level};
use lcdwire_codegen::model::Painting;
use lcdwire_codegen::words::parse_int;
use lcdwire_host::paint::{RichScreen, Screen};

use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
pub struct Style {
    /// Replace what cannot be shown, and clip long lines. A number that doesn't fit becomes dashes
    #[arg(long)]
    fit: bool,
    #[arg(long, help = format!("Draw widgets: {}", super::markup::FORMS))]
    pub markup: bool,
    /// Allow this many writes to glyph memory that wears out, replacing its glyphs [default: 16]
    #[arg(long, value_name = "WRITES", num_args = 0..=1, require_equals = true, default_missing_value = "16")]
    pub store_glyphs: Option<u16>,
    /// Define a glyph for {glyph SLOT}: eight numbers with commas, rows of . and #, or @FILE
    #[arg(long, value_name = "SLOT=ROWS", value_parser = glyph)]
    glyph: Vec<(u8, Glyph)>,
    /// Switch the backlight
    #[arg(long, value_name = "STATE", value_parser = ["on", "off"])]
    backlight: Option<String>,
    /// Set the backlight's level
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(..=100))]
    brightness: Option<u8>,
    /// Set the cursor, which stands after the last text
    #[arg(long, value_name = "STYLE", value_parser = ["off", "underline", "blink"])]
    cursor: Option<String>,
}

pub fn wears(painting: &Painting) -> bool {
    painting.controls.glyphs.as_ref().is_some_and(|glyphs| glyphs.define.command.nonvolatile)
}

impl Style {
    pub fn screen(&self, screen: Screen, painting: &Painting) -> Outcome<RichScreen> {
        let mut screen = screen.rich().store_glyphs(self.store_glyphs.unwrap_or(0));
        if !self.glyph.is_empty() && wears(painting) && screen.writes_left() == 0 {
            let why = "--glyph needs --store-glyphs, since this model's glyph memory wears out";
            return Err(Failure::refused(why));
        }
        if self.fit {
            screen = screen.forgiving();
        }
        for &(slot, glyph) in &self.glyph {
            let refusal = |error| Failure::Refused(format!("--glyph {slot}: {error}"));
            screen.define_glyph(slot, glyph).map_err(refusal)?;
        }
        let [off, on, levels, cursors @ ..] = &painting.controls.settings;
        let note_if = |is_missing: bool, what: &str| {
            if is_missing {
                note(format!("note: this model has no command for {what}"));
            }
        };
        if let Some(state) = &self.backlight {
            note_if(off.is_empty() && on.is_empty() && levels.is_empty(), "the backlight");
            screen.backlight(state == "on");
        }
        if let Some(percent) = self.brightness {
            note_if(levels.is_empty(), "levels of brightness");
            screen.brightness(Level::percent(percent));
        }
        if let Some(style) = &self.cursor {
            note_if(cursors.iter().all(Vec::is_empty), "the cursor");
            screen.cursor(match style.as_str() {
                "off" => Cursor::Off,
                "underline" => Cursor::Underline,
                _ => Cursor::Blink,
            });
        }
        Ok(screen)
    }
}

fn glyph(text: &str) -> Result<(u8, Glyph), String> {
    let (slot, rows) = text.split_once('=').ok_or("write SLOT=ROWS")?;
    let slot = slot.parse().map_err(|_| format!("`{slot}` is not a slot"))?;
    let glyph = if let Some(path) = rows.strip_prefix('@') {
        let art =
            std::fs::read_to_string(path).map_err(|why| format!("cannot read {path}: {why}"))?;
        Glyph::from_art(art.trim_start_matches('\u{FEFF}'))
    } else if rows.contains(',') {
        let row = |word: &str| {
            let row = parse_int(word.trim()).ok().and_then(|row| u8::try_from(row).ok());
            row.ok_or(format!("`{word}` is not a row from 0 to 31"))
        };
        let rows = rows.split(',').map(row).collect::<Result<Vec<_>, _>>()?;
        Glyph::new(rows.try_into().or(Err("give eight rows"))?)
    } else {
        Glyph::from_art(rows)
    };
    Ok((slot, glyph.map_err(|error| error.to_string())?))
}
