//! What is flagged, and what is not.

use std::time::Duration;

use lcdwire_emulator::Emulator;
use lcdwire_emulator::FaultKind::*;

use super::{after, flagged, screen, send, wire};

#[test]
fn each_misuse_is_flagged_once() {
    for (script, expected) in [
        ("'text'", NoSession),
        ("EF 65 FE 63", Undecodable),
        ("EF 65 FE 32 04 00", Undecodable),
        ("EF 64 FE 0E", Broadcast),
        ("EF 65 FE 34 65 00", Undefined),
        ("EF 65 FE 32 00 13 'abc'", Undocumented),
        ("EF 65 0C 'a'", Undocumented),
        ("EF 65 FE 2D 00 'a'", Undocumented),
        ("EF 65 FE 2E 00 'a'", Undocumented),
        ("EF 65 FE 65 'Twenty characters ok' FE 34 65 00 'a'", Undocumented),
        ("EF 65 EF 66", Undocumented),
        ("EF 65 FE 30 7B EA EF 7B EA EF 7B", Undocumented),
    ] {
        assert_eq!(flagged(&after("sc2004pro", script)), [expected], "{script}");
    }
    assert_eq!(flagged(&after("lcdrs2", "FE 49 'a'")), [Undocumented]);
    let lcd = after("sc2004pro", "EF 65 'ab' FE 34 65 00");
    assert_eq!(lcd.faults()[0].to_string(), "byte 4, display 101: message 0 was never stored");
}

#[test]
fn undocumented_behaviour_is_as_the_manual_says() {
    assert_eq!(screen(&after("sc1602lcpro", "EF 65 FE 32 01 0F 'ab'")), "b|               a");
    assert_eq!(screen(&after("sc1602lcpro", "EF 65 'ab' 0C 'c'")), "ab|c");
    assert_eq!(screen(&after("sc1602lcpro", "EF 65 'ab' FE 2D 00 'c'")), "  c|");
}

#[test]
fn sound_traffic_is_not_flagged() {
    for (model, script) in [
        ("sc2004pro", "EF 66 'for another' FE 63 EA EF 67 EF 65 EA"),
        ("sc2004pro", "EF 65 FE 32 00 13 'a' 0B 'b' 0C FE 2D 00 FE 32 01 00 'c' FE 2E 00 0D 'd'"),
        ("sc4dlitea", "FF 6E 05 6E 05 66 FF FF"),
        ("sc1602mbs", "CD 06 00 13 80 00 08 03"),
    ] {
        assert_eq!(after(model, script).faults(), [], "{script}");
    }
}

#[test]
fn the_byte_after_too_short_a_pause_is_lost() {
    for (micros, shown, faults) in [(1999, "ello|||", vec![TooSoon]), (2000, "Hello|||", vec![])] {
        let lcd = Emulator::new("newhaven").unwrap();
        lcd.receive(&wire("FE 51"));
        lcd.wait(Duration::from_micros(micros));
        lcd.receive(b"Hello");
        assert_eq!((screen(&lcd), flagged(&lcd)), (shown.into(), faults));
    }
    for (baud, shown) in [(9600, "1111"), (19200, "2222")] {
        let led = Emulator::new("sc4dlitea").unwrap();
        led.set_baud(baud).unwrap();
        led.receive(&wire("FF 62 '1111'"));
        led.wait(Duration::from_millis(5));
        led.receive(&wire("FF 62 '2222'"));
        assert_eq!(led.rows(), [shown]);
    }
}

#[test]
fn bytes_for_another_display_count_towards_a_pause() {
    // At 9600 baud, twelve bytes take 12.5 ms and six take 6.25.
    for (others, is_too_soon) in [("02 62 '2222' 03 62 '3333'", false), ("02 62 '2222'", true)] {
        let chain = Emulator::with_addresses("sc4dlitea", &[1, 2, 3]).unwrap();
        send(&chain, &format!("01 62 '1111' {others} 01 6E"));
        assert_eq!(flagged(&chain).contains(&TooSoon), is_too_soon);
    }
}

#[test]
fn the_buffer_drains_with_a_reply_or_a_pause() {
    let homes = |count| "0B ".repeat(count);
    assert_eq!(flagged(&after("sc2004pro", &format!("EF 65 {0} EA EF 65 {0} EA", homes(99)))), []);
    assert_eq!(flagged(&after("sc2004pro", &format!("EF 65 {} EA", homes(100)))), [Overflow]);
    // 100 bytes take 104.2 ms.
    for (millis, faults) in [(52, vec![Overflow]), (53, vec![])] {
        let lcd = after("sc2004pro", "EF 64");
        lcd.receive(&wire(&homes(60)));
        lcd.wait(Duration::from_millis(millis));
        lcd.receive(&wire(&homes(60)));
        assert_eq!(flagged(&lcd), faults);
    }
}

#[test]
fn displays_that_answer_together_collide() {
    let bus = Emulator::with_addresses("sc2004pro", &[101, 102]).unwrap();
    send(&bus, "EF 64 FE 30 70 FE 20 EA");
    bus.power_cycle();
    send(&bus, "EF 70");
    assert_eq!(flagged(&bus), [Collision]);
}

#[test]
fn a_long_run_keeps_only_the_first_faults() {
    let faults = after("sc2004pro", &"0B ".repeat(3000)).faults();
    assert_eq!((faults.len(), faults[999].offset), (1000, 999));
}
