//! Writing to a screen, and the bytes of simple updates.

use lcdwire::{Problem, lcdrs2, sc4dlitea, sc1602mbs};
use lcdwire_tests::scripted::{Script, poll_until};

use crate::fuzz::matrix_orbital::matrix_orbital;

fn take(script: &Script) -> String {
    let sent = script.sent().join(" | ");
    script.0.borrow_mut().events.clear();
    sent
}

#[test]
fn only_changes_are_sent_until_the_screen_is_in_doubt() {
    const WHOLE: &str = "FE 51 | 54 3D 32 32 DF | 00";
    let script = Script::new(&[]);
    let (mut lcd, mut screen) =
        (lcdrs2::Display::new(script.link(lcdrs2::LINE)), lcdrs2::Screen::new());
    write!(screen, "T={}°\0", 21).unwrap();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(take(&script), "FE 51 | 54 3D 32 31 DF | 00");
    write!(screen.at(0, 2).unwrap(), "{}", 22).unwrap();
    screen.flush(&mut lcd).unwrap();
    lcd.backlight_on().unwrap();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(take(&script), "FE 45 04 01 | 32 | FE 52");

    screen.invalidate();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(take(&script), WHOLE);

    lcd.backspace().unwrap();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(take(&script), format!("FE 4E | {WHOLE}"));

    script.0.borrow_mut().fails_after = Some(0);
    screen.at(0, 6).unwrap().print("x").unwrap().flush(&mut lcd).unwrap_err();
    script.0.borrow_mut().fails_after = None;
    screen.flush(&mut lcd).unwrap();
    assert_eq!(take(&script), format!("{WHOLE} | 78"));
}

#[test]
fn a_cancelled_flush_counts_as_failed() {
    let script = Script::new(&[]);
    let mut lcd = lcdrs2::AsyncDisplay::new(script.async_link(lcdrs2::LINE));
    let mut screen = lcdrs2::Screen::new();
    screen.print("A").unwrap();
    assert_eq!(poll_until(screen.flush_async(&mut lcd), || script.sent().len() == 2), None);
    assert_eq!(poll_until(screen.flush_async(&mut lcd), || false), Some(Ok(())));
    assert_eq!(take(&script), "FE 51 | 41 | FE 51 | 41");
}

#[test]
fn what_does_not_fit_is_refused_whole() {
    let script = Script::new(&[]);
    let mut screen = lcdrs2::Screen::new();
    let long = write!(screen, "{}{:16}", 1, 2).unwrap_err();
    assert_eq!(long.to_string(), "`text` runs past the end of its row");
    assert_eq!(screen.print("a\nb\nc").err().unwrap().to_string(), "`text` runs past the last row");
    assert_eq!(screen.print("a€").err().unwrap().problem(), Problem::Unshowable('€'));
    assert_eq!(
        screen.at(0, 16).err().unwrap().to_string(),
        "`column` must be on the screen, not 16"
    );
    assert!(screen.glyph(8).is_err());
    assert!(std::fmt::Write::write_str(&mut screen, "a€").is_err());
    screen.flush(&mut lcdrs2::Display::new(script.link(lcdrs2::LINE))).unwrap();
    assert_eq!(take(&script), "FE 51");

    assert!(sc1602mbs::Screen::new().print("\0").is_err(), "filler is no character");
}

#[test]
fn digits_place_their_own_points() {
    let script = Script::new(&[]);
    let mut led = sc4dlitea::Display::new(script.link(sc4dlitea::LINE));
    let mut screen = sc4dlitea::Screen::new();
    for (text, sent) in [
        ("-12.5", "FF 62 2D 31 32 35 | FF 63 02"),
        ("-1.25", "FF 63 04"),
        (".1..2.", "FF 62 20 31 20 32 | FF 63 0F"),
        ("HELP", "FF 62 48 45 4C 50 | FF 63 00"),
        ("25°C", "FF 62 32 35 54 43"),
    ] {
        screen.clear();
        screen.print(text).unwrap().flush(&mut led).unwrap();
        assert_eq!(take(&script), sent, "{text}");
    }
    screen.clear();
    assert!(screen.print("1234..").is_err());
}

#[test]
fn scrolling_is_stopped_before_the_last_cell_can_be_written() {
    let script = Script::new(&[]);
    let mut lcd = matrix_orbital::Display::new(script.link(matrix_orbital::LINE));
    matrix_orbital::Screen::new().at(3, 19).unwrap().print("x").unwrap().flush(&mut lcd).unwrap();
    assert_eq!(take(&script), "FE 52 | FE 58 | FE 47 14 04 | 78");
}

#[test]
fn a_screen_believes_only_a_display_that_it_painted_last() {
    let script = Script::new(&[]);
    let [mut left, mut right] = [(); 2].map(|()| lcdrs2::Display::new(script.link(lcdrs2::LINE)));
    let [mut a, mut b] = [(); 2].map(|()| lcdrs2::Screen::new());
    a.print("A").unwrap().flush(&mut left).unwrap();
    a.flush(&mut right).unwrap();
    b.print("B").unwrap().flush(&mut left).unwrap();
    a.flush(&mut left).unwrap();
    a.flush(&mut right).unwrap();
    assert_eq!(take(&script), "FE 51 | 41 | FE 51 | 41 | FE 51 | 42 | FE 51 | 41");
}

#[test]
fn a_picture_that_may_be_shifted_is_cleared_even_if_every_cell_is_written() {
    let script = Script::new(&[]);
    let mut lcd = lcdrs2::Display::new(script.link(lcdrs2::LINE));
    lcdrs2::Screen::new()
        .print(&["A".repeat(16), "B".repeat(16)].join("\n"))
        .unwrap()
        .flush(&mut lcd)
        .unwrap();
    assert_eq!(script.sent()[0], "FE 51");
}

#[test]
fn the_cursor_steps_where_that_is_shorter_than_moving_it() {
    let script = Script::new(&[]);
    let (mut lcd, mut screen) =
        (lcdrs2::Display::new(script.link(lcdrs2::LINE)), lcdrs2::Screen::new());
    for (text, sent) in
        [("41", "FE 51 | 34 31"), ("42", "FE 49 | 32"), ("4", "FE 4E"), ("43", "33")]
    {
        screen.clear();
        screen.print(text).unwrap().flush(&mut lcd).unwrap();
        assert_eq!(take(&script), sent, "{text}");
    }
}
