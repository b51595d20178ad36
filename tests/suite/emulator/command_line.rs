//! `lcdwire emulate --input`, its options and its files.

use std::fs;

use lcdwire_emulator::Emulator;
use lcdwire_tests::{Ran, lcdwire_with, root};
use serde_json::json;

use super::{screen, send, state, wire};

fn play(args: &[&str], input: &[u8]) -> Ran {
    lcdwire_with(&[&["emulate", "--input", "-", "--json"], args].concat(), input)
}

#[test]
fn a_recording_gives_a_state_for_each_display() {
    for input in [wire("EF 66 'Hi' EA"), b"EF 66 48 69 EA\n".into()] {
        let ran = play(&["sc1602lcpro", "--address", "101-102"], &input);
        let states = ran.json_lines();
        assert_eq!((ran.code, states.len(), &states[1]["address"]), (Some(0), 2, &json!(102)));
        assert_eq!(states[1]["rows"], json!(["Hi              ", "                "]));
        assert_eq!(states[0]["rows"][0], "                ");
    }
}

#[test]
fn a_recording_has_faults_but_no_timing() {
    let ran = play(&["newhaven"], &wire("FE 51 'Hello'"));
    assert_eq!(ran.json_lines()[0]["rows"][0], "Hello               ");
    assert!(ran.code == Some(0) && ran.json_lines()[0].get("address").is_none());
    play(&["sc2004pro"], &wire(&format!("EF 65 {} EA", "0B ".repeat(5000)))).success();

    let ran = play(&["newhaven"], &wire("'Hello' FE 45"));
    assert!(ran.code == Some(1) && ran.stderr.contains("fault: byte 5: FE 45"), "{ran:?}");
}

#[test]
fn set_up_reaches_one_display_or_all() {
    let args = ["sc1602mbs", "--address", "1-2", "--field", "1=0,5,1", "--message", "@1 0=Ready"];
    let input = "01 06 00 17 00 00 39 CE 01 06 00 11 EB 03 D7 3E";
    let states = play(&args, input.as_bytes()).json_lines();
    assert_eq!(states[0]["rows"], json!(["Ready           ", "6016.3          "]));
}

#[test]
fn bad_options_are_refused_with_the_cause() {
    for (args, cause) in [
        (&["sc2004pro", "--address", "7"][..], "100 to 132"),
        (&["sc2004pro", "--address", "100"], "broadcast"),
        (&["sc2004pro", "--address", "101-103", "--address", "102"], "102 is given twice"),
        (&["sc2004pro", "--address", "103-101"], "must ascend"),
        (&["lcdrs2", "--address", "1"], "has no addresses"),
        (&["lcdrs2", "--inputs", "1"], "report_inputs"),
        (&["lcdrs2", "--baud", "300"], "9600 baud"),
        (&["lcdrs2", "--listen", "0"], "cannot be used with"),
        (&["sc2004pro", "--inputs", "@102 1"], "no display has the address 102"),
        (&["sc1602mbs", "--message", "6=x"], "0 to 5"),
        (&["sc1602mbs", "--message", "0=seventeen letters"], "a row holds 16"),
        (&["sc1602mbs", "--message", "0=é"], "cannot show"),
        (&["sc1602mbs", "--field", "0=11,5,1"], "do not fit"),
        (&["sc1602mbs", "--field", "0=1"], "expected ROW="),
        (&["sc1602mbs", "--register", "40099=1"], "no register 40099"),
        (&["matrix_orbital", "--reply", "firmware.version=256"], "0 to 255"),
    ] {
        play(args, b"").refused(cause);
    }
}

#[test]
fn memory_lasts_from_run_to_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state.json");
    let args = ["sc1602lcpro", "--state", path.to_str().unwrap()];
    play(&args, &wire("EF 65 FE 66 'Kept for later  ' FE 30 7B FE 20 EA")).success();
    // A run with other displays leaves this one's memory in the file.
    play(&[&args[..], &["--address", "110"]].concat(), b"").success();
    for address in ["101", "123"] {
        let ran =
            play(&[&args[..], &["--address", address]].concat(), &wire("EF 7B FE 34 66 01 EA"));
        assert_eq!(ran.json_lines()[0]["rows"][1], "Kept for later  ");
        assert_eq!(ran.json_lines()[0]["nonvolatile_writes"], 2);
    }
}

#[test]
fn format_1_still_opens() {
    let lcd = Emulator::new("sc1602lcpro").unwrap();
    lcd.load_memory(root().join("tests/suite/emulator/lcd-format-1.json")).unwrap();
    assert_eq!(send(&lcd, "EF 7B FE 34 66 01 FE 08"), "EE 7B");
    assert_eq!(screen(&lcd), "Good morning|Kept for later");
    assert_eq!((state(&lcd).baud, state(&lcd).glyphs[&0][3]), (4800, 0x1F));

    let led = Emulator::new("sc4dlitea").unwrap();
    led.load_memory(root().join("tests/suite/emulator/led-format-1.json")).unwrap();
    send(&led, "FF 72 03");
    assert_eq!(led.rows(), ["199.9"]);
}

#[test]
fn a_state_file_that_cannot_be_used_is_left_alone() {
    let good = fs::read_to_string(root().join("tests/suite/emulator/lcd-format-1.json")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state.json");
    for (text, cause) in [
        (r#"{"format": 2, "else": []}"#.into(), "format 2"),
        (good.replace("sc1602lcpro", "sc2004pro"), "sc2004pro"),
        (good[..good.len() / 2].into(), "damaged"),
        (good.replace("4800", "0"), "0 baud"),
        (good.replace("123", "7"), "not 7"),
        (good.replace(r#""pages": {}"#, r#""pages": {"0": []}"#), "32 cells"),
        (String::new(), "damaged"),
    ] {
        fs::write(&path, &text).unwrap();
        play(&["sc1602lcpro", "--state", path.to_str().unwrap()], b"").refused(cause);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}
