//! The effects of character displays.

use embedded_hal::delay::DelayNs;
use embedded_io::{ErrorKind, Read, ReadReady, Write};
use lcdwire_emulator::{Backlight, Emulator, FaultKind};

use super::{after, flagged, screen, send, state, wire};

#[test]
fn a_session_is_acknowledged_at_both_ends() {
    let lcd = Emulator::new("SC2004Pro").unwrap();
    assert_eq!(send(&lcd, "EA"), "");
    assert_eq!(send(&lcd, "EF 65 EF 65"), "EE 65 EE 65");
    assert_eq!(send(&lcd, "' SC2004 Test '"), "");
    assert_eq!(lcd.rows()[0], " SC2004 Test        ");
    assert!(state(&lcd).selected);
    assert_eq!(send(&lcd, "EA EA"), "EE 65");
    assert_eq!(flagged(&lcd), []);
}

#[test]
fn commands_paint_what_the_datasheets_say() {
    for (model, script, expected) in [
        ("sc2004pro", "EF 65 FE 32 02 03 'Hi' 0B 'Top'", "Top||   Hi|"),
        ("sc2004pro", "EF 65 'gone' 0D 'new'", "new|||"),
        ("sc1602lcpro", "EF 65 'abc' FE 32 01 00 'def' FE 2E 01", "a c|d f"),
        ("sc1602lcpro", "EF 65 'abc' FE 32 01 00 'def' FE 2D 00", "|def"),
        ("sc1602lcpro", "EF 65 FE 65 'SC1602ProLC Test' FE 34 65 01", "|SC1602ProLC Test"),
        (
            "sc1602lcpro",
            "EF 65 FE C8 'Pump station 4  starting        ' FE 14",
            "Pump station 4|starting",
        ),
        ("lcdrs2", "FE 45 06 02 '25' DF 'C'", "|     25°C"),
        ("lcdrs2", "'abcd' FE 49 FE 49 'X' FE 4A 'Y'", "abXdY|"),
        ("lcdrs2", "'abcd' FE 4E FE 4E 'X'", "abX|"),
        ("lcdrs2", "'abc' FE 45 01 02 'def' FE 55 02", "abc|ef"),
        ("lcdrs2", "'abc' FE 45 01 02 'def' FE 56 00 'g'", " abc| defg"),
        ("lcdrs2", "'abc' FE 55 00 FE 56 00", "abc|"),
        ("newhaven", "FE 45 17 'x'", "||   x|"),
        ("matrix_orbital", "FE 43 FE 47 13 01 'wrap'", "                  wr|ap||"),
        ("matrix_orbital", "FE 44 FE 47 13 01 'wrap'", "                  wr|||"),
        ("matrix_orbital", "FE 52 FE 47 14 04 'ab'", "b|||                   a"),
        ("matrix_orbital", "'top' FE 51 FE 47 14 04 'ab'", "||                   a|b"),
        ("crystalfontz", "1F 04 00 01 48 69 1B 89", "|Hi"),
    ] {
        let lcd = after(model, script);
        assert_eq!((screen(&lcd), flagged(&lcd)), (expected.into(), vec![]), "{model}: {script}");

        let dripped = Emulator::new(model).unwrap();
        wire(script).iter().for_each(|&byte| drop(dripped.receive(&[byte])));
        assert_eq!(state(&dripped), state(&lcd), "{model}, a byte at a time: {script}");
    }
}

#[test]
fn lights_and_cursors_switch() {
    let lcd = after("sc2004pro", "EF 65");
    assert_eq!(state(&lcd).backlight, Backlight::On);
    for (script, expected) in
        [("FE 07", Backlight::Off), ("FE 0B", Backlight::Flashing), ("FE 06", Backlight::On)]
    {
        send(&lcd, script);
        assert_eq!(state(&lcd).backlight, expected);
    }

    let lcd = after("lcdrs2", "'kept'");
    let look = |script| {
        send(&lcd, script);
        (state(&lcd).visible, state(&lcd).cursor.underline, state(&lcd).cursor.blink)
    };
    assert_eq!((look(""), state(&lcd).backlight), ((true, true, false), Backlight::Off));
    assert_eq!(look("FE 4B"), (true, true, true));
    assert_eq!(look("FE 48 FE 42"), (false, false, false));
    assert!(!lcd.draw().contains("kept"));
    assert_eq!(look("FE 47 FE 41"), (true, true, false));
    assert!(lcd.draw().contains("kept"));

    let levels = state(&after("matrix_orbital", "FE 50 80 FE 99 FF"));
    assert_eq!((levels.contrast, levels.brightness), (Some(128), Some(255)));
}

#[test]
fn glyphs_show_once_they_are_loaded() {
    let pixels = "0A 04 04 1F 04 04 0A 11";
    let lcd = after("sc2004pro", &format!("EF 65 FE 64 {pixels} {} 00", "00 ".repeat(56)));
    assert!(lcd.faults()[0].message.contains("never loaded"));
    assert_eq!(flagged(&lcd), [FaultKind::Undefined]);
    send(&lcd, "FE 08 0D 'a' 00 'b' 07");
    assert_eq!((screen(&lcd), flagged(&lcd)), ("a\0b\x07|||".into(), vec![]));
    assert_eq!((&state(&lcd).glyphs[&0], state(&lcd).nonvolatile_writes), (&wire(pixels), 1));

    let lcd = after("lcdrs2", "FE 54 03 04 00 04 08 10 11 0E 00 03 02");
    assert_eq!(state(&lcd).glyphs[&3], wire("04 00 04 08 10 11 0E 00"));
    assert_eq!(flagged(&lcd), [FaultKind::Undefined]);
}

#[test]
fn pins_are_driven_and_read() {
    let lcd = after("sc1602lcpro", "EF 65 FE 0C FE 33 01 'L'");
    lcd.displays()[0].set_inputs(0xA5).unwrap();
    assert_eq!((send(&lcd, "FE 0E"), state(&lcd).outputs), ("EE 65 0A 05".into(), 0xFD));
    send(&lcd, "FE 0D FE 33 07 'H'");
    assert_eq!(state(&lcd).outputs, 0x80);
    assert!(lcd.displays()[0].set_inputs(256).unwrap_err().to_string().contains("0 to 255"));

    let lcd = after("sc2004pro", "EF 65 FE 31 0F FE 33 06 'H'");
    lcd.displays()[0].set_inputs(0xA5).unwrap();
    assert_eq!((send(&lcd, "FE 0E"), flagged(&lcd)), ("EE 65 04 05".into(), vec![]));
    send(&lcd, "FE 33 00 'H'");
    assert_eq!(flagged(&lcd), [FaultKind::OutOfRange]);
}

#[test]
fn settings_outlast_a_power_cycle_only_when_saved() {
    for (save, address, baud) in [("", 101, 9600), ("FE 20", 123, 4800)] {
        let lcd = after("sc2004pro", "EF 65 'text'");
        assert_eq!(send(&lcd, &format!("FE 30 7B FE 1F {save} EA")), "EE 7B");
        lcd.power_cycle();
        assert_eq!((state(&lcd).address, state(&lcd).baud), (Some(address), baud));
        assert_eq!(send(&lcd, &format!("EF {address:X}")), format!("EE {address:X}"));
        assert_eq!((screen(&lcd), flagged(&lcd)), ("|||".into(), vec![]));
    }
}

#[test]
fn thirty_two_displays_share_a_bus() {
    let addresses: Vec<u32> = (101..=132).collect();
    let bus = Emulator::with_addresses("sc1602lcpro", &addresses).unwrap();
    assert_eq!(send(&bus, "EA EF 64 FE 32 01 00 'all' 0B EA"), "");
    for address in &addresses {
        let acks = send(&bus, &format!("EF {address:X} 'No. {address}' EA"));
        assert_eq!(acks, format!("EE {address:X} EE {address:X}"));
    }
    for address in addresses {
        let expected = [format!("No. {address:<12}"), format!("{:16}", "all")];
        assert_eq!(bus.display(address).unwrap().rows(), expected);
    }
    assert!(bus.display(100).is_none() && bus.faults().is_empty());
}

#[test]
fn replies_repeat_the_request_or_carry_what_was_set() {
    let lcd = Emulator::new("crystalfontz").unwrap();
    assert_eq!(send(&lcd, "06 00 97 5B"), "46 00 F1 1D");
    let ping = lcdwire_tests::lcdwire(&["encode", "crystalfontz", "ping", "data=1,2,3"]).success();
    assert!(send(&lcd, &ping).starts_with("40 03 01 02 03 "));
    lcd.displays()[0].report("key", &["code=4"]).unwrap();
    assert_eq!(send(&lcd, ""), "80 01 04 DC 95");
    assert!(lcd.displays()[0].report("cleared", &[]).is_err());

    let lcd = Emulator::new("matrix_orbital").unwrap();
    lcd.displays()[0].set_reply("serial_number", "number", "0x1234").unwrap();
    assert_eq!(send(&lcd, "FE 37 FE 35"), "00 12 34");
}

#[test]
fn a_driver_reaches_it_through_the_embedded_traits() {
    let lcd = Emulator::new("sc2004pro").unwrap();
    let (mut uart, mut delay) = lcd.connect();
    let mut ack = [0; 2];
    assert_eq!((uart.read_ready(), uart.read(&mut ack)), (Ok(false), Err(ErrorKind::TimedOut)));
    uart.write_all(&wire("EF 65")).unwrap();
    assert_eq!((uart.read_ready(), uart.read_exact(&mut ack)), (Ok(true), Ok(())));
    assert_eq!(ack, [0xEE, 0x65]);
    for _ in 0..3 {
        uart.write_all(&[0x0B; 90]).unwrap();
        delay.delay_ms(53);
    }
    uart.write_all(b"Hi").unwrap();
    assert_eq!((screen(&lcd), flagged(&lcd)), ("Hi|||".into(), vec![]));
}
