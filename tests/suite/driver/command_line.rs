//! `send`, `show`, `scan` and `ports`, against the emulator.

mod modbus_tcp;
mod modem_lines;
mod reconnecting;

use lcdwire_emulator::Emulator;
use lcdwire_tests::{lcdwire, lcdwire_with};

use crate::emulator::served::{Running, Served};
use crate::fuzz::newhaven::newhaven;

#[test]
fn a_dry_run_prints_a_line_for_each_screen() {
    let ran = lcdwire_with(
        &["show", "sc2004pro", "--watch", "--dry-run"],
        b"\xEF\xBB\xBFHi\r\n\x0CHi\n\x0CHi!\x0C\n",
    );
    assert_eq!(ran.success(), "EF 65 0D 48 69 EA\n\nEF 65 21 EA\n");
    assert_eq!(
        lcdwire(&["show", "sc4dlitea", "-12.5", "--dry-run"]).success(),
        "FF 62 2D 31 32 35 FF 63 02\n"
    );
    let broadcast = lcdwire(&["send", "sc2004pro", "clear", "--address", "100", "--dry-run"]);
    assert_eq!(broadcast.success(), "EA EF 64 0D EA\n");
}

#[test]
fn a_bad_screen_is_passed_over_unless_it_is_the_first() {
    let watch = |input: &[u8]| lcdwire_with(&["show", "lcdrs2", "--watch", "--dry-run"], input);
    let ran = watch(b"A\x0C\xFF\x0Ca\nb\nc\x0CAB");
    assert_eq!(ran.stdout, "FE 51 41\n42\n");
    assert!(ran.stderr.contains("screen 2: it is not UTF-8"), "{ran:?}");
    ran.found("screen 3: line 3 is below the last row");
    watch(&[b'x'; 100_000]).refused("far too long");
}

#[test]
fn what_cannot_be_sent_is_refused_before_the_port_is_opened() {
    for (line, words) in [
        ("show sc2004pro 123456789012345678901", "longer than the display's 20 columns"),
        ("show sc4dlitea HELp", "it can show 'P'"),
        ("show sc2004pro Köln", "'ö'"),
        ("show lcdrs2 x --address 1", "has no addresses"),
        ("send sc2004pro clear --address 7", "must be 100 to 132, not 7"),
        ("send sc2004pro clear_row row=4", "must be 0 to 3"),
        ("scan sc4dlitea", "no command of it is answered"),
        ("scan sc2004pro --first 120 --last 110", "no display's address"),
    ] {
        lcdwire(&format!("{line} --port /nowhere").split(' ').collect::<Vec<_>>()).refused(words);
    }
    lcdwire(&["send", "sc2004pro", "read_inputs", "--address", "100", "--dry-run"])
        .refused("cannot be broadcast");
}

#[test]
fn ports_lists_only_what_exists() {
    let ran = lcdwire(&["ports"]);
    assert_eq!(ran.stdout.is_empty(), ran.stderr.contains("No serial ports"), "{ran:?}");
    for line in ran.success().lines() {
        assert!(std::path::Path::new(line.split(' ').next().unwrap()).exists(), "{line}");
    }
}

#[test]
fn show_and_send_reach_a_served_display_by_pty_and_by_tcp() {
    for serving in [&["sc2004pro"][..], &["sc2004pro", "--listen", "0"]] {
        let served =
            Served::start(&[serving, &["--address", "101-132", "--inputs", "@120 0xA5"]].concat());
        let reach = ["--port", &served.port, "--address", "120", "--timeout", "30s"];
        lcdwire(&[&["show", "sc2004pro", "Hello", "", "world"], &reach[..]].concat()).success();
        assert_eq!(served.wait_for_rows(&["Hello", "", "world"])["address"], 120);
        let inputs =
            lcdwire(&[&["send", "sc2004pro", "read_inputs", "--json"], &reach[..]].concat());
        assert_eq!(
            inputs.success(),
            "{\"command\":\"inputs\",\"fields\":{\"address\":120,\"levels\":165}}\n"
        );
    }
}

#[test]
fn scan_finds_who_is_there_and_changes_nothing() {
    for (model, [first, present, last]) in
        [("sc1602lcpro", ["100", "102", "103"]), ("sc1602mbs", ["6", "7", "8"])]
    {
        let served = Served::start(&[model, "--address", present]);
        let scan = |first, last| {
            lcdwire(&[
                "scan",
                model,
                "--port",
                &served.port,
                "--timeout",
                "2s",
                "--first",
                first,
                "--last",
                last,
            ])
        };
        assert_eq!(scan(first, last).success().trim(), present);
        scan(last, last).found("no display answered");
        let ended = served.stop();
        assert!(!ended.stderr.contains("fault:"), "{ended:?}");
        let is_blank = |row: &serde_json::Value| row.as_str().unwrap().trim().is_empty();
        assert!(
            ended.json_lines().iter().all(|state| state["rows"]
                .as_array()
                .unwrap()
                .iter()
                .all(is_blank))
        );
    }
}

#[test]
fn the_character_after_a_slow_command_is_lost_only_without_the_delay() {
    let hasty = Emulator::new("newhaven").unwrap();
    hasty.receive(b"\xFE\x51Hello");
    assert_eq!(hasty.rows()[0].trim_end(), "ello");

    let emulator = Emulator::new("newhaven").unwrap();
    let (uart, delay) = emulator.connect();
    let mut lcd = newhaven::Display::new(lcdwire::Link::new(uart, delay, newhaven::LINE));
    lcd.clear().and_then(|()| lcd.text("Hello")).unwrap();
    assert_eq!(emulator.rows()[0].trim_end(), "Hello");
}

#[test]
fn a_command_that_reaches_every_display_says_so() {
    let configure = ["send", "sc6dlite", "configure", "baud=9600", "address=5", "--dry-run"];
    assert!(lcdwire(&configure).stderr.contains("every display on the line takes it"));
    lcdwire(&[&configure[..], &["--address", "7"]].concat()).refused("--address does not apply");
    let question = ["send", "tests/data/framed.yaml", "version", "--address", "999", "--dry-run"];
    lcdwire(&question).refused("cannot be broadcast");
    let renumber = lcdwire(&[
        "send",
        "sc2004pro",
        "set_address",
        "address=110",
        "--address",
        "100",
        "--dry-run",
    ]);
    assert!(renumber.stderr.contains("gets the same address"));
}

#[test]
fn a_watched_display_is_repainted_after_it_lost_power() {
    let served = Served::start(&["lcdrs2"]);
    let mut watch = std::process::Command::new(lcdwire_tests::binary());
    watch.args(["show", "lcdrs2", "--watch", "--repaint", "200ms", "--port", &served.port]);
    let watching = Running::start(watch.stdin(std::process::Stdio::piped()));
    std::io::Write::write_all(&mut watching.0.stdin.as_ref().unwrap(), b"Level 41%\x0C").unwrap();
    served.wait_for_rows(&["Level 41%"]);
    served.control("power-cycle");
    served.wait_for_rows(&[""]);
    served.wait_for_rows(&["Level 41%"]);
}
