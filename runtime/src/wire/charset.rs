/// Which bytes show which characters.
#[derive(Debug)]
pub struct Charset {
    /// First character, last character and first byte. The first match wins in both directions.
    runs: &'static [(char, char, u8)],
    /// The characters that take more than one byte.
    escapes: &'static [(char, &'static [u8])],
    /// A bit for each byte that is a character by itself.
    plain: [u32; 8],
}

impl Charset {
    pub const fn new(
        runs: &'static [(char, char, u8)],
        escapes: &'static [(char, &'static [u8])],
    ) -> Self {
        let mut plain = [0; 8];
        let mut rest = runs;
        while let [(first, last, byte), later @ ..] = rest {
            let mut code = *byte as u32;
            while code <= *byte as u32 + (*last as u32 - *first as u32) {
                plain[(code / 32 % 8) as usize] |= 1 << (code % 32);
                code += 1;
            }
            rest = later;
        }
        Self { runs, escapes, plain }
    }

    /// The byte of a character that takes one.
    #[inline]
    pub const fn byte_for(&self, character: char) -> Option<u8> {
        let mut rest = self.runs;
        while let [(first, last, byte), later @ ..] = rest {
            if *first <= character && character <= *last {
                return Some(byte.wrapping_add((character as u32 - *first as u32) as u8));
            }
            rest = later;
        }
        None
    }

    /// The bytes of a character that takes several.
    #[inline]
    pub const fn escape_for(&self, character: char) -> Option<&'static [u8]> {
        let mut rest = self.escapes;
        while let [(escaped, bytes), later @ ..] = rest {
            if *escaped == character {
                return Some(bytes);
            }
            rest = later;
        }
        None
    }

    pub(crate) fn escape_index(&self, character: char) -> Option<usize> {
        let bytes = self.escape_for(character)?;
        self.escapes.iter().position(|entry| entry.1 == bytes)
    }

    pub(crate) fn escape_at(&self, index: usize) -> Option<&'static [u8]> {
        self.escapes.get(index).map(|entry| entry.1)
    }

    /// Takes the first character off `bytes`.
    pub(crate) fn take(&self, bytes: &mut &[u8]) -> Option<char> {
        let first_byte = *bytes.first()?;
        let plain = self.runs.iter().find_map(|&(first, last, byte)| {
            char::from_u32(first as u32 + u32::from(first_byte.checked_sub(byte)?))
                .filter(|&character| character <= last)
        });
        let escaped = || {
            self.escapes
                .iter()
                .find(|entry| bytes.starts_with(entry.1))
                .map(|entry| (entry.0, entry.1.len()))
        };
        let (character, width) = plain.map(|character| (character, 1)).or_else(escaped)?;
        bytes.split_off(..width).map(|_| character)
    }

    /// How many of the first `max` bytes are whole characters, and whether more bytes could add one.
    #[inline]
    pub(crate) fn measure(&self, bytes: &[u8], max: usize) -> (usize, bool) {
        let mut len = 0;
        while len < max {
            let Some(rest @ &[byte, ..]) = bytes.get(len..) else { return (len, true) };
            if self.plain[usize::from(byte / 32)] >> (byte % 32) & 1 == 1 {
                len += 1;
                continue;
            }
            let mut fitting =
                self.escapes.iter().map(|entry| entry.1).filter(|code| len + code.len() <= max);
            match fitting.find(|code| code.iter().zip(rest).all(|(ours, theirs)| ours == theirs)) {
                Some(code) if code.len() <= rest.len() => len += code.len(),
                begun => return (len, begun.is_some()),
            }
        }
        (len, false)
    }
}
