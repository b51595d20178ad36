//! The font and the character tables in `support/font`, which every language's screen gets.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Eight rows, top first, with five pixels in the low bits.
pub type Rows = [u8; 8];

pub struct Font {
    pub glyphs: BTreeMap<char, Rows>,
    /// Characters that have the shape of another.
    pub look_alikes: BTreeMap<char, char>,
    /// What a base and a combining mark make.
    pub composed: BTreeMap<(char, char), char>,
    /// Transliterations into ASCII.
    pub plain: BTreeMap<char, String>,
    pub icons: Vec<(&'static str, char)>,
}

/// The most characters in a transliteration.
pub const LONGEST_PLAIN: usize = 4;

const DRAWINGS: [&str; 4] = [
    include_str!("../support/font/latin.txt"),
    include_str!("../support/font/greek.txt"),
    include_str!("../support/font/cyrillic.txt"),
    include_str!("../support/font/symbols.txt"),
];

/// The files are part of this crate, so a fault in one fails the build of the runtime.
pub static FONT: LazyLock<Font> = LazyLock::new(|| {
    let composed = entries(include_str!("../support/font/composed.txt")).map(|(mark, pair)| {
        let [base, whole] = pair.chars().collect::<Vec<_>>()[..] else {
            panic!("`{pair}` is not a base and a composed letter")
        };
        ((base, only(&mark)), whole)
    });
    let icons = lines(include_str!("../support/font/icons.txt"));
    Font {
        glyphs: table(DRAWINGS.into_iter().flat_map(drawings)),
        look_alikes: table(
            by_source(include_str!("../support/font/look_alikes.txt"))
                .map(|(source, target)| (source, only(&target))),
        ),
        composed: table(composed),
        plain: table(by_source(include_str!("../support/font/plain.txt"))),
        icons: icons.map(|tokens| (tokens[0], only(&spelled(tokens[1])))).collect(),
    }
});

fn table<K: Ord + Copy + std::fmt::Debug, V>(
    entries: impl Iterator<Item = (K, V)>,
) -> BTreeMap<K, V> {
    let mut table = BTreeMap::new();
    for (key, value) in entries {
        assert!(table.insert(key, value).is_none(), "the font lists {key:?} twice");
    }
    table
}

fn lines(file: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    let lines = file.lines().filter(|line| !line.starts_with("//") && !line.is_empty());
    lines.map(|line| line.split(' ').filter(|token| !token.is_empty()).collect())
}

fn spelled(token: &str) -> String {
    let code = token.strip_prefix("U+").and_then(|hex| u32::from_str_radix(hex, 16).ok());
    code.and_then(char::from_u32).map_or_else(|| token.replace('␣', " "), String::from)
}

fn only(text: &str) -> char {
    text.parse().unwrap_or_else(|_| panic!("`{text}` in the font is not one character"))
}

/// Each line's first token, with each of its others.
fn entries(file: &'static str) -> impl Iterator<Item = (String, String)> {
    lines(file).flat_map(|tokens| {
        let first = spelled(tokens[0]);
        tokens.into_iter().skip(1).map(move |token| (first.clone(), spelled(token)))
    })
}

fn by_source(file: &'static str) -> impl Iterator<Item = (char, String)> {
    entries(file).flat_map(|(target, sources)| {
        sources.chars().map(|source| (source, target.clone())).collect::<Vec<_>>()
    })
}

/// A block is a line of characters, and then a line for each of their eight rows.
fn drawings(file: &'static str) -> Vec<(char, Rows)> {
    let pixels = |art: &str| {
        assert!(art.len() == 5 && art.bytes().all(|it| b"#.".contains(&it)), "`{art}` is no row");
        art.bytes().fold(0, |bits, pixel| bits << 1 | u8::from(pixel == b'#'))
    };
    let lines: Vec<_> = lines(file).collect();
    let glyphs = lines.chunks(9).flat_map(|block| {
        block[0].iter().enumerate().map(move |(place, token)| {
            (only(&spelled(token)), std::array::from_fn(|row| pixels(block[row + 1][place])))
        })
    });
    glyphs.collect()
}
