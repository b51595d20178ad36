//! Bars, big digits, fields, marquees and numbers.

use lcdwire::{Align, Icon, Level, Problem};
use lcdwire_emulator::State;

use super::Bench;

fn lit_pixels(state: &State) -> u32 {
    let cell = |cell: char| match cell {
        ' ' => 0,
        '█' | 'ÿ' => 40,
        _ => state.glyphs[&(cell as u8)].iter().map(|row| row.count_ones()).sum(),
    };
    state.rows.concat().chars().map(cell).sum()
}

#[test]
fn bars_are_right_to_the_pixel() {
    for model in ["lcdrs2", "matrix_orbital"] {
        let mut bench = Bench::strict(model);
        for pixels in 0..=20 {
            bench.screen.at(0, 0).unwrap().bar(Level::ratio(pixels, 20), 4).unwrap();
            assert_eq!(lit_pixels(&bench.flush()), pixels * 8);
        }
        bench.screen.clear();
        for pixels in 0..=16 {
            bench.screen.at(0, 0).unwrap().vertical_bar(Level::ratio(pixels, 16), 2).unwrap();
            assert_eq!(lit_pixels(&bench.flush()), pixels * 5);
        }
    }
    let mut bench = Bench::strict("lcdrs2");
    let screen = bench.screen.bar(0.55, 4).unwrap().vertical_bar(Level::percent(70), 2).unwrap();
    screen.bar(f64::NAN, 2).unwrap().bar(7.0f32, 2).unwrap().bar(-1.0, 1).unwrap();
    screen.icon(Icon::Heart).unwrap().icon(Icon::ArrowRight).unwrap();
    assert_eq!(bench.rows(), ["██▏ ▃  ██ ♥→", "    █"]);
}

#[test]
fn without_slots_widgets_use_plain_characters() {
    let mut bench = Bench::strict("sc1602mbs");
    bench.screen.bar(0.65, 4).unwrap().icon(Icon::ArrowUp).unwrap().big_digits("2:04", 2).unwrap();
    assert_eq!(bench.rows(), ["### ^==#.#-# #_#", "     #__.#_#   #"]);

    let mut digits = Bench::forgiving("sc4dlitea");
    digits.screen.bar(0.5, 20).unwrap();
    assert_eq!(digits.rows(), ["--"]);
    digits.screen.at(0, 0).unwrap().big_digits("12.34", 2).unwrap();
    assert_eq!(digits.rows(), ["12.34"]);
}

#[test]
fn big_digits_take_any_height() {
    let mut bench = Bench::strict("sc2004pro");
    bench.screen.big_digits("-35.7", 4).unwrap().print("V").unwrap();
    assert_eq!(
        bench.rows(),
        ["    --# #-- --#V", "___ __# #__   #", "      #   #   #", "    __# __#.  #"]
    );
    assert_eq!(bench.screen.big_digits("x", 2).err().unwrap().problem(), Problem::Unshowable('x'));
    assert_eq!(bench.screen.big_digits("88", 2).err().unwrap().field(), "widget");

    let mut narrow = Bench::forgiving("lcdrs2");
    narrow.screen.big_digits("12345", 4).unwrap().at(0, 13).unwrap().big_digits("4", 4).unwrap();
    assert_eq!(narrow.rows(), ["12345        █▂█", "               █"]);
}

#[test]
fn fields_align_and_blank_what_they_leave() {
    let mut bench = Bench::forgiving("sc1602mbs");
    bench.screen.print("################\n################").unwrap().at(0, 0).unwrap();
    for (text, align) in [("a", Align::Left), ("b", Align::Center), ("ß", Align::Right)] {
        bench.screen.field(text, 4, align).unwrap().print("|").unwrap();
    }
    let screen = bench.screen.at(1, 0).unwrap().field("abcdef", 3, Align::Right).unwrap();
    screen.field("x1234", 4, Align::Left).unwrap().field("end", 99, Align::Right).unwrap();
    assert_eq!(bench.rows(), ["a   | b  |  ss|#", "abcx---      end"]);
    let refusal = Bench::strict("lcdrs2").screen.field("abcd", 3, Align::Left).err().unwrap();
    assert_eq!(refusal.to_string(), "`text` is wider than its field");
}

#[test]
fn paragraphs_break_at_spaces() {
    let mut bench = Bench::forgiving("sc2004pro");
    for (text, rows) in [
        ("The pump is  dry, so stop it", ["The pump", "is  dry,", "so stop", "it"]),
        ("a\r\n\n b \nc d\ne", ["a", "", " b", "c d"]),
        ("Extraordinary 123456789 x", ["Extraord", "inary", "--------", "x"]),
        ("Maß Maße a\u{A0}b cccccc", ["Mass", "Masse", "a b", "cccccc"]),
    ] {
        bench.screen.at(0, 0).unwrap().paragraph(text, 8, 4, Align::Left).unwrap();
        assert_eq!(bench.rows(), rows);
    }
    let mut strict = Bench::strict("lcdrs2");
    assert!(strict.screen.paragraph("one two three", 5, 2, Align::Left).is_err());
    strict.screen.paragraph("été a b\n", 4, 2, Align::Right).unwrap();
    assert_eq!(strict.rows(), [" été", " a b"]);
}

#[test]
fn a_marquee_goes_round_unless_its_text_fits() {
    let mut bench = Bench::strict("lcdrs2");
    for (step, window) in [(0, "Cafe|"), (1, "afe |"), (4, " thé|"), (9, "  Ca|"), (11, "Cafe|")] {
        let screen = bench.screen.at(0, 0).unwrap();
        screen.marquee("Cafe the\u{301}", 4, step).unwrap().print("|").unwrap();
        screen.at(1, 0).unwrap().marquee("Tea", 4, step).unwrap();
        assert_eq!(bench.rows(), [window, "Tea"]);
    }
}

#[test]
fn numbers_keep_their_decimals_and_are_never_cut() {
    let mut digits = Bench::forgiving("sc4dlitea");
    for (value, decimals, shown) in [
        (0.5, 1, "  0.5"),
        (-0.04, 1, "  0.0"),
        (-9.996, 2, "----"),
        (-9.994, 2, "-9.99"),
        (999.96, 0, "1000"),
        (12345.0, 0, "----"),
        (f64::NAN, 1, "----"),
        (f64::NEG_INFINITY, 1, "----"),
    ] {
        digits.screen.at(0, 0).unwrap().number(value, decimals, 4).unwrap();
        assert_eq!(digits.rows(), [shown], "{value}");
    }
    let mut bench = Bench::strict("sc2004pro");
    bench.screen.fixed_point(-5, 3, 7).unwrap().print("\n").unwrap();
    bench.screen.fixed_point(i64::MIN, 0, 20).unwrap().print("\n").unwrap();
    for (value, decimals) in [(100.0, 0), (f64::NAN, 0), (1.0, 10)] {
        assert!(bench.screen.number(value, decimals, 2).is_err());
    }
    assert_eq!(bench.rows(), [" -0.005", "-9223372036854775808", "", ""]);
}
