//! The Arduino classes and the library's manifests, with the real tools. `tests/targets/arduino` runs it.

mod screen;
mod uno;

use std::fs;
use std::process::Command;

use lcdwire_codegen::emit::Job;
use lcdwire_codegen::model::{DisplayKind, Model};
use lcdwire_tests::{bytes, conformance, root, run};
use uno::{Image, SKETCHBOOK, Uno};

// Values of `lcdwire_status`.
const OK: u8 = 0;
const OUT_OF_RANGE: u8 = 2;
const LENGTH: u8 = 3;
const UNSHOWABLE: u8 = 4;
const NO_ANSWER: u8 = 12;
const WRONG_ADDRESS: u8 = 14;
const UNSUPPORTED: u8 = 21;
const BUDGET_SPENT: u8 = 22;

fn built_in(kind: DisplayKind) -> Vec<Model> {
    let mut models = Job::built_in().unwrap().models;
    models.retain(|model| model.display.as_ref().is_some_and(|it| it.kind == kind));
    assert!(!models.is_empty());
    models
}

fn odd(name: &str) -> Model {
    let path = root().join(format!("tests/data/painted/{name}.yaml"));
    lcdwire_codegen::load_path(&path, |_| {}).unwrap().remove(0)
}

/// Builds one of `sketches/` for a model of the stock library, or else of `odd`.
fn build(sketch: &str, model: &Model) -> Image {
    let class = lcdwire_codegen::names::pascal(&model.name);
    let is_stock = root().join(format!("generated/c/src/{class}.h")).exists();
    let (prefix, namespace) = if is_stock { ("", "lcdwire") } else { ("Odd", "odd") };
    let path = root().join(format!("tests/arduino/sketches/{sketch}.ino"));
    let text = fs::read_to_string(path).unwrap().replace("HEADER", &format!("{prefix}{class}.h"));
    let text = text.replace("CLASS", &format!("{namespace}::{class}"));
    uno::build(&text.replace("BAUD_RATE", &model.line.baud.to_string()))
}

/// Gives the bytes that were sent since the last mark.
#[track_caller]
fn expect(uno: &mut Uno, status: u8, shown: &str) -> Vec<u8> {
    let mark = uno.next_mark();
    assert_eq!((mark.value, &uno.shown()[..]), (status, shown));
    mark.sent
}

#[test]
fn a_first_sketch_is_small_and_works() {
    for model in built_in(DisplayKind::Character) {
        let image = build("tank", &model);
        println!("{}: {} bytes of flash, {} of RAM", model.name, image.flash, image.ram);
        assert!(image.flash <= 5120 && image.ram <= 400, "{} is too large", model.name);
        let is_counting = |shown: &str| {
            let count = shown.strip_prefix("Tank|").and_then(|it| it.parse::<u32>().ok());
            count.is_some_and(|it| it >= 1000.max(model.power_up_us() / 1000))
        };
        Uno::start(&image, &model, &[]).run_until(is_counting);
    }
}

#[test]
fn one_sketch_works_on_every_character_model() {
    for model in built_in(DisplayKind::Character).into_iter().chain([odd("by_rows")]) {
        println!("{}", model.name);
        let (image, painting) = (build("characters", &model), model.painting().unwrap());
        let uno = &mut Uno::start(&image, &model, &[]);
        let at_right = |text: &str| format!("{text:>width$}", width = painting.display.columns);
        expect(uno, OK, "");
        let from_flash = expect(uno, OK, "abcdef");
        expect(uno, OK, "aXcdef");
        expect(uno, OK, "aXcYZf");
        expect(uno, OK, "");
        let float = expect(uno, OK, "-12.5");
        expect(uno, OK, "-12.5|FF!");
        match &model.name[..] {
            "sc2004pro" | "sc1602lcpro" => {
                assert_eq!(from_flash, bytes("EF 65 FE 32 00 00 61 62 63 64 65 66 EA"));
                assert_eq!(float, bytes("EF 65 FE 32 00 00 2D 31 32 2E 35 EA"));
            }
            "sc1602mbs" => {
                assert_eq!(
                    float[..float.len() - 2],
                    bytes("01 10 00 00 00 03 06 2D 31 32 2E 35 20")
                )
            }
            _ => {}
        }

        expect(uno, LENGTH, &at_right("x--"));
        expect(uno, LENGTH, &at_right("abc"));
        expect(uno, LENGTH, &at_right("---"));
        expect(uno, LENGTH, &at_right("---"));
        expect(uno, OUT_OF_RANGE, "");
        assert!(expect(uno, LENGTH, "").is_empty());
        expect(uno, UNSHOWABLE, "a?b?c");
        let arrow = if painting.charset.encode('→').is_some() { "→1" } else { "?1" };
        expect(uno, OK, arrow);

        let state = |uno: &Uno| uno.emulator.displays()[0].state();
        let if_able = |is_able: bool| if is_able { OK } else { UNSUPPORTED };
        let (glyphs, settings) = (&painting.controls.glyphs, &painting.controls.settings);
        expect(uno, if_able(glyphs.is_some()), "");
        assert_eq!(uno.next_mark().value, OK);
        if let Some(glyphs) = glyphs {
            assert_eq!(state(uno).glyphs[&0], [31, 17, 17, 17, 17, 17, 31, 0]);
            assert_eq!(state(uno).nonvolatile_writes, u64::from(glyphs.define.command.nonvolatile));
            assert!(uno.shown().chars().count() == 2 && !uno.shown().starts_with(['?', ' ']));
        }
        assert_eq!(uno.next_mark().value, if_able(!settings[0].is_empty()));
        assert_eq!(uno.next_mark().value, if_able(!settings[5].is_empty()));
        assert_eq!(state(uno).cursor.blink, !settings[5].is_empty());
        assert_eq!(uno.next_mark().value, UNSUPPORTED);
        assert!(state(uno).visible && !state(uno).cursor.blink);
        uno.assert_no_faults();
    }
}

#[test]
fn text_with_escapes_is_cut_to_short_commands() {
    let model = odd("by_packets");
    let image = build("packets", &model);
    let uno = &mut Uno::start(&image, &model, &[]);
    expect(uno, OK, "|| #$/%&//0!");
    expect(uno, OK, "");
    uno.assert_no_faults();
}

#[test]
fn seven_segments_place_the_point_and_cut_no_number() {
    for model in built_in(DisplayKind::SevenSegment) {
        let image = build("digits", &model);
        let uno = &mut Uno::start(&image, &model, &[]);
        expect(uno, OK, "");
        expect(uno, OK, "12.50");
        expect(uno, OK, "-1.5");
        expect(uno, OK, "-75");
        expect(uno, LENGTH, &"-".repeat(model.display.as_ref().unwrap().columns));
        expect(uno, OK, " .5");
        expect(uno, LENGTH, " .5");
        uno.assert_no_faults();
    }
}

#[test]
fn displays_and_packages_share_an_rs485_bus() {
    let models = built_in(DisplayKind::Character);
    let model = models.iter().find(|it| it.name == "sc2004pro").unwrap();
    let image = build("bus", model);
    let uno = &mut Uno::start(&image, model, &[102, 101]);
    uno.emulator.display(102).unwrap().set_inputs(0xA5).unwrap();
    expect(uno, OK, "two");
    expect(uno, 0xA5, "two");
    expect(uno, NO_ANSWER, "two");
    expect(uno, b'n', "two");
    assert_eq!(uno.next_mark().value, OK);
    assert_eq!(uno.emulator.display(101).unwrap().rows().concat().trim(), "");
    assert_eq!([(); 2].map(|()| uno.next_mark().value), [OK, BUDGET_SPENT]);
    assert_eq!(uno.emulator.display(102).unwrap().state().nonvolatile_writes, 1);
    assert_eq!(uno.next_mark().sent, [0x0C]);

    *uno = Uno::start(&image, model, &[102]);
    uno.tamper = |answer| answer.iter_mut().skip(1).take(1).for_each(|address| *address = 101);
    expect(uno, WRONG_ADDRESS, "");
}

#[test]
fn every_example_counts_seconds() {
    for model in Job::built_in().unwrap().models {
        let path = root().join(format!("generated/c/examples/{0}/{0}.ino", model.name));
        let image = uno::build(&fs::read_to_string(path).unwrap());
        let greeting = if model.display.as_ref().unwrap().rows > 1 { "Hello|" } else { "" };
        Uno::start(&image, &model, &[]).run_until(|shown| {
            shown.strip_prefix(greeting).is_some_and(|it| it.parse::<u8>().is_ok_and(|it| it > 0))
        });
    }
}

#[test]
fn the_manuals_sketches_show_what_it_says() {
    let page = fs::read_to_string(root().join("docs/arduino.md")).unwrap();
    let sketches = Vec::from_iter(page.split("```cpp\n").skip(1));
    assert!(!sketches.is_empty());
    let models = built_in(DisplayKind::Character);
    let model = models.iter().find(|it| it.name == "sc2004pro").unwrap();
    for block in sketches {
        let sketch = block.split_once("```").unwrap().0;
        let shown = sketch.split_once("// Shows: ").unwrap().1.lines().next().unwrap();
        let addresses: &[u32] = if sketch.contains("102") { &[102] } else { &[] };
        let image = uno::build(sketch);
        Uno::start(&image, model, addresses).run_until(|it| it == shown);
    }
}

#[test]
fn cmake_links_two_packages_into_one_program() {
    let (folder, libraries) = (conformance::scratch("cmake"), SKETCHBOOK.join("libraries"));
    let mut configure = Command::new("cmake");
    configure.arg("-S").arg(root().join("tests/c/packages")).arg("-B").arg(&folder);
    configure.arg("-DCMAKE_C_FLAGS=-Wall -Wextra -Werror");
    for (variable, package) in [("STOCK", "lcdwire"), ("OWN", "my-lcd")] {
        configure.arg(format!("-D{variable}={}", libraries.join(package).display()));
    }
    run(&mut configure, b"").success();
    run(Command::new("cmake").arg("--build").arg(&folder), b"").success();
    assert_eq!(run(&mut Command::new(folder.join("both")), b"").success(), "EA EF 64 0D EA 0C ");
}

#[test]
fn every_models_class_compiles() {
    let library = conformance::generate("c", &conformance::scratch("arduino-classes"));
    run(Command::new(root().join("tests/c/lint-arduino")).arg(library), b"").success();
}
