//! Sharing the glyph slots, and sparing memory that wears.

use lcdwire::{Error, Glyph, Line, Link, Problem, lcdrs2, sc2004pro};
use lcdwire_codegen::interpret::sample;
use lcdwire_emulator::Emulator;
use lcdwire_tests::bytes;
use lcdwire_tests::scripted::{Script, poll_until};

use super::{Bench, read};

/// The LCDRS2 datasheet's example.
const QUESTION: [u8; 8] = [0x04, 0x00, 0x04, 0x08, 0x10, 0x11, 0x0E, 0x00];

#[test]
fn a_glyph_is_defined_once_and_again_after_a_repaint() {
    const DEFINE: &str = "FE 54 07 04 00 04 08 10 11 0E 00";
    let script = Script::new(&[]);
    let mut lcd = lcdrs2::AsyncDisplay::new(script.async_link(lcdrs2::LINE));
    let (mut screen, glyph) = (lcdrs2::Screen::new().rich(), Glyph::new(QUESTION).unwrap());
    let mut paint = |column, is_repaint: bool| {
        screen.clear();
        screen.at(0, column).unwrap().print("abcdef").unwrap().draw(glyph, '?').unwrap();
        is_repaint.then(|| screen.invalidate());
        poll_until(screen.flush_async(&mut lcd), || false).unwrap().unwrap();
        let sent = script.sent();
        script.0.borrow_mut().events.clear();
        sent
    };
    assert_eq!(paint(0, false), ["FE 51", DEFINE, "FE 46", "61 62 63 64 65 66", "07"]);
    assert!(paint(0, false).is_empty());
    assert_eq!(paint(1, false), ["FE 46", "20 61 62 63 64 65 66", "07"]);
    assert!(paint(1, true)[1].ends_with("04 00 04 08 10 11 0E 00"));
}

#[test]
fn no_slot_changes_while_it_is_on_show() {
    let (script, emulator) = (Script::new(&[]), Emulator::new("lcdrs2").unwrap());
    let mut lcd = lcdrs2::Display::new(script.link(lcdrs2::LINE));
    let (mut screen, mut choose) = (lcdrs2::Screen::new().rich(), sample::seeded(3));
    let (letters, mut redefined): (Vec<char>, _) = ("àáâãåèéêëìíîïab  ".chars().collect(), 0);
    for _ in 0..300 {
        let text = String::from_iter((0..8).map(|_| letters[choose(17) as usize]));
        screen.at(0, 0).unwrap().print(&text).unwrap().flush(&mut lcd).unwrap();
        for frame in script.sent() {
            let before = emulator.displays()[0].state();
            emulator.receive(&bytes(&frame));
            emulator.wait(std::time::Duration::from_secs(1));
            if frame.starts_with("FE 54") {
                redefined += 1;
                assert!(!before.rows[0].contains(char::from(bytes(&frame)[2])), "{text}");
            }
        }
        script.0.borrow_mut().events.clear();
        assert_eq!(read(&emulator.displays()[0].state())[0], text.trim_end());
    }
    assert!(redefined > 100);
}

#[test]
fn the_users_slots_are_left_alone() {
    let emulator = Emulator::new("lcdrs2").unwrap();
    let (uart, delay) = emulator.connect();
    let mut lcd = lcdrs2::Display::new(Link::new(uart, delay, lcdrs2::LINE));
    let mut screen = lcdrs2::Screen::new().rich();
    lcd.define_glyph(7, &QUESTION).unwrap();
    lcd.send(&lcdrs2::Command::define_glyph(6, &QUESTION).unwrap()).unwrap();
    lcd.send_all(&[lcdrs2::Command::define_glyph(5, &QUESTION).unwrap()]).unwrap();
    screen.define_glyph(4, Glyph::new(QUESTION).unwrap()).unwrap();
    screen.print("\x03").unwrap().clear();

    // The screen learns of the driver's three only now.
    let refusal = screen.print("àáâã").unwrap().flush(&mut lcd).unwrap_err();
    assert!(matches!(refusal, Error::Value(why) if why.problem() == Problem::NoSlot('ã')));
    screen.clear();
    screen.print("àáâ").unwrap().flush(&mut lcd).unwrap();
    assert_eq!(screen.print("ã").err().unwrap().problem(), Problem::NoSlot('ã'));
    let state = emulator.displays()[0].state();
    assert_eq!(read(&state)[0], "àáâ");
    assert!((4..8).all(|slot| state.glyphs[&slot] == QUESTION) && !state.glyphs.contains_key(&3));
}

fn writes(bench: &Bench) -> u64 {
    bench.emulator.displays()[0].state().nonvolatile_writes
}

#[test]
fn wearing_memory_is_written_only_when_asked_and_within_the_budget() {
    let mut unasked = Bench::forgiving("sc2004pro");
    assert_eq!((&unasked.show("21.5°C")[..], writes(&unasked)), ("21.5*C", 0));

    let mut bench = Bench::with("sc2004pro", |screen| screen.forgiving().store_glyphs(2));
    for (text, shown, count) in [
        ("plain", "plain", 0),
        ("21.5°C é", "21.5°C é", 1),
        ("é 22.0°C", "é 22.0°C", 1),
        ("à", "à", 2),
        ("°éàè", "°éàe", 2),
    ] {
        assert_eq!((&bench.show(text)[..], writes(&bench)), (shown, count));
    }
    bench.emulator.power_cycle();
    bench.emulator.wait(std::time::Duration::from_secs(5));
    bench.screen.invalidate();
    assert_eq!((&bench.rows()[0][..], writes(&bench)), ("°éàe", 2));
}

#[test]
fn an_absent_display_costs_no_budget_and_a_later_run_can_take_over() {
    let (script, line) = (Script::new(&[]), sc2004pro::LINE);
    let mut screen = sc2004pro::Screen::new().rich().store_glyphs(1);
    let mut absent = sc2004pro::Display::new(script.link(line));
    screen.print("é").unwrap().flush(&mut absent).unwrap_err();
    assert_eq!(screen.writes_left(), 1);

    let emulator = Emulator::new("sc2004pro").unwrap();
    let connect = || {
        let (uart, delay) = emulator.connect();
        sc2004pro::Display::new(Link::new(uart, delay, Line::new(9600)))
    };
    screen.flush(&mut connect()).unwrap();
    let mut later = sc2004pro::Screen::new().rich().assume_stored(screen.stored_glyphs());
    later.print("été").unwrap().flush(&mut connect()).unwrap();
    let state = emulator.displays()[0].state();
    assert_eq!((&read(&state)[0][..], state.nonvolatile_writes), ("été", 1));

    // Another display cannot be taken to hold the same glyphs.
    assert!(matches!(screen.flush(&mut connect()), Err(Error::Value(_))));
}

#[test]
fn a_set_is_never_stored_over_a_glyph_that_the_user_shows() {
    let mut bench = Bench::with("sc2004pro", |screen| screen.store_glyphs(5));
    assert_eq!(bench.screen.print("\0é").err().unwrap().problem(), Problem::NoSlot('é'));
    bench.screen.define_glyph(0, Glyph::new(QUESTION).unwrap()).unwrap().print("\0é").unwrap();
    let state = bench.flush();
    assert_eq!((&state.glyphs[&0][..], state.nonvolatile_writes), (&QUESTION[..], 1));
    assert!(read(&state)[0].ends_with('é'));
}

#[test]
fn art_is_five_by_eight_at_most() {
    assert_eq!(
        Glyph::from_art("..#../.....\r\n..#.. .#... #....,#...# .###.\n").unwrap().rows(),
        QUESTION
    );
    for bad in ["", "####", "######", "##### ###", "#x###", &"..... ".repeat(9)] {
        assert_eq!(Glyph::from_art(bad).unwrap_err().field(), "art", "{bad}");
    }
    assert_eq!(Glyph::new([32; 8]).unwrap_err().problem(), Problem::OutOfRange(32));
}
