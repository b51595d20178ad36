//! Looks characters up in the tables that are made from `codegen/support/font`.

use super::Glyph;

include!(concat!(env!("OUT_DIR"), "/font.rs"));

fn find<K: Ord + Copy, V>(table: &'static [(K, V)], key: K) -> Option<&'static V> {
    Some(&table.get(table.binary_search_by_key(&key, |entry| entry.0).ok()?)?.1)
}

fn code(character: char) -> Option<u16> {
    character.try_into().ok()
}

/// The character whose shape this one has, which may be itself.
pub fn folded(character: char) -> char {
    let twin = code(character).and_then(|code| find(LOOK_ALIKES, code));
    twin.and_then(|&twin| char::from_u32(twin.into())).unwrap_or(character)
}

pub fn glyph(character: char) -> Option<Glyph> {
    let columns = find(GLYPHS, code(folded(character))?)?;
    let row = |row| columns.iter().fold(0, |pixels, column| pixels << 1 | column >> (7 - row) & 1);
    Some(Glyph(core::array::from_fn(row)))
}

/// A transliteration into ASCII, or `?`. It is empty for a mark that composes with nothing.
pub fn plain(character: char) -> impl Iterator<Item = char> {
    let listed = |character| find(PLAIN, code(character)?);
    let ascii = match (listed(character), folded(character)) {
        (Some(ascii), _) => *ascii,
        (_, twin @ ' '..='~') => [twin as u8, 0, 0, 0],
        (_, '\r' | '\n') => *b" \0\0\0",
        _ if is_mark(character) => [0; 4],
        (_, twin) => listed(twin).copied().unwrap_or(*b"?\0\0\0"),
    };
    ascii.into_iter().take_while(|&byte| byte != 0).map(char::from)
}

pub fn is_mark(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}')
}

/// Soft hyphens, joiners, direction marks, variation selectors and the byte-order mark.
fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0xAD | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x2069 | 0xFE00..=0xFE0F | 0xFEFF
    )
}

/// A text's characters, with accents composed and invisible ones left out.
#[derive(Clone)]
pub struct Characters<'a> {
    rest: core::str::Chars<'a>,
    previous: char,
}

impl<'a> Characters<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { rest: text.chars(), previous: ' ' }
    }

    pub fn rest(&self) -> &'a str {
        self.rest.as_str()
    }
}

impl Iterator for Characters<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        let compose =
            |base, mark| char::from_u32((*find(COMPOSED, (code(base)?, code(mark)?))?).into());
        let mut character = self.rest.find(|&character| !is_invisible(character))?;
        while let Some(mark) = self.rest.clone().next().filter(|&next| is_mark(next))
            && let Some(whole) = compose(character, mark)
        {
            character = whole;
            self.rest.next();
        }
        let is_greek = |it| matches!(it, '\u{370}'..='\u{3FF}');
        let is_in_word = is_greek(self.previous) || self.rest.clone().next().is_some_and(is_greek);
        self.previous = character;
        // Transliterated as a letter, the omega in 10Ω would read as a zero.
        Some(if character == '\u{3A9}' && !is_in_word { '\u{2126}' } else { character })
    }
}
