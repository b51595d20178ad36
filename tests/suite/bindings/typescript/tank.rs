//! The tank monitor, on a pseudo-terminal through the real `serialport`.

use std::os::unix::fs::symlink;

use lcdwire_tests::root;
use serde_json::Value;

use super::{command, copy, execute, packed, project, scripts, text};
use crate::emulator::served::{Running, Served};

/// Waits for the whole picture, with the marquee under way.
fn wait_for_tank(emulator: &Served) {
    emulator.wait_for(|state: &Value| {
        let row = |at: usize| state["rows"][at].as_str().unwrap();
        let marquee = row(2).replace('\u{4}', "é");
        let rounds = "Prochaine révision prévue le 3 février   ".repeat(2);
        row(0).trim_end() == "Cuve \u{7} 21.5\u{6}C"
            && row(1).trim_end() == "\u{5}".repeat(17)
            && rounds.contains(&marquee)
            && !marquee.starts_with("Prochaine")
    });
}

#[test]
fn the_tank_monitor_survives_a_replug_and_a_power_cut_but_not_a_wrong_port() {
    let project = project("tank", &[]);
    copy(&root().join("examples/tank-monitor/tank.js"), &project.join("tank.js"));
    copy(&packed::installed().join("node_modules/lcdwire"), &project.join("node_modules/lcdwire"));
    symlink(scripts().join("node_modules/serialport"), project.join("node_modules/serialport"))
        .unwrap();
    let link = project.join("port");
    execute(&project, "node", &["tank.js", text(&link)]).found("there is no port");

    let state = project.join("state.json");
    let plug_in = || Served::start(&["sc2004pro", "--pty", text(&link), "--state", text(&state)]);
    let emulator = plug_in();
    let _tank = Running::start(command(&project, "node").args(["tank.js", text(&link)]));
    wait_for_tank(&emulator);
    execute(&project, "node", &["tank.js", text(&link)]).found("is busy");
    emulator.stop();

    let emulator = plug_in();
    wait_for_tank(&emulator);
    emulator.control("power-cycle");
    emulator.wait_for(|state| !state["rows"][0].as_str().unwrap().starts_with("Cuve"));
    wait_for_tank(&emulator);
}
