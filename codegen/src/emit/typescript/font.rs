//! The font's tables. Each is a string with an entry on each line, which is read at its first use.

use super::spelling::{object, paragraphs, string};
use crate::font::FONT;

const ENTRIES_ON_A_LINE: usize = 8;

pub fn tables() -> String {
    let glyphs = FONT.glyphs.iter().map(|(character, rows)| {
        let digits = rows.iter().filter_map(|&row| char::from_digit(row.into(), 32));
        [*character].into_iter().chain(digits).collect()
    });
    let look_alikes = FONT.look_alikes.iter().map(|(source, target)| format!("{source}{target}"));
    let composed = FONT.composed.iter().map(|((base, mark), whole)| format!("{base}{mark}{whole}"));
    let plain = FONT.plain.iter().map(|(source, ascii)| format!("{source}{ascii}"));
    let icons =
        FONT.icons.iter().map(|(name, icon)| format!("{name}: {}", string(&icon.to_string())));
    paragraphs([
        table("GLYPHS", "A character, and its eight rows as digits in base 32.", glyphs),
        table("LOOK_ALIKES", "A character, and the one whose shape it has.", look_alikes),
        table("COMPOSED", "A base, a combining mark, and what they make.", composed),
        table("PLAIN", "A character, and its transliteration into ASCII.", plain),
        format!("export const ICONS = {};\n", object(icons)),
    ])
}

fn table(name: &str, about: &str, entries: impl Iterator<Item = String>) -> String {
    let entries: Vec<String> = entries.map(|entry| string(&entry)).collect();
    let entries: Vec<&str> = entries.iter().map(|quoted| &quoted[1..quoted.len() - 1]).collect();
    let lines: Vec<String> =
        entries.chunks(ENTRIES_ON_A_LINE).map(|line| line.join("\\n")).collect();
    format!("/** {about} */\nexport const {name}: string = \"\\\n{}\";", lines.join("\\n\\\n"))
}
