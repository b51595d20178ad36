//! `show --markup`: reads a line as text and widgets between braces.

use std::str::FromStr;

use lcdwire::Align;
use lcdwire_codegen::font::FONT;
use lcdwire_codegen::words::{one_line, suggest};

/// Each widget's name, and what follows it.
const FORMS: [(&str, &str); 10] = [
    ("bar", "LEVEL [WIDTH]"),
    ("vbar", "LEVEL [HEIGHT]"),
    ("big", "DIGITS [HEIGHT]"),
    ("number", "VALUE DECIMALS [WIDTH]"),
    ("icon", "NAME"),
    ("glyph", "SLOT"),
    ("left", "[WIDTH] TEXT"),
    ("center", "[WIDTH] TEXT"),
    ("right", "[WIDTH] TEXT"),
    ("marquee", "[WIDTH] TEXT"),
];

/// With no size, a widget takes what is left.
pub type Size = Option<u8>;

pub enum Piece<'a> {
    Text(&'a str),
    Bar(f32, Size),
    VerticalBar(f32, Size),
    Big(&'a str, Size),
    Number { value: f64, decimals: u8, width: Size },
    Icon(char),
    Glyph(u8),
    Field(&'a str, Size, Align),
    Marquee(&'a str, Size),
}

pub fn help() -> String {
    let forms = FORMS.map(|(name, arguments)| format!("{{{name} {arguments}}}"));
    format!("Draw widgets: {}. Write {{{{ for a brace", forms.join(", "))
}

pub fn pieces(mut line: &str) -> Result<Vec<Piece<'_>>, String> {
    let mut pieces = Vec::new();
    while let Some((text, after)) = line.split_once('{') {
        if let Some(after) = after.strip_prefix('{') {
            pieces.push(Piece::Text(&line[..=text.len()]));
            line = after;
            continue;
        }
        let (tag, after) =
            after.split_once('}').ok_or("a `{` has no `}`; write `{{` for a brace")?;
        let widget = widget(tag).map_err(|why| one_line(&format!("in `{{{tag}}}`, {why}")))?;
        pieces.extend([Piece::Text(text), widget]);
        line = after;
    }
    pieces.push(Piece::Text(line));
    Ok(pieces)
}

fn widget(tag: &str) -> Result<Piece<'_>, String> {
    let (name, rest) = first_word(tag);
    let Some((_, form)) = FORMS.iter().find(|form| form.0 == name) else {
        let hint = suggest(name, FORMS.map(|form| form.0));
        return Err(format!("`{name}` is no widget (`{{{{` is a brace); {hint}"));
    };
    let words: Vec<_> = rest.split_ascii_whitespace().collect();
    let size_at = |place: usize| words.get(place).map(|word| size(word)).transpose();
    Ok(match (name, &words[..]) {
        ("bar", [value] | [value, _]) => Piece::Bar(level(value)?, size_at(1)?),
        ("vbar", [value] | [value, _]) => Piece::VerticalBar(level(value)?, size_at(1)?),
        ("big", [digits] | [digits, _]) => Piece::Big(digits, size_at(1)?),
        ("number", [value, decimals] | [value, decimals, _]) => Piece::Number {
            value: parse(value, "a number")?,
            decimals: match decimals.parse() {
                Ok(decimals @ 0..=9) => decimals,
                _ => return Err(format!("`{decimals}` is not a count of decimals from 0 to 9")),
            },
            width: size_at(2)?,
        },
        ("icon", [name]) => Piece::Icon(icon(name)?),
        ("glyph", [slot]) => Piece::Glyph(parse(slot, "a slot")?),
        ("left" | "center" | "right" | "marquee", _) => {
            let (text, width) = match first_word(rest) {
                (word, text) if word.len() < rest.len() && word.parse::<u64>().is_ok() => {
                    (text, Some(size(word)?))
                }
                _ => (rest, None),
            };
            match name {
                "left" => Piece::Field(text, width, Align::Left),
                "center" => Piece::Field(text, width, Align::Center),
                "right" => Piece::Field(text, width, Align::Right),
                _ => Piece::Marquee(text, width),
            }
        }
        _ => return Err(format!("the values do not match `{{{name} {form}}}`")),
    })
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(' ');
    text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim_start_matches(' ')))
}

fn parse<T: FromStr>(word: &str, what: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("`{word}` is not {what}"))
}

fn size(word: &str) -> Result<u8, String> {
    parse(word, "a size from 1 to 255").map(std::num::NonZeroU8::get)
}

fn level(word: &str) -> Result<f32, String> {
    let (digits, whole) = word.strip_suffix('%').map_or((word, 1.0), |digits| (digits, 100.0));
    let level = digits.parse::<f32>().ok().map(|part| part / whole);
    // A reading may overshoot, but a bare 85 is a percentage that lacks its sign.
    let level = level.filter(|it| it.is_finite() && (whole > 1.0 || *it <= 1.0));
    level.ok_or_else(|| format!("`{word}` is not a level such as 85% or 0.85"))
}

fn icon(name: &str) -> Result<char, String> {
    let icon = FONT.icons.iter().find(|icon| icon.0 == name).map(|icon| icon.1);
    let names = FONT.icons.iter().map(|icon| icon.0);
    icon.ok_or_else(|| format!("`{name}` is no icon; {}", suggest(name, names)))
}
