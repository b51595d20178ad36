//! YAML that is drafted from short manuals, written for these tests.

use std::fs;
use std::path::Path;

use lcdwire_tests::lcdwire_in;
use serde_json::Value;

const SIGN: &str = "\
Command          Bytes
Wipe screen      0xFE 0x01
Set brightness   0xFE 0x02 [level (1 to 8)]
Go to            0xFE 0x03 [row] [column]
Say \"hi\": #1     0xFE 0x04 [text] 0x0D
Lamp Off         0xFE 0x05 [16 bits time] [2 bytes colour]

To go to the second row, send 0xFE 0x03 0x01 0x00
";

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn run(folder: &Path, line: &str) -> lcdwire_tests::Ran {
    lcdwire_in(folder, &line.split(' ').collect::<Vec<_>>())
}

/// Pastes the audit's YAML into a spec that extends `model`, which must then pass the audit.
fn paste(folder: &Path, model: &str) -> String {
    let audit = run(folder, &format!("audit {model} --datasheet manual.txt --json"));
    let report: Value = serde_json::from_str(&audit.stdout).unwrap();
    let draft = report["models"][0]["draft"].as_str().unwrap();
    assert!(run(folder, &format!("audit {model} --datasheet manual.txt")).stdout.contains(draft));
    let spec = format!("format: 1\nmodel: pasted\nextends: {model}\n{draft}");
    fs::write(folder.join("pasted.yaml"), spec).unwrap();
    run(folder, "audit pasted.yaml --datasheet manual.txt").success();
    draft.into()
}

#[test]
fn a_new_spec_starts_from_every_command_of_a_manual() {
    let folder = folder_with(&[("manual.txt", SIGN), ("prose.txt", "It is a sign.")]);
    let run = |line| run(folder.path(), line);
    run("new sign --datasheet manual.txt").success();
    assert!(run("check sign.yaml").success().contains("commands: 5"));
    run("audit sign.yaml --datasheet manual.txt").success();
    for (call, bytes) in [
        ("encode sign.yaml wipe_screen", "FE 01\n"),
        ("encode sign.yaml set_brightness level=8", "FE 02 08\n"),
        ("encode sign.yaml go row=1 column=0", "FE 03 01 00\n"),
        ("encode sign.yaml lamp_off time=258 colour=3,4", "FE 05 01 02 03 04\n"),
        ("encode sign.yaml say_hi text=A", "FE 04 41 0D\n"),
    ] {
        assert_eq!(run(call).success(), bytes);
    }
    run("encode sign.yaml set_brightness level=9").refused("1 to 8");
    let model = lcdwire_codegen::load(folder.path().join("sign.yaml").to_str().unwrap()).unwrap();
    let go = &model.commands.iter().find(|command| command.name == "go").unwrap().evidence;
    assert_eq!(go.source.as_deref(), Some("manual.txt, lines 4, 8"));
    assert_eq!(go.assumptions.iter().filter(|it| it.starts_with("Guess: ")).count(), 3);

    run("new other --datasheet prose.txt").refused("has no command");
    assert!(!folder.path().join("other.yaml").exists());
}

#[test]
fn a_gap_is_printed_as_an_entry_to_paste() {
    let manual = "Lamp on   254 , 6\nWipe      13\nRing the bell   254 , 77\n";
    let folder = folder_with(&[("manual.txt", manual)]);
    assert!(paste(folder.path(), "sc2004pro").contains("  ring_bell:\n    wire: [0xFE, 0x4D]\n"));
}

#[test]
fn an_entry_leaves_out_the_specs_frame() {
    let spec = "{ format: 1, model: framed, frame: [0x02, body, { checksum: xor }, 0x03],
        commands: { wipe: { wire: [0x41] }, home: { wire: [0x48] } } }";
    let manual = "Wipe   0x02 0x41 [checksum] 0x03\nBeep   0x02 0x42 [pitch] [checksum] 0x03\n";
    let folder = folder_with(&[("framed.yaml", spec), ("manual.txt", manual)]);
    assert!(paste(folder.path(), "framed.yaml").contains("wire: [0x42, pitch]\n"));
}

#[test]
fn registers_become_blocks_with_a_command() {
    let manual = "Modbus map\n40001 to 40016   Text\n40101 to 40102   Alarm limit\n";
    let folder = folder_with(&[("manual.txt", manual)]);
    paste(folder.path(), "sc1602mbs");
    run(folder.path(), "new meter --datasheet manual.txt").success();
    for spec in ["pasted.yaml", "meter.yaml"] {
        let line = format!("encode {spec} set_alarm_limit item=1 value=7");
        assert!(run(folder.path(), &line).success().starts_with("01 06 00 65 00 07 "));
    }
}

#[test]
fn an_entry_that_check_refuses_is_left_as_a_comment() {
    let manual = format!("{SIGN}Recall           0xFE [slot] [page]\n");
    let folder = folder_with(&[("manual.txt", &manual)]);
    run(folder.path(), "new sign --datasheet manual.txt").success();
    assert!(run(folder.path(), "check sign.yaml").success().contains("commands: 5"));
    let draft = fs::read_to_string(folder.path().join("sign.yaml")).unwrap();
    assert!(draft.contains("\n#     wire: [0xFE, slot, page]\n"), "{draft}");
}
