//! The Rust example, as a user runs it.

use std::process::{Command, Stdio};

use lcdwire_codegen::font::FONT;
use lcdwire_tests::{cargo, root, run, target_dir};
use serde_json::Value;

use crate::emulator::served::{Running, Served};

/// Whether it shows the accent and the degree sign, the bar, and a marquee that has moved.
fn is_painted(state: &Value) -> bool {
    let row = |row: usize| state["rows"][row].as_str().unwrap();
    let has_glyph = |column: usize, character| {
        let slot = row(0).as_bytes()[column].to_string();
        state["glyphs"][slot] == Value::from(FONT.glyphs[&character].to_vec())
    };
    has_glyph(5, 'à')
        && has_glyph(11, '°')
        && row(1).trim_end().len() == 17
        && !row(2).trim().is_empty()
        && !row(2).starts_with("Prochaine")
}

#[test]
fn the_tank_monitor_survives_a_replug() {
    run(cargo(root()).args(["build", "--workspace", "--example", "tank"]), b"").success();
    let folder = tempfile::tempdir().unwrap();
    let [port, memory] = ["lcd", "memory"].map(|it| folder.path().join(it).display().to_string());
    let serve = || Served::start(&["sc2004pro", "--pty", &port, "--state", &memory]);
    let served = serve();
    let mut tank = Command::new(target_dir().join("debug/examples/tank"));
    let _tank = Running::start(tank.arg(&port).stderr(Stdio::null()));
    served.wait_for(is_painted);
    served.stop();
    serve().wait_for(is_painted);
}
