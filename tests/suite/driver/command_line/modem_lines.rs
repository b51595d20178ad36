//! DTR and RTS. Ptys have neither, so a preloaded library stands in and logs the system calls.

use std::process::Command;

use lcdwire_tests::{binary, lcdwire, root, run};

use crate::emulator::served::Served;

/// What `send` does to its port, in order, each with its time in microseconds.
fn calls(flags: &str) -> (String, Vec<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("modem_lines.so");
    let mut cc = Command::new("cc");
    cc.args("-Wall -Wextra -Werror -shared -fPIC -o".split(' ')).arg(&library);
    run(cc.arg(root().join("tests/peers/modem_lines.c")), b"").success();
    let served = Served::start(&["sc1602mbs"]);
    let mut send = Command::new(binary());
    send.args(["send", "sc1602mbs", "clear", "--timeout", "30s", "--port", &served.port]);
    let ran = run(send.args(flags.split_whitespace()).env("LD_PRELOAD", library), b"");
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let lines = ran.stderr.lines().map(|line| line.split_once(' ').unwrap());
    let (names, times): (Vec<_>, _) =
        lines.map(|(time, name)| (name, time.parse::<u64>().unwrap())).unzip();
    (names.join(", "), times)
}

#[test]
fn both_lines_are_high_unless_a_flag_says_otherwise() {
    assert_eq!(calls("").0, "RTS high, DTR high, write, drain");
    assert_eq!(calls("--dtr low").0, "RTS high, DTR low, write, drain");
    let (names, times) = calls("--rts low --open-delay 300ms");
    assert_eq!(names, "RTS low, DTR high, write, drain");
    assert!(times[2] - times[1] >= 300_000, "{times:?}");
}

#[test]
fn rts_turns_the_bus_for_as_long_as_the_frame_takes() {
    for (sending, idle) in [("high", "low"), ("low", "high")] {
        let (names, times) = calls(&format!("--rs485-rts {sending}"));
        assert_eq!(names, format!("RTS {idle}, DTR high, RTS {sending}, write, drain, RTS {idle}"));
        // Eight bytes of ten bits at 9600 baud, though a pty drains at once.
        assert!(times[5] - times[2] >= 8333, "{times:?}");
    }
}

#[test]
fn a_line_that_the_port_lacks_is_refused_with_nothing_sent() {
    for source in [&[][..], &["--listen", "0"]] {
        let served = Served::start(&[&["lcdrs2"], source].concat());
        for (flag, signal) in [("--dtr", "DTR"), ("--rts", "RTS"), ("--rs485-rts", "RTS")] {
            lcdwire(&["show", "lcdrs2", "Hi", "--port", &served.port, flag, "high"])
                .refused(&format!("cannot set {signal}"));
        }
        assert_eq!(served.stop().stdout, "");
    }
}
