//! The font's tables as bytes, which AVR can keep in flash, and the icons' names.

use std::collections::BTreeSet;

use super::super::code::Code;
use crate::font::{FONT, LONGEST_PLAIN};

fn code_of(character: char) -> u16 {
    u16::try_from(character).expect("the font's characters have 16 bits")
}

fn key(character: char) -> [u8; 2] {
    code_of(character).to_be_bytes()
}

pub fn table(code: &mut Code, name: &str, bytes: &[u8], per_line: usize) {
    code.line(format!("static const uint8_t {name}[] LCDWIRE_RT_TABLE = {{"));
    for line in bytes.chunks(per_line) {
        code.line(Vec::from_iter(line.iter().map(|byte| format!("0x{byte:02X},"))).join(" "));
    }
    code.lines(["};", ""]);
}

/// Groups the sorted values. `joins` is given a group's character, its count and the next character.
fn grouped(
    values: impl IntoIterator<Item = (char, Vec<u8>)>,
    joins: fn(u16, u8, u16) -> bool,
) -> Vec<u8> {
    let mut groups: Vec<(char, u8, Vec<u8>)> = Vec::new();
    for (character, value) in values {
        match groups.last_mut() {
            Some((first, count, all))
                if *count < u8::MAX && joins(code_of(*first), *count, code_of(character)) =>
            {
                *count += 1;
                all.extend(value);
            }
            _ => groups.push((character, 1, value)),
        }
    }
    let spelled =
        groups.iter().flat_map(|(first, count, all)| [&[*count][..], &key(*first), all].concat());
    spelled.chain([0]).collect()
}

fn runs(values: impl IntoIterator<Item = (char, Vec<u8>)>) -> Vec<u8> {
    grouped(values, |first, count, next| next - first == u16::from(count))
}

pub fn tables() -> String {
    let mut code = Code::default();
    code.doc([
        "Private. A table is some groups, and then a 0. A group is a count, a character (high byte \
        first), and that many values: one for that character, and one for each that follows it.",
    ]);
    code.lines(["", "/* Five columns of pixels, each with its top in bit 7. */"]);
    let glyphs = FONT.glyphs.iter().map(|(&character, rows)| {
        let column = |x: u8| rows.iter().fold(0, |pixels, row| pixels << 1 | row >> (4 - x) & 1);
        (character, (0..5).map(column).collect())
    });
    table(&mut code, "font_glyphs", &runs(glyphs), 16);
    let twins = FONT.look_alikes.iter().map(|(&from, &to)| (from, key(to).into()));
    table(&mut code, "look_alikes", &runs(twins), 16);
    for (name, len) in [("short_plain", 1), ("long_plain", LONGEST_PLAIN)] {
        let own = FONT.plain.iter().filter(|(_, ascii)| (ascii.len() == 1) == (len == 1));
        let padded = |ascii: &str| ascii.bytes().chain([0; LONGEST_PLAIN]).take(len).collect();
        table(&mut code, name, &runs(own.map(|(&from, ascii)| (from, padded(ascii)))), 16);
    }
    code.line("/* Here all of a group's values are for one mark: a base, and the letter that they make. */");
    let pairs = FONT
        .composed
        .iter()
        .map(|(&(base, mark), &whole)| (mark, [key(base), key(whole)].concat()));
    let by_mark = grouped(BTreeSet::from_iter(pairs), |mark, _, next| mark == next);
    table(&mut code, "composed", &by_mark, 16);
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
