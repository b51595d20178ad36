//! Rust's drivers against the conversations, and the conversations against the datasheets.

mod line;
mod runner;

use std::fs;
use std::sync::LazyLock;

use lcdwire_codegen::interpret::Instance;
use lcdwire_host::drive::{self, Interpreted};
use lcdwire_tests::conformance::{self, Subject, subjects};
use lcdwire_tests::{lcdwire, root};
use serde_json::{Value, json};

use crate::bindings::rust as vectors;
use crate::fuzz;
use runner::{Play, calls, generated};

type Driver = fn(&Play) -> Vec<String>;

fn interpreted(play: &Play) -> Vec<String> {
    let (model, again) = (Interpreted(play.model), play.again());
    let line = drive::line(model.0.line.baud, &model.0.line.format);
    let is = |reply: &Instance, wanted: &Instance| {
        (reply.message.index, &reply.values) == (wanted.message.index, &wanted.values)
    };
    let mut blocking = drive::Driver::with(model, play.link(line), play.address());
    let mut not_blocking =
        lcdwire::AsyncDriver::with(model, again.async_link(line), play.address());
    let mut complaints = play.run(Some, is, calls!(blocking, std::convert::identity));
    complaints.extend(again.run(Some, is, calls!(not_blocking, runner::block_on)));
    complaints
}

/// The subjects, and a spec whose answered commands are not all safe to repeat.
fn all_subjects() -> impl Iterator<Item = &'static Subject> {
    static UNSAFE_TO_REPEAT: LazyLock<Subject> = LazyLock::new(|| {
        let (spec, out) = ("tests/typescript/specs/then.yaml", conformance::scratch("rust-then"));
        lcdwire(&["generate", "vectors", "--spec", spec, "--out", out.to_str().unwrap()]).success();
        let model = lcdwire_codegen::load_path(&root().join(spec), |_| {}).unwrap().remove(0);
        let listed = out.join("vectors/then.json");
        Subject { model, random: listed.clone(), listed, screens: None, is_built_in: false }
    });
    subjects().iter().chain([&*UNSAFE_TO_REPEAT])
}

fn subject(name: &str) -> &'static Subject {
    subjects().iter().find(|subject| subject.model.name == name).unwrap()
}

fn conversations(subject: &Subject) -> Vec<Value> {
    let vectors: Value =
        serde_json::from_slice(&fs::read(subject.conversations()).unwrap()).unwrap();
    vectors["conversations"].as_array().unwrap().clone()
}

fn assert_all_pass(plays: impl IntoIterator<Item = (&'static Subject, Driver)>) {
    let failures = plays.into_iter().filter_map(|(subject, driver)| {
        let outcome = runner::check(&subject.model, &subject.conversations(), driver);
        outcome.inspect(|&count| assert!(count > 0)).err()
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn the_interpreted_driver_holds_every_conversation() {
    assert_all_pass(all_subjects().map(|subject| (subject, interpreted as Driver)));
}

/// `outside.rs` does the same for the fixtures and the random specs.
#[test]
fn generated_drivers_hold_their_conversations() {
    use fuzz::{crystalfontz, matrix_orbital, newhaven};
    let drivers: [(&str, Driver); _] = [
        ("lcdrs2", generated!(fuzz::lcdrs2::Harness, lcdwire::lcdrs2, new)),
        ("sc1602lcpro", generated!(fuzz::sc1602lcpro::Harness, lcdwire::sc1602lcpro, at)),
        ("sc1602mbs", generated!(fuzz::sc1602mbs::Harness, lcdwire::sc1602mbs, at)),
        ("sc2004pro", generated!(fuzz::sc2004pro::Harness, lcdwire::sc2004pro, at)),
        ("sc4dlitea", generated!(fuzz::sc4dlitea::Harness, lcdwire::sc4dlitea, at)),
        ("sc6dlite", generated!(fuzz::sc6dlite::Harness, lcdwire::sc6dlite, at)),
        ("crystalfontz", generated!(crystalfontz::Harness, crystalfontz::crystalfontz, new)),
        (
            "matrix_orbital",
            generated!(matrix_orbital::Harness, matrix_orbital::matrix_orbital, new),
        ),
        ("newhaven", generated!(newhaven::Harness, newhaven::newhaven, new)),
    ];
    assert_all_pass(drivers.map(|(name, driver)| (subject(name), driver)));
}

#[test]
fn a_corrupted_conversation_fails() {
    let folder = conformance::scratch("rust-corrupted");
    for (file, words) in conformance::corrupted_conversations(&folder) {
        let failure = runner::check(&subject("sc2004pro").model, &file, interpreted).unwrap_err();
        assert!(failure.contains(words), "{failure}");
    }
}

#[test]
fn every_rule_is_shown_by_some_subject() {
    let all: Vec<_> = all_subjects().flat_map(conversations).collect();
    let unshown = lcdwire_host::conversations::rules()
        .filter(|&rule| all.iter().all(|conversation| conversation["rule"] != rule));
    assert_eq!(unshown.collect::<Vec<_>>(), [""; 0]);
}

/// The bytes and delays are the datasheets'. Modbus answers and checksums were made with pymodbus.
#[test]
fn conversations_have_the_datasheets_bytes_and_times() {
    let call = |model, rule: &str| {
        let is_it = |each: &Value| each["rule"].as_str().unwrap().starts_with(rule);
        conversations(subject(model)).into_iter().find(is_it).unwrap()["calls"][0].clone()
    };
    let turns = |call: &Value| -> Vec<String> {
        let text = |bytes: &Value| bytes.as_str().unwrap_or_default().to_owned();
        let turn = |write: &Value| {
            let heard = write["then"].as_array().into_iter().flatten();
            let heard: Vec<_> = heard.map(|event| text(&event["bytes"])).collect();
            format!("{} > {}", text(&write["bytes"]), heard.join(" "))
        };
        call["writes"].as_array().unwrap().iter().map(turn).collect()
    };

    let read = call("sc2004pro", "silence for the spec's timeout");
    assert_eq!(turns(&read), ["EF 65 > EE 65", "FE 0E > ", "EA > EE 65"]);
    let silence = json!({ "error": "no_answer", "command": "read_inputs", "address": 101 });
    assert_eq!(read["result"], silence);
    let broadcast = turns(&call("sc2004pro", "a broadcast closes"));
    assert_eq!([&broadcast[0], &broadcast[1], &broadcast[3]], ["EA > ", "EF 64 > ", "EA > "]);

    const COUNTER: &str = "01 10 00 00 00 04 08 43 6F 75 6E 74 65 72 3A 20 A9";
    let write = call("sc1602mbs", "a command is sent");
    assert_eq!(turns(&write), [format!("{COUNTER} > 01 10 00 00 00 04 C1 CA")]);
    assert_eq!(write["writes"][0]["pause_us"][0], 3645, "3.5 characters at 9600 baud");
    let foreign = call("sc1602mbs", "another function's exception");
    assert_eq!(turns(&foreign), [format!("{COUNTER} > 01 83 02 C0 F1")]);
    assert_eq!(foreign["result"]["error"], "garbled");

    assert_eq!(call("sc4dlitea", "pauses count from")["pause_us"][0], 10_000);
    assert_eq!(call("sc4dlitea", "pauses follow the fastest")["pause_us"][0], 3000);
}
