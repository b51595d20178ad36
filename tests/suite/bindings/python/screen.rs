//! The screen, against Rust's bytes and on emulated displays behind real ports.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use lcdwire_tests::{Ran, conformance, root, run};
use serde_json::{Value, json};

use super::{python, subjects};
use crate::emulator::served::{Running, Served, lines, next};

fn stock() -> PathBuf {
    root().join("generated/python")
}

fn paint(folder: &Path, files: &[PathBuf]) -> Ran {
    run(python(folder).arg("screens.py").args(files), b"")
}

fn read(file: &Path) -> Value {
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

#[test]
fn every_screen_sends_the_bytes_that_rust_does() {
    let files: Vec<_> =
        conformance::subjects().iter().filter_map(|it| it.screens.clone()).collect();
    assert!(files.len() > 9, "{files:?}");
    let count = |file: &PathBuf| format!("{}\n", read(file)["sequences"].as_array().unwrap().len());
    assert_eq!(paint(subjects(), &files).success(), files.iter().map(count).collect::<String>());
}

#[test]
fn a_corrupted_sequence_fails() {
    let mut vectors = read(&root().join("generated/vectors/screens/sc2004pro.json"));
    vectors["sequences"].as_array_mut().unwrap().truncate(1);
    let file = conformance::scratch("python-corrupted-screens").join("sc2004pro.json");
    for (right, wrong, words) in [
        (r#"["0D",""]"#, r#"["0B",""]"#, "wrote"),
        (r#"{"call":["at",0,0]"#, r#"{"refused":{"field":"row"},"call":["at",0,0]"#, "refused"),
    ] {
        fs::write(&file, vectors.to_string().replacen(right, wrong, 1)).unwrap();
        paint(&stock(), std::slice::from_ref(&file)).found(words);
    }
}

#[test]
fn the_class_name_is_all_that_another_model_or_port_needs() {
    let script = "import sys, lcdwire
if '://' in sys.argv[2]:
    sys.modules['serial'] = None
with getattr(lcdwire, sys.argv[1]).open(sys.argv[2], timeout=30) as lcd:
    screen = lcd.screen()
    screen.at(0, 0).print('Tank 21.5°C')
    screen.at(1, 0).bar(0.85, width=20)
    screen.flush()";
    for (class, emulate, row) in [
        ("Sc2004Pro", &["sc2004pro"][..], "Tank 21.5*C"),
        ("Lcdrs2", &["lcdrs2", "--listen", "127.0.0.1:0"], "Tank 21.5°C"),
        ("Sc1602Mbs", &["sc1602mbs", "--listen", "modbus-tcp://127.0.0.1:0"], "Tank 21.5*C"),
    ] {
        let served = Served::start(emulate);
        run(python(&stock()).args(["-c", script, class, &served.port]), b"").success();
        served.wait_for_rows(&[row]);
        let ended = served.stop();
        assert!(!ended.stderr.contains("fault: "), "{ended:?}");
    }
}

/// A symbolic link to the pty stands for an adapter's name, which outlasts its being replugged.
#[test]
fn the_tank_monitor_outlives_a_replug_and_a_power_cut() {
    let example = root().join("examples/tank-monitor/tank.py");
    assert!(fs::read_to_string(&example).unwrap().lines().count() <= 12);
    let folder = conformance::scratch("python-tank");
    let (adapter, memory) = (folder.join("adapter"), folder.join("memory.json"));
    run(python(&stock()).args([&example, &adapter]), b"").found("there is no port");

    let plug = || {
        let served = Served::start(&["sc2004pro", "--state", memory.to_str().unwrap()]);
        std::os::unix::fs::symlink(&served.port, &adapter).unwrap();
        served
    };
    let is_painted = |state: &Value| {
        let row = |at: usize| state["rows"][at].as_str().unwrap();
        let pixels = |at: usize, column: usize| {
            &state["glyphs"][u32::from(row(at).chars().nth(column).unwrap()).to_string()]
        };
        row(0).starts_with("Cuve")
            && *pixels(0, 11) == json!([12, 18, 18, 12, 0, 0, 0, 0])
            && *pixels(1, 0) == json!(vec![31; 8])
            && !row(2).trim().is_empty()
    };
    let first = plug();
    let mut script = python(&stock());
    let mut script = Running::start(script.args([&example, &adapter]).stderr(Stdio::piped()));
    let log = lines(script.0.stderr.take().unwrap());
    first.wait_for(is_painted);
    // The marquee moves only once a whole flush has succeeded.
    first.wait_for(|state| state["rows"][2].as_str().unwrap().starts_with("rochaine"));
    fs::remove_file(&adapter).unwrap();
    first.stop();
    next(&log, |line| line.contains("unplugged"));

    let second = plug();
    next(&log, |line| line == "the display is back");
    second.wait_for(is_painted);
    second.control("power-cycle");
    second.wait_for(|state| !state["rows"][0].as_str().unwrap().starts_with("Cuve"));
    second.wait_for(is_painted);
}
