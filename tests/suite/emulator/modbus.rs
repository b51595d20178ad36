//! The emulator as a Modbus server. The CRCs are pymodbus's.

use std::time::Duration;

use lcdwire_emulator::FaultKind::*;
use lcdwire_emulator::{Backlight, Emulator};
use lcdwire_tests::{lcdwire, root};

use super::served::Served;
use super::{after, flagged, screen, send, state, wire};

const COUNTER: &str = "01 10 00 00 00 04 08 43 6F 75 6E 74 65 72 3A 20 A9";
const SHOW_60163: &str = "01 06 00 11 EB 03 D7 3E";

#[test]
fn writes_show_and_are_answered() {
    let lcd = Emulator::new("sc1602mbs").unwrap();
    lcd.displays()[0].set_message(0, "System Error").unwrap();
    assert_eq!(send(&lcd, COUNTER), "01 10 00 00 00 04 C1 CA");
    for (request, shown) in [
        ("01 06 00 14 10 09 04 08", "Counter:    1009|"),
        (SHOW_60163, "Counter:    1009|           60163"),
        ("01 06 00 0F 00 56 39 F7", "Counter:    1009|           6016V"),
        ("01 06 00 17 00 00 39 CE", "System Error|           6016V"),
        ("01 06 00 16 12 34 65 79", "|"),
        ("01 05 00 00 00 00 CD CA", "|"),
        ("01 05 00 01 FF 00 DD FA", "|"),
    ] {
        assert_eq!((send(&lcd, request), screen(&lcd)), (request.into(), shown.into()));
    }
    assert_eq!((state(&lcd).backlight, state(&lcd).outputs), (Backlight::Off, 1));
    assert_eq!(flagged(&lcd), []);
}

#[test]
fn one_write_may_cross_rows_and_blocks() {
    let lcd = after("sc1602mbs", "01 10 00 07 00 02 04 61 62 63 64 25 70");
    assert_eq!(screen(&lcd), "              ab|cd");
    send(&lcd, "01 10 00 0F 00 02 04 59 5A 00 2A 00 BF");
    assert_eq!(screen(&lcd), "              42|cd            YZ");
}

#[test]
fn data_fields_shape_numbers() {
    for (width, decimals, request, shown) in [
        (3, 0, SHOW_60163, "|  163"),
        (5, 1, SHOW_60163, "|  6016.3"),
        (5, 2, "01 06 00 13 FF FB 78 7C", "|   -0.05"),
    ] {
        let lcd = Emulator::new("sc1602mbs").unwrap();
        lcd.displays()[0].set_data_field(1, 2, width, decimals).unwrap();
        send(&lcd, request);
        assert_eq!((screen(&lcd), flagged(&lcd)), (shown.into(), vec![]));
    }
}

#[test]
fn bad_requests_earn_exceptions_or_silence_and_change_nothing() {
    for (request, reply, faults) in [
        ("01 03 00 00 00 01 84 0A", "01 83 01 80 F0", vec![]),
        ("01 04 00 00 00 01 31 CA", "01 84 01 82 C0", vec![]),
        ("01 2B 0E 01 00 70 77", "01 AB 01 9E F0", vec![Refused]),
        ("01 06 00 19 00 00 58 0D", "01 86 02 C3 A1", vec![Refused]),
        ("01 10 00 18 00 02 04 00 00 00 00 F3 05", "01 90 02 CD C1", vec![Refused]),
        ("01 10 FF FF 00 02 04 00 00 00 00 F9 5F", "01 90 02 CD C1", vec![Refused]),
        ("01 05 00 00 12 34 C0 BD", "01 85 03 02 91", vec![Refused]),
        ("01 10 00 00 00 02 02 41 42 16 75", "01 90 03 0C 01", vec![Refused]),
        ("01 06 00 11 EB 03 D7 3F", "", vec![Undecodable]),
        ("02 03 00 00 00 01 84 39", "", vec![]),
        ("02 10 00 00 00 04 C1 F9", "", vec![]),
    ] {
        let lcd = Emulator::new("sc1602mbs").unwrap();
        let outcome = (send(&lcd, request), flagged(&lcd), screen(&lcd));
        assert_eq!(outcome, (reply.into(), faults, "|".into()), "{request}");
        assert_eq!(send(&lcd, SHOW_60163), SHOW_60163, "after {request}");
    }
}

#[test]
fn a_value_that_means_nothing_is_acknowledged_and_flagged() {
    for (request, reply, shown) in [
        ("01 06 00 17 00 06 B9 CC", "01 06 00 17 00 06 B9 CC", "|"),
        ("01 10 00 13 00 02 04 00 01 00 0A 63 71", "01 10 00 13 00 02 B0 0D", "|               1"),
    ] {
        let lcd = Emulator::new("sc1602mbs").unwrap();
        let outcome = (send(&lcd, request), flagged(&lcd), screen(&lcd));
        assert_eq!(outcome, (reply.into(), vec![OutOfRange], shown.into()), "{request}");
    }
}

#[test]
fn named_commands_reach_each_functions_own_limit() {
    let spec = "format: 1
model: wide
modbus:
  functions: [1, 2, 3, 4, 15, 16]
  holding_registers: { held: { address: 0, count: 125 } }
  input_registers: { measured: { address: 0, count: 125 } }
  coils: { many: { address: 0, count: 2000 }, fewer: { address: 0x1000, count: 1968 } }
  discrete_inputs: { sensed: { address: 0, count: 2000 } }
fields: { words: { type: u16, length: 125 }, bits: { type: bytes, length: 250 } }
commands:
  get_many: { read: many, data: [bits] }
  get_sensed: { read: sensed, data: [bits] }
  get_held: { read: held, data: [words] }
  get_measured: { read: measured, data: [words] }
  set_fewer: { write: fewer, data: [all], fields: { all: { type: bytes, length: 246 } } }
  set_held: { write: held, data: [all], fields: { all: { type: u16, length: 123 } } }";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wide.yaml").display().to_string();
    std::fs::write(&path, spec).unwrap();
    let served = Served::start(&[&path, "--listen", "modbus-tcp://0", "--register", "40125=7"]);
    for (command, request, values) in [
        ("get_many", "01 01 00 00 07 D0", 250),
        ("get_sensed", "01 02 00 00 07 D0", 250),
        ("get_held", "01 03 00 00 00 7D", 125),
        ("get_measured", "01 04 00 00 00 7D", 125),
    ] {
        assert!(lcdwire(&["encode", &path, command]).success().starts_with(request));
        let ran = lcdwire(&[
            "send",
            &path,
            command,
            "--json",
            "--timeout",
            "30s",
            "--port",
            &served.port,
        ]);
        let answer = &ran.json_lines()[0]["fields"];
        let read = answer[if values == 125 { "words" } else { "bits" }].as_array().unwrap();
        assert_eq!(read.len(), values);
        assert_eq!(read[values - 1], if command == "get_held" { 7 } else { 0 });
    }
}

#[test]
fn a_broadcast_is_obeyed_in_silence_and_needs_a_gap() {
    let bus = Emulator::with_addresses("sc1602mbs", &[1, 247]).unwrap();
    assert_eq!(send(&bus, "00 06 00 00 48 69 7E 35"), "");
    assert!(bus.displays().iter().all(|display| display.rows()[0].starts_with("Hi")));
    assert_eq!(send(&bus, &format!("00 06 00 00 48 69 7E 35 {SHOW_60163}")), "");
    assert_eq!(flagged(&bus)[0], TooSoon);
}

#[test]
fn silence_ends_a_frame() {
    // 3.5 bytes take 3.65 ms.
    for (micros, reply) in [(3600, wire(SHOW_60163)), (3700, vec![])] {
        let (lcd, frame) = (Emulator::new("sc1602mbs").unwrap(), wire(SHOW_60163));
        lcd.receive(&frame[..3]);
        lcd.wait(Duration::from_micros(micros));
        assert_eq!(lcd.receive(&frame[3..]), reply);
    }
}

#[test]
fn reads_find_what_was_written_or_set() {
    let panel = Emulator::new(root().join("tests/data/panel.yaml").to_str().unwrap()).unwrap();
    panel.displays()[0].set_register(30012, 0x1234).unwrap();
    panel.displays()[0].set_register(10002, 1).unwrap();
    for (request, reply) in [
        ("01 0F 00 00 00 0A 02 CD 01 70 68", "01 0F 00 00 00 0A D5 CC"),
        ("01 05 00 09 FF 00 5C 38", "01 05 00 09 FF 00 5C 38"),
        ("01 01 00 00 00 0A BC 0D", "01 01 02 CD 03 AD 6D"),
        ("01 02 00 00 00 04 79 C9", "01 02 01 02 20 49"),
        ("01 06 01 03 00 07 39 F4", "01 06 01 03 00 07 39 F4"),
        ("01 03 01 02 00 02 64 37", "01 03 04 00 00 00 07 BB F1"),
        ("01 04 00 0A 00 03 90 09", "01 04 06 00 00 12 34 00 00 24 25"),
        ("01 04 00 0A 00 04 D1 CB", "01 84 02 C2 C1"),
    ] {
        assert_eq!(send(&panel, request), reply, "{request}");
    }
}
