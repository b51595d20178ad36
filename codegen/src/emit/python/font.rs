//! The font's tables, as `support/python/_support/screen/font_tables.pyi` describes them.

use super::source::{Source, string};
use crate::font::{FONT, LONGEST_PLAIN};

const RECORDS_IN_A_LINE: usize = 4;

pub fn text() -> String {
    let mut out = Source::default();
    out.doc("The font and its character tables. Each string holds records of one length.");
    out.line("");
    out.line("from typing import Literal, TypeAlias");
    out.line("");
    let names: Vec<_> = FONT.icons.iter().map(|icon| string(icon.0)).collect();
    out.list("Icon: TypeAlias = Literal[", &names, "]");

    let glyphs = FONT.glyphs.iter().map(|(&character, rows)| {
        [character].into_iter().chain(rows.iter().map(|row| char::from(b'0' + row))).collect()
    });
    table(&mut out, "GLYPHS", glyphs);
    let look_alikes = FONT.look_alikes.iter().map(|(from, to)| format!("{from}{to}"));
    table(&mut out, "LOOK_ALIKES", look_alikes);
    let composed = FONT.composed.iter().map(|((base, mark), whole)| format!("{base}{mark}{whole}"));
    table(&mut out, "COMPOSED", composed);
    let plain = FONT.plain.iter().map(|(from, to)| format!("{from}{to:\0<LONGEST_PLAIN$}"));
    table(&mut out, "PLAIN", plain);

    let icons = FONT.icons.iter();
    let icons = icons.map(|(name, icon)| format!("{}: {}", string(name), ascii(&icon.to_string())));
    out.list("ICONS = {", &icons.collect::<Vec<_>>(), "}");
    out.text
}

fn table(out: &mut Source, name: &str, records: impl Iterator<Item = String>) {
    out.line(format!("{name} = ("));
    out.indented(|out| {
        let records: Vec<_> = records.collect();
        records.chunks(RECORDS_IN_A_LINE).for_each(|line| out.line(ascii(&line.concat())));
    });
    out.line(")");
}

/// A literal with no look-alike or combining character for an editor to change.
fn ascii(text: &str) -> String {
    let spell = |c: char| match u32::from(c) {
        ..0x80 => c.into(),
        code @ ..0x1_0000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    };
    string(text).chars().map(spell).collect()
}
