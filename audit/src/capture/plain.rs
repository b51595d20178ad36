//! Hex without offsets: `FE 32`, `fe32`, `0xFE,0x32`, `[0xFE] [0x32]`, `\xfe\x32`.

/// A no-break space is `C2 A0` in UTF-8, and web pages are full of them.
fn is_separator(c: char) -> bool {
    c.is_ascii_whitespace() || ",;:-[]{}()<>\"'\u{C2}\u{A0}".contains(c)
}

pub fn without_comment(line: &str) -> &str {
    let end = [line.find('#'), line.find("//")].into_iter().flatten().min();
    &line[..end.unwrap_or(line.len())]
}

/// Whether `text` was meant as a listing: most of its words are bytes or numbers, or one has `0x`.
pub fn is_mostly_hex(text: &str) -> bool {
    let words: Vec<&str> = text
        .lines()
        .flat_map(|line| without_comment(line).split(is_separator))
        .filter(|word| !word.is_empty())
        .collect();
    let good = words.iter().filter(|word| read_word(word, &mut Vec::new()).is_ok()).count();
    let is_odd_run =
        |word: &&str| word.len() > 4 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    let has_letters = text.contains(|c: char| c.is_ascii_alphabetic());
    let numbers = words.iter().filter(|word| word.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    text.contains("0x")
        || (has_digits && 2 * numbers.count() > words.len())
        || text.contains("\\x")
        || (has_letters
            && (2 * good > words.len()
                || (good > 0 && words.len() == 2 && words[1].len() < 3)
                || words.iter().all(is_odd_run)))
}

#[derive(Default)]
pub struct Plain {
    word: String,
    in_comment: bool,
}

impl Plain {
    /// Reads a line, or a part of one that goes on.
    pub fn read(&mut self, text: &str, ends_line: bool, out: &mut Vec<u8>) -> Result<(), String> {
        const LONGEST_WORD: usize = 256;
        for c in text.chars().chain(ends_line.then_some('\n')) {
            let starts_comment = c == '#' || (c == '/' && self.word.ends_with('/'));
            if self.in_comment {
                self.in_comment = c != '\n';
            } else if is_separator(c) || starts_comment || c == '\\' {
                // Python writes bytes as b'..'.
                let is_prefix = self.word == "b" && "'\"".contains(c);
                if !is_prefix {
                    read_word(
                        if c == '/' { &self.word[..self.word.len() - 1] } else { &self.word },
                        out,
                    )?;
                }
                self.word.clear();
                self.word.extend((c == '\\').then_some(c));
                self.in_comment = starts_comment;
            } else {
                self.word.push(c);
                if self.word.len() == LONGEST_WORD + 2 && self.word.is_ascii() {
                    read_word(self.word.drain(..LONGEST_WORD).as_str(), out)?;
                } else if self.word.len() > 2 * LONGEST_WORD {
                    read_word(&self.word, out)?;
                }
            }
        }
        Ok(())
    }
}

fn read_word(word: &str, out: &mut Vec<u8>) -> Result<(), String> {
    let marked = ["0x", "0X", "\\x", "$"]
        .iter()
        .find_map(|mark| word.strip_prefix(mark))
        .or_else(|| word.strip_suffix(['h', 'H']));
    let digits = marked.unwrap_or(word);
    let shown = || {
        word.chars().take(24).collect::<String>().escape_debug().to_string().replace("\\\\", "\\")
    };
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        || (marked.is_some() && digits.is_empty())
    {
        return Err(format!("`{}` is not hex", shown()));
    }
    if word.starts_with('\\') && digits.len() != 2 {
        return Err(format!(
            "`{}` mixes escapes with plain characters; write every byte as \\xNN",
            shown()
        ));
    }
    if let Ok(byte @ 100..) = word.parse::<u8>()
        && word.len() == 3
    {
        return Err(format!(
            "`{word}` looks like decimal, but only hex is read; write it as {byte:02X}"
        ));
    }
    if digits.len() % 2 == 1 && !(marked.is_some() && digits.len() == 1) {
        return Err(format!(
            "`{}` has an odd number of digits; write each byte as two hex digits",
            shown()
        ));
    }
    out.extend(digits.as_bytes().chunks(2).map(value));
    Ok(())
}

/// The byte that one or two hex digits spell.
pub fn value(digits: &[u8]) -> u8 {
    digits
        .iter()
        .fold(0, |byte, &digit| byte << 4 | char::from(digit).to_digit(16).unwrap_or(0) as u8)
}
