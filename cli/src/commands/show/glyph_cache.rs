//! `show --glyph-cache`: remembers between runs which glyphs a display has stored.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use lcdwire::Glyph;
use lcdwire_codegen::output::write_whole;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};

const FORMAT: u64 = 1;
const MOST_BYTES: u64 = 1 << 16;

type Glyphs = [Option<Glyph>; 8];

pub struct GlyphCache<'a> {
    path: &'a Path,
    display: Value,
}

impl<'a> GlyphCache<'a> {
    pub fn new(path: &'a Path, model: &str, port: &str, address: u32) -> Self {
        Self { path, display: json!({ "model": model, "port": port, "address": address }) }
    }

    pub fn load(&self) -> Outcome<Glyphs> {
        self.read().map_err(|why| {
            let path = self.path.display();
            Failure::Refused(format!("cannot use {path} as a glyph cache: {why}"))
        })
    }

    /// Comes before any write to the display, so that a run that is killed leaves nothing trusted.
    pub fn forget(&self) -> Outcome {
        self.write(Glyphs::default()).map_err(Failure::Refused)
    }

    pub fn save(&self, glyphs: Glyphs) -> Outcome {
        self.write(glyphs).map_err(Failure::Found)
    }

    fn write(&self, glyphs: Glyphs) -> Result<(), String> {
        let glyphs = glyphs.map(|glyph| glyph.map(Glyph::rows));
        let saved = json!({ "format": FORMAT, "display": self.display, "glyphs": glyphs });
        write_whole(self.path, format!("{saved}\n")).map_err(|error| error.to_string())
    }

    fn read(&self) -> Result<Glyphs, String> {
        let mut bytes = Vec::new();
        match File::open(self.path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes)) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.to_string()),
            // An empty file is what mktemp makes.
            _ if bytes.is_empty() => return Ok(Glyphs::default()),
            _ => {}
        }
        let damaged = || "it is damaged, or is another kind of file; name a new one".to_owned();
        let saved: Value = serde_json::from_slice(&bytes).map_err(|_| damaged())?;
        match saved["format"].as_u64() {
            Some(FORMAT) if saved["display"].is_object() => {}
            Some(format) if format > FORMAT => {
                return Err(format!("it has format {format}, and this lcdwire reads {FORMAT}"));
            }
            _ => return Err(damaged()),
        }
        if saved["display"] != self.display {
            return Err(format!("it belongs to {}; give each display a file", saved["display"]));
        }
        let slots: [Option<[u8; 8]>; 8] =
            serde_json::from_value(saved["glyphs"].clone()).map_err(|_| damaged())?;
        let mut glyphs = Glyphs::default();
        for (glyph, rows) in glyphs.iter_mut().zip(slots) {
            *glyph = rows.map(Glyph::new).transpose().map_err(|_| damaged())?;
        }
        Ok(glyphs)
    }
}
