//! Puts lines of text on a screen, or says which one cannot be shown.

use lcdwire::{FieldError, Problem};
use lcdwire_codegen::model::Painting;
use lcdwire_host::paint::RichScreen;

use super::markup::{self, Mistake};
use super::style::{Style, wears};

pub struct Filler<'a> {
    pub painting: &'a Painting<'a>,
    pub style: &'a Style,
    /// How far marquees have scrolled.
    pub step: u32,
}

impl Filler<'_> {
    pub fn fill(&self, screen: &mut RichScreen, text: &str) -> Result<(), String> {
        let display = &self.painting.display;
        screen.clear();
        for (row, line) in text.lines().enumerate().filter(|(_, line)| !line.is_empty()) {
            let number = row + 1;
            let refusal = |error| format!("line {number} {}", self.cause(error, row));
            let row = u8::try_from(row).unwrap_or(u8::MAX);
            screen.at(row, 0).map_err(refusal)?;
            if !self.style.markup {
                screen.print(line).map_err(refusal)?;
                continue;
            }
            let size = (display.rows, display.columns);
            markup::write(screen, line, row, size, self.step).map_err(|mistake| match mistake {
                Mistake::Syntax(why) => format!("line {number}: {why}"),
                Mistake::Refused(error) => refusal(error),
            })?;
        }
        Ok(())
    }

    fn cause(&self, error: FieldError, row: usize) -> String {
        let Painting { display, charset, .. } = self.painting;
        let (rows, columns) = (display.rows, display.columns);
        let replace = "--fit shows a stand-in";
        match error.problem() {
            Problem::NoSlot(it) if wears(self.painting) && self.style.store_glyphs.is_none() => {
                let store = "--store-glyphs draws it, replacing the display's stored glyphs";
                format!("{}; {store}, and {replace}", charset.refusal(it))
            }
            Problem::NoSlot(it) => format!("has {it:?}, and no glyph slot is left; {replace}"),
            Problem::Unshowable(it) => format!("{}; {replace}", charset.refusal(it)),
            _ if row >= rows => {
                format!("is below the last row; the display has {rows}; --fit leaves it out")
            }
            _ if self.style.markup => format!("is refused: {error}; --fit shows what it can"),
            _ => format!("is longer than the display's {columns} columns; --fit clips it"),
        }
    }
}
