//! An Arduino sketch that greets a display and counts seconds on it.

use minijinja::context;

use super::code::Code;
use super::names::Names;
use super::render;
use crate::Error;
use crate::words::one_line;

pub fn file(names: &Names) -> Result<String, Error> {
    let (model, painting) = (names.model, names.model.painting().ok());
    let greeting = painting.as_ref().filter(|it| it.display.rows > 1).and_then(|painting| {
        let can_show = |text: &&str| {
            text.len() <= painting.display.columns
                && text.chars().all(|it| painting.charset.encode(it).is_some())
        };
        ["Hello", "HELLO", "HI"].into_iter().find(can_show)
    });
    let context = context! {
        class => names.class,
        baud => model.line.baud,
        format => model.line.format,
        greeting,
        row => painting.map(|it| if it.display.rows > 1 { "1" } else { "0" }),
    };
    let mut code = Code::default();
    code.doc([
        &one_line(&model.title),
        "For a display with the factory's settings on Serial. Where Serial is a USB port, use \
        Serial1 in its place.",
    ]);
    code.gap();
    code.verbatim(&render(include_str!("../../../support/c/templates/sketch.ino.jinja"), context)?);
    Ok(code.finish())
}
