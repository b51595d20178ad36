//! Power-up, as the datasheets describe it.

use std::time::Duration;

use lcdwire_audit::diff::changes;
use lcdwire_emulator::Emulator;
use lcdwire_emulator::FaultKind::PoweringUp;
use lcdwire_tests::{lcdwire, lcdwire_with};

use super::served::Served;
use super::{after, flagged, from_yaml, screen, send, wire};

const FACTORY: &str = " SILICON CRAFT| SC1602LC-RS485";

#[test]
fn the_sc1602mbs_shows_its_settings_for_two_seconds_and_loses_what_comes() {
    let (lcd, frame) = (Emulator::new("sc1602mbs").unwrap(), wire("01 06 00 14 10 09 04 08"));
    lcd.power_cycle();
    lcd.wait(Duration::from_millis(1990));
    assert_eq!(lcd.receive(&frame), b"");
    assert_eq!(screen(&lcd), "MODBUS RTU SLAVE| 9.6 8N1 ID:001");
    assert_eq!(flagged(&lcd), [PoweringUp]);
    lcd.wait(Duration::from_millis(2));
    assert_eq!(screen(&lcd), "|");
    assert_eq!((lcd.receive(&frame), flagged(&lcd)), (frame, vec![]));

    let other = Emulator::with_addresses("sc1602mbs", &[247]).unwrap();
    other.set_baud(38_400).unwrap();
    other.power_cycle();
    assert_eq!(other.rows()[1], "38.4 8N1 ID:247 ");
}

#[test]
fn the_sc1602lcpro_shows_the_factorys_screen_until_another_is_stored() {
    let lcd = Emulator::new("sc1602lcpro").unwrap();
    assert_eq!(screen(&lcd), "|");
    send(&lcd, "EF 65 FE 14 EA");
    assert_eq!(screen(&lcd), FACTORY);
    for shown in [FACTORY, "Mine|"] {
        lcd.power_cycle();
        lcd.wait(Duration::from_millis(2990));
        assert_eq!((send(&lcd, "EF 65"), flagged(&lcd)), ("".into(), vec![PoweringUp]));
        assert_eq!(screen(&lcd), shown);
        send(&lcd, &format!("EF 65 FE C8 '{:32}' EA", "Mine"));
    }
}

#[test]
fn the_sc4dlitea_shows_page_0() {
    for (page, shown) in [(0, "HELP"), (1, "")] {
        let led = after("sc4dlitea", "FF 'bHELP'");
        send(&led, &format!("FF 's' 0{page}"));
        led.power_cycle();
        assert_eq!((screen(&led), flagged(&led)), (shown.into(), vec![]));
    }
}

#[test]
fn only_the_bytes_before_the_end_of_power_up_are_lost() {
    let lcd = from_yaml("extends: lcdrs2\npower_up: { time: 2ms }");
    lcd.power_cycle();
    send(&lcd, "'Hello' FE 00");
    assert_eq!(screen(&lcd), "llo|");
    assert_eq!(lcd.faults().iter().map(|fault| fault.offset).collect::<Vec<_>>()[..2], [0, 5]);
}

#[test]
fn a_state_file_leaves_the_displays_ready() {
    let (lcd, folder) = (Emulator::new("sc1602lcpro").unwrap(), tempfile::tempdir().unwrap());
    lcd.save_memory(folder.path().join("state")).unwrap();
    lcd.power_cycle();
    lcd.load_memory(folder.path().join("state")).unwrap();
    assert_eq!((send(&lcd, "EF 65 EA"), screen(&lcd)), ("EE 65 EE 65".into(), "|".into()));
}

#[test]
fn an_inherited_power_up_is_cut_to_a_smaller_screen() {
    let folder = tempfile::tempdir().unwrap();
    let family = "format: 1
power_up: { startup_screen: [SILICON CRAFT, SC1602LC, RS485] }
commands: { clear: { wire: [1], effect: clear } }";
    let small = "{ format: 1, model: small, extends: big.yaml, display: { rows: 2, columns: 7 } }";
    std::fs::write(folder.path().join("big.yaml"), family).unwrap();
    std::fs::write(folder.path().join("small.yaml"), small).unwrap();
    let lcd = Emulator::new(folder.path().join("small.yaml").to_str().unwrap()).unwrap();
    lcd.power_cycle();
    assert_eq!(screen(&lcd), "SILICON|SC1602L");
}

#[test]
fn a_served_display_powers_up_in_real_time() {
    let served = Served::start(&["sc1602lcpro", "--power-up"]);
    for _ in 0..2 {
        served.wait_for_rows(&["Baud 9600", "Address 101"]);
        served.wait_for_rows(&[" SILICON CRAFT", " SC1602LC-RS485"]);
        served.control("power-cycle");
    }
    let folder = tempfile::tempdir().unwrap();
    let spec = folder.path().join("slow.yaml").display().to_string();
    let text = "{ format: 1, model: slow, extends: lcdrs2, power_up: { time: 60s } }";
    std::fs::write(&spec, text).unwrap();
    let served = Served::start(&[&spec, "--power-up"]);
    std::fs::write(&served.port, "Hi").unwrap();
    served.wait_for_message("48 69: lost during power-up, which takes 60 s");
}

#[test]
fn a_recording_starts_after_the_power_up() {
    let args = ["emulate", "sc1602lcpro", "--power-up", "--json", "--input", "-"];
    let ran = lcdwire_with(&args, b"EF 65 FE 32 00 00 2A EA");
    assert_eq!(ran.json_lines()[0]["rows"][0], "*SILICON CRAFT  ");
    ran.success();
}

#[test]
fn power_up_is_described_and_compared() {
    let load = |body: &str| {
        let text = format!("format: 1\nmodel: mine\nextends: sc1602lcpro\n{body}");
        lcdwire_codegen::load_text("mine.yaml", text).unwrap()
    };
    let (old, new) = (load(""), load("power_up: { time: 1s, meanwhile: x, startup_screen: y }"));
    assert_eq!((old.power_up_us(), load("power_up: null").power_up_us()), (3_000_000, 0));
    let found = changes(&old, &new);
    assert_eq!(found.len(), 3, "{found:?}");
    assert!(format!("{found:?}").contains("the time was 3000000 µs, and is 1000000 µs"));
    let listed = lcdwire(&["commands", "sc1602mbs"]).success();
    assert!(listed.contains(r#"takes 2 s, showing "MODBUS RTU SLAVE" / "9.6 8N1 ID:001""#));
}
