//! Directions and times from a log's text to what the command line prints.

use std::process::Command;

use lcdwire_tests::{lcdwire_with, run};
use serde_json::json;

const LOG: &[u8] = b"\
10:00:00.000 TX: EF 66
10:00:02.000 TX: EF 65
10:00:02.015 RX: EE 65
";

#[test]
fn decode_shows_directions_and_times_in_every_style() {
    let decode = |more: &[&str]| lcdwire_with(&[&["decode", "sc2004pro"], more].concat(), LOG);
    assert_eq!(
        decode(&[]).success().lines().last().unwrap(),
        "    2.015000        4  < EE 65                    ack address=101"
    );
    let ack = &decode(&["--json"]).json_lines()[2];
    assert_eq!(json!([ack["from"], ack["answers"], ack["time"]]), json!(["device", 2, 2.015]));
    decode(&["--from", "host"]).found("could not be decoded");

    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("log.pcapng");
    decode(&["--pcap", capture.to_str().unwrap()]).success();
    let mut tshark = Command::new("tshark");
    tshark.args("-T fields -e frame.packet_flags_direction -e frame.time_relative -r".split(' '));
    assert_eq!(
        run(tshark.arg(capture).env("HOME", folder.path()), b"").success(),
        "0x00000002\t0.000000000\n0x00000002\t2.000000000\n0x00000001\t2.015000000\n"
    );
}

#[test]
fn audit_fails_on_a_fault_and_lists_it() {
    let ran = lcdwire_with(&["audit", "sc2004pro", "--capture", "-", "--json"], LOG);
    let capture = &ran.json_lines()[0]["models"][0]["capture"];
    assert_eq!(
        capture["faults"],
        json!([{ "kind": "unanswered", "offset": 0, "time": 0.0, "reason": "`select` got no answer" }])
    );
    ran.found("unanswered requests: 1; at offset 0, `select` got no answer");

    let audit = |more: &[&str]| {
        let log = b"10:00:00.000 TX: FF 6E\n10:00:00.005 TX: FF 6E\n";
        lcdwire_with(&[&["audit", "sc4dlitea", "--capture", "-"], more].concat(), log)
    };
    let ran = audit(&[]);
    assert!(ran.stdout.contains("MISSED DELAYS: 1"), "{ran:?}");
    ran.found("needs 10 ms at 9600 baud");
    audit(&["--baud", "38400"]).success();
}
