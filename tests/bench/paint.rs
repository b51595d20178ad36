//! `paint SPEC SEQUENCE` prints a line of hex for a blank screen, then one for each screen's update.
//! Commas part the frames on a line.

mod sequence;

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use lcdwire::Line;
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint;
use lcdwire_tests::scripted::Script;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, spec, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: paint SPEC SEQUENCE".into());
    };
    let models = lcdwire_codegen::load_path(spec.as_ref(), |_| {})?;
    let model = Interpreted::keep(models.into_iter().next().ok_or("the spec has no model")?);
    let address = model.0.address.as_ref().map_or(0, |it| it.broadcast.unwrap_or(it.default));
    let script = Script::new(&[]);
    let mut lcd = Driver::with(model, script.link(Line::new(9600)), address as u32);
    // Some models keep glyphs in memory that wears out, and draw bars only within a budget.
    let mut screen = paint::screen(model)?.rich().store_glyphs(16);
    for text in [""].into_iter().chain(fs::read_to_string(path)?.split('\x0C')) {
        sequence::draw(&mut screen, text)?;
        screen.flush(&mut lcd)?;
        writeln!(io::stdout(), "{}", script.sent().join(","))?;
        script.0.borrow_mut().events.clear();
    }
    Ok(())
}
