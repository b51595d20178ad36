//! The font's tables as records of bytes, which AVR can keep in flash, and the icons' names.

use super::super::code::Code;
use crate::font::{FONT, LONGEST_PLAIN};

const FIRST_MARK: u16 = 0x300;

fn code_of(character: char) -> u16 {
    u16::try_from(character).expect("the font's characters have 16 bits")
}

fn key(character: char) -> [u8; 2] {
    code_of(character).to_be_bytes()
}

pub fn table(code: &mut Code, name: &str, records: impl IntoIterator<Item = Vec<u8>>) {
    let records = Vec::from_iter(records);
    let size = records[0].len();
    code.line(format!("static const uint8_t {name}[][{size}] LCDWIRE_RT_TABLE = {{"));
    for line in records.chunks(95 / (5 * size + 2)) {
        let spell = |record: &Vec<u8>| {
            format!(
                "{{{}}},",
                Vec::from_iter(record.iter().map(|it| format!("0x{it:02X}"))).join(",")
            )
        };
        code.verbatim(&format!("    {}", String::from_iter(line.iter().map(spell))));
    }
    code.lines(["};", ""]);
}

pub fn tables() -> String {
    let mut code = Code::default();
    code.lines(["/* Private: each record starts with a character, high byte first. */", ""]);
    code.line("/* Five columns of pixels, each with its top in bit 7. */");
    let glyphs = FONT.glyphs.iter().map(|(&character, rows)| {
        let column = |x: u8| rows.iter().fold(0, |pixels, row| pixels << 1 | row >> (4 - x) & 1);
        key(character).into_iter().chain((0..5).map(column)).collect()
    });
    table(&mut code, "font_glyphs", glyphs);
    let twins = FONT.look_alikes.iter().map(|(&from, &to)| [key(from), key(to)].concat());
    table(&mut code, "look_alikes", twins);
    code.line("/* A mark, counted from U+0300, and the letter that it makes. */");
    let composed = FONT.composed.iter().map(|(&(base, mark), &whole)| {
        [&key(base)[..], &[(code_of(mark) - FIRST_MARK) as u8], &key(whole)].concat()
    });
    table(&mut code, "composed", composed);
    for (name, len) in [("short_plain", 1), ("long_plain", LONGEST_PLAIN)] {
        let own = FONT.plain.iter().filter(|(_, ascii)| (ascii.len() == 1) == (len == 1));
        let records = own.map(|(&character, ascii)| {
            key(character)
                .into_iter()
                .chain(ascii.bytes().chain([0; LONGEST_PLAIN]).take(len))
                .collect()
        });
        table(&mut code, name, records);
    }
    code.finish()
}

pub fn icons() -> String {
    let mut code = Code::default();
    code.lines(["#ifndef LCDWIRE_RT_ICONS_H", "#define LCDWIRE_RT_ICONS_H", ""]);
    code.doc(["The symbols that a screen can show by name. Each is its character's code point."]);
    code.line("typedef enum {");
    code.lines(FONT.icons.iter().map(|&(name, character)| {
        format!("LCDWIRE_ICON_{} = 0x{:04X},", name.to_uppercase(), code_of(character))
    }));
    code.lines(["} lcdwire_icon;", "", "#endif"]);
    code.finish()
}
