//! The effects of seven-segment displays.

use lcdwire_emulator::{Emulator, FaultKind};

use super::{after, flagged, send, state};

#[test]
fn digits_show_what_the_datasheets_say() {
    for (model, script, expected) in [
        ("sc4dlitea", "FF 62 48 45 4C 50", "HELP"),
        ("sc4dlitea", "FF 62 32 35 54 43", "25°C"),
        ("sc4dlitea", "FF 61 95 08 00 81", "F . ?"),
        ("sc4dlitea", "FF 66 07 CF", "1999"),
        ("sc4dlitea", "FF 66 00 00", "   0"),
        ("sc4dlitea", "FF 67 FF 00", "-256"),
        ("sc4dlitea", "FF 64 99 48", "9948"),
        ("sc6dlite", "FF 61 A5 00 00 00 00 00", "F     "),
        ("sc6dlite", "FF 64 00 0F 42 3F", "999999"),
        ("sc6dlite", "FF 65 FF FF FF 00", "  -256"),
    ] {
        let led = after(model, script);
        assert_eq!((led.rows(), flagged(&led)), (vec![expected.into()], vec![]), "{script}");
    }
}

#[test]
fn pages_keep_digits_and_points() {
    let led = after("sc4dlitea", "FF 66 07 CF");
    for script in ["FF 63 05", "FF 73 13", "FF 63 00", "FF 62 'HELP'", "FF 6E", "FF 72 13"] {
        send(&led, script);
    }
    assert_eq!((led.rows(), flagged(&led)), (vec!["19.99.".into()], vec![]));
    assert_eq!((state(&led).dimmed, state(&led).nonvolatile_writes), (true, 1));
    send(&led, "FF 6E");
    send(&led, "FF 72 01");
    assert_eq!((state(&led).dimmed, flagged(&led)), (false, vec![FaultKind::Undefined]));
}

#[test]
fn points_left_to_outlast_text_are_flagged_until_they_are_set() {
    let led = after("sc4dlitea", "FF 63 02");
    send(&led, "FF 62 ' 125'");
    assert_eq!((&led.rows()[0][..], led.faults().len()), (" 12.5", 1));
    send(&led, "FF 63 02");
    assert_eq!(flagged(&led), []);
    for script in ["FF 62 ' 126'", "FF 62 ' 127'", "FF 63 02"] {
        send(&led, script);
    }
    assert_eq!(flagged(&led), [FaultKind::Undocumented]);
}

#[test]
fn configure_reaches_the_whole_chain_after_a_power_cycle() {
    let chain = Emulator::with_addresses("sc4dlitea", &[1, 2]).unwrap();
    send(&chain, "1E 1E 12 7B 00 00 00 00");
    assert_eq!(chain.display(2).unwrap().rows(), [" SEt"]);
    chain.power_cycle();
    for display in chain.displays() {
        assert_eq!((display.state().address, display.state().baud), (Some(123), 19200));
    }
}
