//! The font's tables, and the runtime's copy of them.

use std::collections::BTreeSet;

use lcdwire_codegen::font::{FONT, LONGEST_PLAIN};

use super::Bench;

fn folded(character: char) -> char {
    FONT.look_alikes.get(&character).copied().unwrap_or(character)
}

#[test]
fn it_covers_the_alphabets_and_every_letter_is_distinct() {
    let greek = ('Α'..='Ω').chain('ά'..='ώ').filter(|&letter| letter != '\u{3A2}');
    let letters = ('\u{A0}'..='\u{17F}').chain(greek).chain('\u{400}'..='\u{45F}');
    for character in letters.chain("€←↑→↓°µΩ‰±".chars()).filter(|&it| it != '\u{AD}')
    {
        let shape = folded(character);
        assert!(shape.is_ascii() || FONT.glyphs.contains_key(&shape), "{character:?} is missing");
    }
    assert_eq!(BTreeSet::from_iter(FONT.glyphs.values()).len(), FONT.glyphs.len());
}

#[test]
fn a_transliteration_is_short_ascii_and_never_a_bare_digit() {
    assert!(FONT.glyphs.keys().all(|character| FONT.plain.contains_key(character)));
    for (character, plain) in &FONT.plain {
        assert!((1..=LONGEST_PLAIN).contains(&plain.len()) && plain.is_ascii(), "{character:?}");
        assert!(!plain.starts_with(|it: char| it.is_ascii_digit()), "{character:?} is {plain}");
    }
    assert!(FONT.icons.iter().all(|icon| FONT.plain[&icon.1].len() == 1));
}

#[test]
fn composing_agrees_with_unicode() {
    let pairs = FONT.composed.iter().map(|(&(base, mark), whole)| format!("{base}{mark}{whole}\n"));
    let script = "import sys, unicodedata
lines = sys.stdin.buffer.read().decode().splitlines()
print(sum(unicodedata.normalize('NFC', line[:2]) == line[2] for line in lines))";
    let mut python = std::process::Command::new("python3");
    let ran = lcdwire_tests::run(python.args(["-c", script]), String::from_iter(pairs).as_bytes());
    assert_eq!(ran.success().trim(), FONT.composed.len().to_string());
}

#[test]
fn every_glyph_reaches_the_display_as_it_was_drawn() {
    let mut bench = Bench::strict("lcdrs2");
    let rom = lcdwire_codegen::load("lcdrs2").unwrap().charsets.remove(0);
    let drawn: Vec<char> =
        FONT.glyphs.keys().copied().filter(|&it| rom.encode(it).is_none()).collect();
    assert!(drawn.len() > 400);
    for text in drawn.chunks(8).map(String::from_iter) {
        assert_eq!(bench.show(&text), text);
    }
}
