//! The flags that set up the screen.

use std::fs::File;
use std::io::Read;

use lcdwire::{Cursor, Glyph, Level};
use lcdwire_codegen::model::Painting;
use lcdwire_codegen::words::parse_int;
use lcdwire_host::paint::{RichScreen, Screen};

use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
pub struct Style {
    /// Replace what cannot be shown, and clip long lines. A number that doesn't fit becomes dashes
    #[arg(long)]
    pub fit: bool,
    #[arg(long, help = super::markup::help())]
    pub markup: bool,
    /// Allow this many writes in the run to glyph memory that wears out, replacing its glyphs [default: 16]
    #[arg(long, value_name = "WRITES", num_args = 0..=1, require_equals = true, default_missing_value = "16")]
    pub store_glyphs: Option<u16>,
    /// Define a glyph for {glyph SLOT} in --markup: up to eight numbers with commas, rows of . and #, or @FILE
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
        for (place, &(slot, glyph)) in self.glyph.iter().enumerate() {
            if self.glyph[..place].iter().any(|earlier| earlier.0 == slot) {
                return Err(Failure::Refused(format!("--glyph {slot} is given twice")));
            }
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
            note_if(if state == "on" { on } else { off }.is_empty(), "the backlight");
            screen.backlight(state == "on");
        }
        if let Some(percent) = self.brightness {
            note_if(levels.is_empty(), "levels of brightness");
            screen.brightness(Level::percent(percent));
        }
        note_if(self.cursor.is_some() && cursors.iter().all(Vec::is_empty), "the cursor");
        Ok(if self.fit { screen.forgiving() } else { screen })
    }

    pub fn cursor(&self) -> Option<Cursor> {
        self.cursor.as_deref().map(|style| match style {
            "off" => Cursor::Off,
            "underline" => Cursor::Underline,
            _ => Cursor::Blink,
        })
    }
}

fn glyph(text: &str) -> Result<(u8, Glyph), String> {
    const MOST_FILE_BYTES: u64 = 4096;
    let (slot, rows) = text.split_once('=').ok_or("write SLOT=ROWS")?;
    let slot = slot.parse().map_err(|_| format!("`{slot}` is not a slot"))?;
    let mut rows = rows.to_owned();
    if let Some(path) = rows.clone().strip_prefix('@') {
        rows.clear();
        let len = File::open(path)
            .and_then(|file| file.take(MOST_FILE_BYTES).read_to_string(&mut rows))
            .map_err(|why| format!("cannot read {path}: {why}"))?;
        if len as u64 == MOST_FILE_BYTES {
            return Err(format!("{path} is far too long for a glyph"));
        }
    }
    let rows = rows.trim_start_matches('\u{FEFF}').trim();
    if !rows.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok((slot, Glyph::from_art(rows).map_err(|error| error.to_string())?));
    }
    let mut numbers = [0; 8];
    for (place, word) in rows.split(',').map(str::trim).enumerate() {
        let row = parse_int(word).ok().and_then(|row| u8::try_from(row).ok());
        *numbers.get_mut(place).ok_or("a glyph has at most eight rows")? =
            row.ok_or(format!("`{word}` is not a row from 0 to 31"))?;
    }
    Ok((slot, Glyph::new(numbers).map_err(|error| error.to_string())?))
}
