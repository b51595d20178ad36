//! `show --glyph-cache`: what a display has stored, kept between runs.

use std::path::Path;
use std::{fs, io};

use lcdwire::Glyph;

use crate::failure::{Failure, Outcome};

type Glyphs = [Option<Glyph>; 8];

/// A heading that names the display, and then a line for each slot: its rows, or `unknown`.
pub struct GlyphCache<'a> {
    path: &'a Path,
    heading: String,
}

impl<'a> GlyphCache<'a> {
    pub fn new(path: &'a Path, display: &str) -> Self {
        Self { path, heading: format!("lcdwire glyph cache 1: {display}") }
    }

    pub fn read(&self) -> Outcome<Glyphs> {
        let path = self.path.display();
        let text = match fs::read_to_string(self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok([None; 8]),
            text => text.map_err(|why| Failure::Refused(format!("cannot read {path}: {why}")))?,
        };
        let why = "is damaged, or is not this display's glyph cache";
        self.parse(&text).ok_or_else(|| Failure::Refused(format!("{path} {why}")))
    }

    fn parse(&self, text: &str) -> Option<Glyphs> {
        let mut lines = text.lines();
        lines.next().filter(|&line| line == self.heading)?;
        let slot = |line: &str| {
            if line == "unknown" {
                return Some(None);
            }
            let rows: Vec<u8> =
                line.split(',').map(|row| row.parse().ok()).collect::<Option<_>>()?;
            Glyph::new(rows.try_into().ok()?).ok().map(Some)
        };
        lines.map(slot).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    pub fn write(&self, glyphs: Glyphs) -> io::Result<()> {
        let line = |glyph: Glyph| glyph.rows().map(|row| row.to_string()).join(",");
        let lines = glyphs.map(|glyph| glyph.map_or("unknown".into(), line)).join("\n");
        let mut draft = self.path.as_os_str().to_owned();
        draft.push(format!(".{}.tmp", std::process::id()));
        let written = fs::write(&draft, format!("{}\n{lines}\n", self.heading));
        written.and_then(|()| fs::rename(&draft, self.path)).map_err(|why| {
            let _ = fs::remove_file(&draft);
            io::Error::other(format!("cannot write {}: {why}", self.path.display()))
        })
    }
}
