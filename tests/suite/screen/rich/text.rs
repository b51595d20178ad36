//! The three ways to show a character, and clipping.

use lcdwire::{Problem, lcdrs2};
use lcdwire_tests::scripted::Script;

use super::Bench;

#[test]
fn the_rom_comes_first_after_composing_and_folding() {
    let script = Script::new(&[]);
    let mut lcd = lcdrs2::Display::new(script.link(lcdrs2::LINE));
    let mut screen = lcdrs2::Screen::new().rich();
    // A decomposed ü, a thin space, a minus sign, a zero-width space and a Cyrillic А.
    write!(screen, "u\u{308}\u{2009}\u{2212}{}\u{200B}°\u{410}", 5).unwrap();
    screen.flush(&mut lcd).unwrap();
    assert_eq!(script.sent(), ["FE 51", "F5 20 2D 35 DF 41"]);
}

#[test]
fn other_characters_are_drawn() {
    let mut bench = Bench::strict("lcdrs2");
    assert_eq!(bench.show("Zaz\u{307}ółć ge\u{328}ś 5€"), "Zażółć gęś 5€");
    assert_eq!(bench.show("\u{3B9}\u{308}\u{301}"), "ΐ");
}

#[test]
fn a_refusal_names_the_character_and_changes_nothing() {
    for (model, text, problem) in [
        ("lcdrs2", "àáâãåèéêë", Problem::NoSlot('ë')),
        ("lcdrs2", "it’s", Problem::Unshowable('’')),
        ("lcdrs2", "x\u{301}", Problem::Unshowable('\u{301}')),
        ("lcdrs2", "é2345678901234567", Problem::Conflict),
        ("lcdrs2", "a\nb\nc", Problem::Conflict),
        ("sc1602mbs", "21.5°C", Problem::Unshowable('°')),
        ("sc2004pro", "21.5°C", Problem::NoSlot('°')),
        ("sc4dlitea", "123456", Problem::Conflict),
    ] {
        let mut bench = Bench::strict(model);
        assert_eq!(bench.show("HELP"), "HELP");
        let refusal = bench.screen.at(0, 0).unwrap().print(text).err().unwrap();
        assert_eq!((refusal.problem(), &bench.rows()[0][..]), (problem, "HELP"), "{text}");
    }
}

#[test]
fn a_forgiving_screen_transliterates() {
    let mut bench = Bench::forgiving("sc1602mbs");
    for (text, shown) in [
        ("it’s café", "it's cafe"),
        ("Straße 日本 🙂", "Strasse ?? ?"),
        ("x\u{301}\ty\r\nz", "x y"),
        ("1½ m²", "1 1/2 m^2"),
        ("10\u{3A9} ΩΡΑ", "10Ohm OPA"),
    ] {
        assert_eq!(bench.show(text), shown);
    }
    assert_eq!(Bench::forgiving("lcdrs2").show("àáâãåèéêë"), "àáâãåèéêe");
    assert_eq!(Bench::forgiving("sc4dlitea").show("Bx-1"), "b -1");
}

#[test]
fn clipping_never_cuts_a_number() {
    let mut bench = Bench::forgiving("sc1602mbs");
    for (text, shown) in [
        ("A line that is too long", "A line that is t"),
        ("Pressure is 123456", "Pressure is ----"),
        ("Pressure is 1234 Pa", "Pressure is 1234"),
        ("Pressure is 1234.5", "Pressure is ----"),
        ("Pressure is 1234. Yes", "Pressure is 1234"),
        ("Pressure is 1.2e-3", "Pressure is ----"),
        ("The pressure:1,234", "The pressure:---"),
        ("Total is now 123\u{A0}456", "Total is now ---"),
        ("The time is 12:30", "The time is ----"),
        ("The temperature 5", "The temperature"),
    ] {
        assert_eq!(bench.show(text), shown);
    }
    bench.screen.clear();
    write!(bench.screen.at(0, 14).unwrap(), "{:.1}", std::hint::black_box(12.5)).unwrap();
    bench.screen.at(1, 14).unwrap().print("42").unwrap();
    bench.screen.at(1, 16).unwrap().print("7").unwrap().at(9, 0).unwrap().print("1.").unwrap();
    assert_eq!(bench.rows(), ["              --", "              42"]);

    let mut digits = Bench::forgiving("sc4dlitea");
    for (text, shown) in [("123456", "----"), ("12.345", "----"), ("-1.2.3.", "-1.2.3.")] {
        assert_eq!(digits.show(text), shown);
    }
}
