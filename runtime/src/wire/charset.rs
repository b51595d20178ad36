use super::FAVOURS_SPEED;

/// Which bytes show which characters.
#[derive(Debug)]
pub struct Charset {
    /// First character, last character and first byte. The first match wins in both directions.
    runs: &'static [(char, char, u8)],
    /// The characters that take more than one byte.
    escapes: &'static [(char, &'static [u8])],
    /// A bit for each byte that is a character by itself.
    plain: [u32; 8],
    /// The longest stretch of ASCII that is sent as it is: its first byte, and how many it has.
    verbatim: (u8, u8),
    is_sent_as_is: [bool; if FAVOURS_SPEED { 256 } else { 0 }],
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
        let mut charset =
            Self { runs, escapes, plain, verbatim: (0, 0), is_sent_as_is: [false; _] };
        let (mut byte, mut count) = (0, 0);
        while FAVOURS_SPEED && byte < 0x80 {
            count = if matches!(charset.byte_for(byte as char), Some(sent) if sent == byte) {
                count + 1
            } else {
                0
            };
            charset.is_sent_as_is[byte as usize] = count > 0;
            byte += 1;
            if count > charset.verbatim.1 {
                charset.verbatim = (byte - count, count);
            }
        }
        charset
    }

    /// Puts as much of `text` as fits over the start of `out`, and counts the bytes of all of it.
    #[inline(always)]
    pub(crate) const fn encode<const N: usize>(
        &self,
        text: &str,
        out: &mut [u8; N],
    ) -> Result<usize, char> {
        let bytes = text.as_bytes();
        if FAVOURS_SPEED && N <= 8 && bytes.len() <= N {
            // So few bytes stay in a register.
            let (mut short, mut at, mut is_plain) = (*out, 0, true);
            while at < N {
                if at < bytes.len() {
                    (short[at], is_plain) =
                        (bytes[at], is_plain & self.is_sent_as_is[bytes[at] as usize]);
                }
                at += 1;
            }
            if is_plain {
                *out = short;
                return Ok(bytes.len());
            }
        } else if FAVOURS_SPEED && bytes.len() <= N && self.is_verbatim(bytes) {
            out.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
            return Ok(bytes.len());
        }
        if !FAVOURS_SPEED {
            return self.transcode(text, out);
        }
        // A copy keeps `out` in registers on the paths above.
        let mut spelled = *out;
        let len = self.transcode(text, &mut spelled);
        *out = spelled;
        len
    }

    /// It has no early exit, so that the compiler can test many bytes at once.
    #[inline(always)]
    const fn is_verbatim(&self, bytes: &[u8]) -> bool {
        let (mut at, mut furthest) = (0, 0);
        while at < bytes.len() {
            let offset = bytes[at].wrapping_sub(self.verbatim.0);
            furthest = if offset > furthest { offset } else { furthest };
            at += 1;
        }
        furthest < self.verbatim.1
    }

    #[inline]
    const fn transcode(&self, text: &str, out: &mut [u8]) -> Result<usize, char> {
        let (mut rest, mut len) = (text.as_bytes(), 0usize);
        while let Some((character, later)) = first_char(rest) {
            let mut code = match (&self.byte_for(character), self.escape_for(character)) {
                (Some(byte), _) => &[*byte],
                (_, Some(escape)) => escape,
                _ => return Err(character),
            };
            while let [byte, more @ ..] = code {
                if len < out.len() {
                    out[len] = *byte;
                }
                (len, code) = (len.saturating_add(1), more);
            }
            rest = later;
        }
        Ok(len)
    }

    /// The byte of a character that takes one.
    #[inline(always)]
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
    #[inline(always)]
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

    /// The place of the first escape that has this character's bytes.
    #[inline(always)]
    pub(crate) const fn escape_index(&self, character: char) -> Option<usize> {
        let Some(bytes) = self.escape_for(character) else { return None };
        let mut index = 0;
        while index < self.escapes.len() && !is_same(self.escapes[index].1, bytes) {
            index += 1;
        }
        Some(index)
    }

    #[inline(always)]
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
        if FAVOURS_SPEED && bytes.len() <= max && self.is_verbatim(bytes) {
            return (bytes.len(), bytes.len() < max);
        }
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

/// `==` for `const fn`.
const fn is_same(mut one: &[u8], mut other: &[u8]) -> bool {
    while let ([first, rest @ ..], [second, others @ ..]) = (one, other)
        && *first == *second
    {
        (one, other) = (rest, others);
    }
    one.is_empty() && other.is_empty()
}

/// `str::chars` for `const fn`.
#[inline]
const fn first_char(utf8: &[u8]) -> Option<(char, &[u8])> {
    let (mut code, mut rest) = match utf8 {
        [] => return None,
        [byte @ ..0x80, rest @ ..] => return Some((*byte as char, rest)),
        [byte, rest @ ..] => (*byte as u32 & 0xFF >> byte.leading_ones(), rest),
    };
    while let [byte @ 0x80..0xC0, later @ ..] = rest {
        (code, rest) = (code << 6 | (*byte as u32 & 0x3F), later);
    }
    match char::from_u32(code) {
        Some(character) => Some((character, rest)),
        None => None,
    }
}
