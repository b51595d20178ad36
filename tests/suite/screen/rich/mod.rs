//! The rich screen, read back from the emulator's pixels.

mod font;
mod settings;
mod slots;
mod tank_monitor;
mod text;
mod vectors;
mod widgets;

use lcdwire::{Line, Link, Uart};
use lcdwire_codegen::font::FONT;
use lcdwire_emulator::{Delay, Emulator, State};
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint::{self, RichScreen};
use lcdwire_tests::root;

/// A model's screen, with its driver on an emulator.
struct Bench {
    screen: RichScreen,
    lcd: Driver<Link<Uart<lcdwire_emulator::Uart, Delay>>>,
    emulator: Emulator,
}

impl Bench {
    /// `name` is a built-in model or an example.
    fn with(name: &str, configure: impl FnOnce(RichScreen) -> RichScreen) -> Self {
        let example = root().join(format!("spec/examples/{name}.yaml"));
        let origin = if example.exists() { example.to_str().unwrap() } else { name };
        let model = Interpreted::keep(lcdwire_codegen::load(origin).unwrap());
        let emulator = Emulator::new(origin).unwrap();
        let (uart, delay) = emulator.connect();
        let address = model.0.address.as_ref().map_or(0, |address| address.default as u32);
        let link = Link::new(uart, delay, Line::new(model.0.line.baud));
        let screen = configure(paint::screen(model).unwrap().rich());
        Self { screen, lcd: Driver::with(model, link, address), emulator }
    }

    fn strict(name: &str) -> Self {
        Self::with(name, |screen| screen)
    }

    fn forgiving(name: &str) -> Self {
        Self::with(name, RichScreen::forgiving)
    }

    fn flush(&mut self) -> State {
        self.screen.flush(&mut self.lcd).unwrap();
        assert_eq!(self.emulator.faults(), []);
        self.emulator.displays()[0].state()
    }

    fn rows(&mut self) -> Vec<String> {
        read(&self.flush())
    }

    /// The top row, when the screen holds `text` alone.
    fn show(&mut self, text: &str) -> String {
        self.screen.clear();
        self.screen.print(text).unwrap();
        self.rows().remove(0)
    }
}

/// The rows without their trailing spaces. A glyph is the font's character with its pixels, or `¤`.
fn read(state: &State) -> Vec<String> {
    let character = |cell: char| {
        if cell >= ' ' {
            return cell;
        }
        let rows = &state.glyphs[&(cell as u8)];
        FONT.glyphs.iter().find(|glyph| glyph.1 == &rows[..]).map_or('¤', |glyph| *glyph.0)
    };
    let row = |row: &String| String::from_iter(row.chars().map(character)).trim_end().to_owned();
    state.rows.iter().map(row).collect()
}
