//! Runs the blocks of `docs/typescript.md` in order. A comment after `console.log` is its output.

use std::fs;

use lcdwire_tests::{binary, root, run};

use super::{command, copy_package, execute, project};
use crate::emulator::served::Served;

#[test]
fn its_code_runs_as_written() {
    let project = project("manual", &["tcp.js", "web-serial.js"]);
    copy_package(&project.with_file_name("lcdwire").join("generated/typescript"));
    let path =
        format!("{}:{}", binary().parent().unwrap().display(), std::env::var("PATH").unwrap());
    let emulator = Served::start(&["sc2004pro", "--listen", "127.0.0.1:0"]);
    let port = emulator.port.rsplit_once(':').unwrap().1;
    let serial = Served::start(&["sc2004pro"]);

    let page = fs::read_to_string(root().join("docs/typescript.md")).unwrap();
    for block in page.split("\n```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", lines) => {
                run(command(&project, "bash").args(["-ec", lines]).env("PATH", &path), b"")
                    .success();
            }
            ("yaml", spec) => {
                let name = spec.lines().next().unwrap().strip_prefix("# file: ").unwrap();
                fs::write(project.join(name), spec).unwrap();
            }
            ("js", code) => {
                fs::write(project.join("example.js"), code.replace("/dev/ttyUSB0", &serial.port))
                    .unwrap();
                let args = ["--import", "./web-serial.js", "example.js", port];
                let printed = execute(&project, "node", &args).success();
                let logs = code.lines().filter(|line| line.contains("console.log("));
                let wanted: Vec<_> = logs.map(|line| line.split_once("; // ").unwrap().1).collect();
                assert_eq!(printed.lines().collect::<Vec<_>>(), wanted, "{code}");
            }
            (language, _) => panic!("nothing runs a block of {language}"),
        }
    }
    emulator.wait_for_rows(&["From Node", "     Hello"]);
    serial.wait_for_rows(&["Tank 21.5\u{7}C", &"\u{6}".repeat(17)]);

    let manifest = fs::read(project.join("node_modules/my-sign/package.json")).unwrap();
    let manifest: serde_json::Value = serde_json::from_slice(&manifest).unwrap();
    assert_eq!(
        [&manifest["version"], &manifest["homepage"]],
        ["1.2.0", "https://example.com/sign"]
    );
}
