//! `show --markup`: widgets between braces.

use std::str::FromStr;

use lcdwire::{Align, FieldError};
use lcdwire_codegen::font::FONT;
use lcdwire_host::paint::RichScreen;

pub const FORMS: &str = "{bar LEVEL [WIDTH]}, {vbar LEVEL [HEIGHT]}, {big DIGITS [HEIGHT]}, \
    {number VALUE DECIMALS [WIDTH]}, {glyph SLOT}, {icon NAME}, {left|center|right|marquee WIDTH TEXT}, \
    and {{ for a brace";

pub enum Mistake {
    Syntax(String),
    Refused(FieldError),
}

impl From<FieldError> for Mistake {
    fn from(error: FieldError) -> Self {
        Self::Refused(error)
    }
}

pub fn write(
    screen: &mut RichScreen,
    line: &str,
    row: u8,
    (rows, columns): (usize, usize),
    step: u32,
) -> Result<(), Mistake> {
    let byte = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
    // An indent is skipped, so that a tall widget from a line above stays whole.
    let mut rest = line.trim_start_matches(' ');
    if !rest.is_empty() {
        screen.at(row, byte(line.len() - rest.len()))?;
    }
    while let Some((text, after)) = rest.split_once('{') {
        screen.print(text)?;
        if let Some(after) = after.strip_prefix('{') {
            screen.print("{")?;
            rest = after;
            continue;
        }
        let unclosed = || Mistake::Syntax("a `{` has no `}`; write `{{` for a brace".into());
        let (tag, after) = after.split_once('}').ok_or_else(unclosed)?;
        widget(screen, tag, (byte(rows).saturating_sub(row).max(1), byte(columns)), step)?;
        rest = after;
    }
    screen.print(rest)?;
    Ok(())
}

fn widget(screen: &mut RichScreen, tag: &str, room: (u8, u8), step: u32) -> Result<(), Mistake> {
    let (rows, columns) = room;
    let height = |size: &[&str]| size.first().map_or(Ok(rows), |word| parse(word, "a height"));
    match tag.split_whitespace().collect::<Vec<_>>()[..] {
        ["bar", value, ref size @ ..] if size.len() < 2 => {
            let value = level(value)?;
            across(size, columns, |width| screen.bar(value, width).map(drop))?;
        }
        ["vbar", value, ref size @ ..] if size.len() < 2 => {
            screen.vertical_bar(level(value)?, height(size)?)?;
        }
        ["big", digits, ref size @ ..] if size.len() < 2 => {
            screen.big_digits(digits, height(size)?)?;
        }
        ["number", value, decimals, ref size @ ..] if size.len() < 2 => {
            let value = parse(value, "a number")?;
            let decimals = parse(decimals, "a count of decimals")?;
            across(size, columns, |width| screen.number(value, decimals, width).map(drop))?;
        }
        ["icon", name] => {
            let Some((_, icon)) = FONT.icons.iter().find(|it| it.0.eq_ignore_ascii_case(name))
            else {
                let names: Vec<_> = FONT.icons.iter().map(|it| it.0.to_lowercase()).collect();
                return Err(Mistake::Syntax(format!(
                    "`{name}` is no icon; use {}",
                    names.join(", ")
                )));
            };
            if screen.print(&icon.to_string()).is_err() {
                screen.print(FONT.plain.get(icon).map_or("?", String::as_str))?;
            }
        }
        ["glyph", slot] => {
            screen.glyph(parse(slot, "a slot")?)?;
        }
        [name @ ("left" | "center" | "right" | "marquee"), width, ..] => {
            let text = tag.split_once(width).map_or("", |(_, text)| text.trim_start());
            let width = parse(width, "a width")?;
            match name {
                "left" => screen.field(text, width, Align::Left),
                "center" => screen.field(text, width, Align::Center),
                "right" => screen.field(text, width, Align::Right),
                _ => screen.marquee(text, width, step),
            }?;
        }
        _ => return Err(Mistake::Syntax(format!("`{{{tag}}}` is no widget; use {FORMS}"))),
    }
    Ok(())
}

/// Draws at the width given, or else at the greatest that the row has left.
fn across(
    size: &[&str],
    columns: u8,
    mut draw: impl FnMut(u8) -> Result<(), FieldError>,
) -> Result<(), Mistake> {
    match size.first() {
        Some(width) => Ok(draw(parse(width, "a width")?)?),
        None if (2..=columns).rev().any(|width| draw(width).is_ok()) => Ok(()),
        None => Ok(draw(1)?),
    }
}

fn parse<T: FromStr>(word: &str, what: &str) -> Result<T, Mistake> {
    word.parse().map_err(|_| Mistake::Syntax(format!("`{word}` is not {what}")))
}

fn level(word: &str) -> Result<f32, Mistake> {
    let (digits, whole) = word.strip_suffix('%').map_or((word, 1.0), |digits| (digits, 100.0));
    let level = digits.parse::<f32>().ok().map(|part| part / whole);
    // A reading may overshoot, but a bare 85 is a percentage that lacks its sign.
    let level = level.filter(|it| it.is_finite() && (whole > 1.0 || *it <= 1.0));
    level.ok_or_else(|| Mistake::Syntax(format!("`{word}` is not a level such as 85% or 0.85")))
}
