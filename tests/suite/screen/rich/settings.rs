//! One program sets the backlight, the brightness and the cursor of every model.

use lcdwire::{Cursor, Level, lcdrs2};
use lcdwire_emulator::Backlight;
use lcdwire_tests::scripted::Script;

use super::Bench;

#[test]
fn each_model_does_what_it_can() {
    for (model, has_switch, levels, has_cursor) in [
        ("sc2004pro", true, None, true),
        ("lcdrs2", true, None, true),
        ("sc1602mbs", true, None, false),
        ("sc4dlitea", false, None, false),
        ("newhaven", false, Some([1, 5, 8]), true),
        ("matrix_orbital", true, Some([0, 128, 255]), true),
        ("crystalfontz", true, Some([0, 50, 100]), false),
    ] {
        let mut bench = Bench::strict(model);
        for (index, percent) in [0, 50, 100].into_iter().enumerate() {
            bench.screen.backlight(true).brightness(Level::percent(percent));
            assert_eq!(bench.flush().brightness, levels.map(|levels| levels[index]), "{model}");
        }
        bench.screen.backlight(false).brightness(0.5);
        assert_eq!(bench.flush().backlight == Backlight::Off, has_switch, "{model}");
        bench.screen.backlight(true);
        let state = bench.flush();
        assert_eq!((state.backlight, state.brightness), (Backlight::On, levels.map(|it| it[1])));

        for style in [Cursor::Blink, Cursor::Underline, Cursor::Blink, Cursor::Off] {
            bench.screen.at(0, 1).unwrap().cursor(style).print("123").unwrap();
            let cursor = bench.flush().cursor;
            let wanted = [Cursor::Underline, Cursor::Blink].map(|it| has_cursor && it == style);
            assert_eq!([cursor.underline, cursor.blink], wanted, "{model}");
            assert!(wanted == [false; 2] || (cursor.row, cursor.column) == (0, 1), "{model}");
        }
    }
}

#[test]
fn a_setting_is_sent_when_it_changes_and_with_a_repaint() {
    let script = Script::new(&[]);
    let mut lcd = lcdrs2::Display::new(script.link(lcdrs2::LINE));
    let mut screen = lcdrs2::Screen::new().rich();
    screen.backlight(false).flush(&mut lcd).unwrap();
    screen.backlight(false).flush(&mut lcd).unwrap();
    screen.invalidate();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(script.sent(), ["FE 51", "FE 53", "FE 51", "FE 53"]);
}
