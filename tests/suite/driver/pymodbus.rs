//! Our driver against somebody else's Modbus server.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use lcdwire::sc1602mbs::{Address, Display, LINE, Screen};
use lcdwire::{Error, Link};
use lcdwire_tests::{root, venv};
use serde_json::{Value, json};

#[test]
fn the_driver_writes_to_a_pymodbus_server() {
    write_to_pymodbus("rtu", "tcp");
}

#[test]
fn the_driver_writes_to_a_pymodbus_server_over_modbus_tcp() {
    write_to_pymodbus("socket", "modbus-tcp");
}

fn write_to_pymodbus(framer: &str, scheme: &str) {
    let mut python = venv("python");
    python.arg(root().join("tests/peers/modbus_server.py")).arg(framer);
    let mut server = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    let port = format!("{scheme}://127.0.0.1:{}", lines.next().unwrap());

    let link = Link::open(&port, LINE).unwrap().timeout(Duration::from_secs(30));
    let mut lcd = Display::at(link, Address::new(7).unwrap());
    lcd.write_text(0, 0, "Counter:").unwrap();
    let mut screen = Screen::new();
    screen.at(1, 15).unwrap().print("V").unwrap();
    screen.flush(&mut lcd).unwrap();
    lcd.show_unsigned(1, 60163).unwrap();
    lcd.show_signed(0, -2).unwrap();
    lcd.set_output(true).unwrap();
    let beyond_its_map = lcd.show_message(0, 0);
    assert!(
        matches!(beyond_its_map, Err(Error::Refused { code: Some(2), .. })),
        "{beyond_its_map:?}"
    );

    assert!(server.wait().unwrap().success());
    let mut registers = [0; 23];
    registers[..4].copy_from_slice(&[0x436F, 0x756E, 0x7465, 0x723A]);
    (registers[15], registers[17], registers[18]) = (0x2056, 60163, 0xFFFE);
    let held: Value = serde_json::from_str(&lines.next().unwrap()).unwrap();
    assert_eq!(held, json!({ "coils": [false, true], "registers": registers }));
}
