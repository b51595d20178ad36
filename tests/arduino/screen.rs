//! The buffered screen's class, and the tank monitor that uses it.

use std::fs;

use lcdwire_codegen::emit::Job;
use lcdwire_codegen::font::FONT;
use lcdwire_codegen::model::Model;
use lcdwire_emulator::Emulator;
use lcdwire_tests::root;

use super::OK;
use super::uno::{self, Image, Uno};

/// `LCDWIRE_SCREEN_TOO_LONG`.
const TOO_LONG: u8 = 10;

/// After each update, it marks how much of the stack has ever been used, in eighths.
const MEASURED_LOOP: &str = "
extern uint8_t __heap_start;
void loop() {
    static bool isFilled;
    uint8_t *at = &__heap_start;
    if (!isFilled) while (at < (uint8_t *)SP - 32) *(volatile uint8_t *)at++ = 0xA5;
    isFilled = true;
    update();
    for (at = &__heap_start; *(volatile uint8_t *)at == 0xA5;) at++;
    GPIOR0 = (RAMEND - (uintptr_t)at + 8) / 8;
}";

fn model(name: &str) -> Model {
    Job::built_in().unwrap().models.into_iter().find(|it| it.name == name).unwrap()
}

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// As `Uno::shown`, with each glyph as the font's character that has its pixels, or else `¤`.
fn picture(emulator: &Emulator) -> String {
    let state = emulator.displays()[0].state();
    let drawn = |slot: char| {
        let pixels = state.glyphs.get(&(slot as u8));
        FONT.glyphs
            .iter()
            .find(|it| pixels.is_some_and(|rows| rows == it.1))
            .map_or('¤', |it| *it.0)
    };
    let text = Vec::from_iter(state.rows.iter().map(|row| row.trim_end())).join("|");
    text.trim_end_matches('|').chars().map(|it| if it < '\u{8}' { drawn(it) } else { it }).collect()
}

#[track_caller]
fn expect(uno: &mut Uno, status: u8, shown: &str) {
    assert_eq!((uno.next_mark().value, &picture(&uno.emulator)[..]), (status, shown));
}

#[track_caller]
fn run_until_shown(image: &Image, model: &Model, shown: &str) {
    let mut uno = Uno::start(image, model, &[]);
    let emulator = uno.emulator.clone();
    uno.run_until(|_| picture(&emulator) == shown);
}

/// What the tank monitor shows after `step` updates.
fn tank(step: usize) -> String {
    let round = "Prochaine révision prévue le 3 février   ".chars().cycle();
    let (marquee, pixels) = (String::from_iter(round.skip(step).take(20)), 100 - step / 4);
    let bar = "█".repeat(pixels / 5) + ["", "▏", "▍", "▋", "▊"][pixels % 5];
    format!("Cuve à 21.5°C|{bar}||{}", marquee.trim_end())
}

#[test]
fn the_tank_monitor_survives_a_replug_and_a_power_cut() {
    let (sketch, model) = (read("examples/tank-monitor/tank/tank.ino"), model("sc2004pro"));
    assert!(sketch.lines().count() <= 20);
    let image = uno::build(&sketch);
    run_until_shown(&image, &model, &tank(5));

    let measured = uno::build(&(sketch.replace("void loop()", "void update()") + MEASURED_LOOP));
    let (mut uno, mut stack, mut slowest_us) = (Uno::start(&measured, &model, &[]), 0, 0);
    for step in 0..45 {
        uno.is_plugged = !matches!(step, 0..3 | 10..13);
        if step == 10 || step == 30 {
            uno.emulator.power_cycle();
        }
        let start_us = uno.now_us;
        stack = 8 * usize::from(uno.next_mark().value);
        if (14..30).contains(&step) {
            slowest_us = slowest_us.max(uno.now_us - start_us);
        }
        // Nothing shows that the second cut happened, so that lasts until the sketch repaints.
        let is_right = uno.is_plugged && !(30..40).contains(&step);
        assert_eq!(
            picture(&uno.emulator) == tank(step),
            is_right,
            "{step}: {}",
            picture(&uno.emulator)
        );
        if step < 30 {
            uno.assert_no_faults();
        }
    }
    let (flash, ram) = (image.flash, image.ram);
    println!(
        "tank monitor: {flash} of flash, {ram} of RAM, {stack} of stack, {slowest_us} µs a loop"
    );
    assert!(flash <= 28_500 && ram + stack <= 1_750);
}

#[test]
fn a_screen_takes_text_in_any_pieces() {
    let image = uno::build(&read("tests/arduino/sketches/screen.ino"));
    let uno = &mut Uno::start(&image, &model("lcdrs2"), &[]);
    expect(uno, OK, "é€é??!|5°");
    expect(uno, OK, "Café|à -12.5");
    expect(uno, OK, "            ----");
    expect(uno, TOO_LONG, "kept");
    expect(uno, OK, "¤  hi   21.5|f   ---------");
    uno.assert_no_faults();
}

#[test]
fn a_sketch_with_no_screen_pays_nothing_for_it() {
    let sketch = |header| {
        format!(
            "#include <{header}.h>\nlcdwire::Sc2004Pro lcd(Serial);
            void setup() {{ Serial.begin(9600); lcd.begin(); lcd.print(F(\"Tank\")); }}\nvoid loop() {{}}"
        )
    };
    let [without, with] = ["Sc2004Pro", "Sc2004ProScreen"].map(|it| uno::build(&sketch(it)));
    assert_eq!((with.flash, with.ram), (without.flash, without.ram));
    let symbols =
        lcdwire_tests::run(std::process::Command::new("avr-nm").arg(with.elf.path()), b"")
            .success();
    assert!(symbols.contains("Serial") && !symbols.to_lowercase().contains("screen"));
    assert!(!symbols.contains("font_glyphs"));
}

/// Two whole screens would not fit an Uno, so the stock one only works out a level.
#[test]
fn two_packages_have_screens_side_by_side() {
    let image = uno::build(
        "#include <OddByRowsScreen.h>\n#include <Lcdrs2Screen.h>
        odd::ByRowsScreen screen(Serial);
        void setup() {
            Serial.begin(ODD_BY_ROWS_BAUD);
            screen.begin();
            screen.fixedPoint(lcdwire_level_ratio(1, 8), 2, 6);
            screen.flush();
        }
        void loop() {}",
    );
    let models = lcdwire_codegen::load_path(&root().join("tests/data/painted"), |_| {}).unwrap();
    run_until_shown(&image, models.iter().find(|it| it.name == "by_rows").unwrap(), " 12.50");
}

#[test]
fn the_manuals_sketch_shows_what_it_says() {
    let page = read("docs/c-screen.md");
    let sketch = page.split_once("```cpp\n").unwrap().1.split_once("```").unwrap().0;
    let shown = sketch.split_once("// Shows: ").unwrap().1.lines().next().unwrap();
    run_until_shown(&uno::build(sketch), &model("sc2004pro"), shown);
}
