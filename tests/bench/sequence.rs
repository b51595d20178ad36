//! Draws the screens of `tests/data/screens`.
//!
//! A form feed parts the screens. After a row's text and a tab may come a widget, with tabs between
//! its words: `bar WIDTH PIXELS` or `marquee WIDTH STEP TEXT`.

use std::error::Error;

use lcdwire::Level;
use lcdwire_host::paint::RichScreen;

pub fn draw(screen: &mut RichScreen, text: &str) -> Result<(), Box<dyn Error>> {
    screen.clear();
    for (row, line) in (0..).zip(text.lines()) {
        let words: Vec<_> = line.split('\t').collect();
        screen.at(row, 0)?.print(words[0])?;
        match words[1..] {
            [] => continue,
            ["bar", width, pixels] => {
                let width: u8 = width.parse()?;
                screen.bar(Level::ratio(pixels.parse()?, 5 * u32::from(width)), width)?
            }
            ["marquee", width, step, text] => {
                screen.marquee(text, width.parse()?, step.parse()?)?
            }
            _ => return Err(format!("no such widget: {line}").into()),
        };
    }
    Ok(())
}
