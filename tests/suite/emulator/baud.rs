//! Clients of a pty at the right baud rate, at a wrong one, and at none.

use std::process::Command;

use lcdwire_tests::{Ran, lcdwire, run, venv};

use super::served::Served;

fn on(served: &Served, line: &str) -> Ran {
    lcdwire(&format!("{line} --port {}", served.port).split(' ').collect::<Vec<_>>())
}

#[test]
fn bytes_at_a_wrong_rate_are_flagged_and_lost() {
    let served = Served::start(&["lcdrs2"]);
    let script = "import serial, sys; serial.Serial(sys.argv[1], 19200).write(b'Lost')";
    run(venv("python").args(["-c", script, &served.port]), b"").success();
    served.wait_for_message(
        "4C 6F 73 74: lost, since the client is at 19200 baud and the display at 9600",
    );
    on(&served, "send lcdrs2 text text=Kept").success();
    assert_eq!(served.wait_for(|_| true)["rows"][0], "Kept            ");
}

#[test]
fn a_client_that_sets_no_rate_works_whatever_was_left_behind() {
    let served = Served::start(&["lcdrs2"]);
    let script = r#"for n in 1 2 3 4 5 6 7 8; do stty -F "$0" 1200; printf $n > "$0"; done"#;
    run(Command::new("sh").args(["-c", script, &served.port]), b"").success();
    served.wait_for_rows(&["12345678"]);
}

#[test]
fn a_new_rate_holds_once_the_session_has_closed_and_for_that_display_alone() {
    let served = Served::start(&["sc2004pro", "--address", "101-102"]);
    on(&served, "send sc2004pro set_baud baud=4800 --timeout 30s").success();
    on(&served, "send sc2004pro clear --timeout 200ms").found("no answer");
    served.wait_for_message("display 101: EF 65: lost, since the client is at 9600 baud");
    on(&served, "send sc2004pro clear --address 102 --timeout 30s").success();
    on(&served, "send sc2004pro clear --baud 4800 --timeout 30s").success();
}

#[test]
fn scan_finds_a_display_at_another_rate() {
    let served = Served::start(&["sc1602mbs", "--baud", "38400"]);
    let scan = "scan sc1602mbs --last 1 --timeout 2s";
    on(&served, scan).found("--all-bauds tries every rate");
    let ran = on(&served, &format!("{scan} --all-bauds"));
    assert!(!ran.stderr.contains('\r'), "{ran:?}");
    assert_eq!(ran.success(), "1 38400 8N1\n");
    // A pty carries no parity, so every format works.
    let formats = on(&served, &format!("{scan} --baud 38400 --all-formats")).success();
    assert_eq!(formats, "1 38400 8N1\n1 38400 8N2\n1 38400 8E1\n");

    let gateway = Served::start(&["sc1602mbs", "--listen", "0"]);
    on(&gateway, &format!("{scan} --all-bauds")).refused("need a serial port");
}

#[test]
fn scan_shows_its_progress_on_a_terminal() {
    let served = Served::start(&["sc1602mbs", "--address", "1-2"]);
    let mut python = venv("python");
    python.args(["-c", "import pty, sys; pty.spawn(sys.argv[1:])"]).arg(lcdwire_tests::binary());
    python.args(["scan", "sc1602mbs", "--last", "2", "--timeout", "30s", "--port", &served.port]);
    let shown = run(&mut python, b"").success();
    assert!(
        shown.contains("\raddress 2, 50% done, 1 found") && shown.ends_with(" \r2\r\n"),
        "{shown:?}"
    );
}
