use lcdwire_audit::diff::changes;
use lcdwire_codegen::emit::Job;
use lcdwire_codegen::words::hex;
use lcdwire_tests::lcdwire;

use super::changed;

#[test]
fn a_model_does_not_differ_from_itself() {
    let [old, new] = [(); 2].map(|()| Job::built_in().unwrap());
    old.tested()
        .zip(new.tested())
        .for_each(|(old, new)| assert!(changes(old, new).is_empty(), "{}", old.name));
}

#[test]
fn each_edit_is_sorted_by_what_it_breaks() {
    let command = |name: &str, edit: &str| format!("commands: {{ {name}: {{ {edit} }} }}");
    for (base, edit, worst) in [
        ("lcdrs2", command("clear", "wire: [0xFE, 0x50], examples: null"), "wire-breaking FE 51 -> FE 50"),
        ("lcdrs2", command("set_cursor", "wire: [0xFE, 0x45, row, column], examples: null"), "wire-breaking"),
        ("lcdrs2", "charsets: { hd44780: { map: { '°': 0xA1 } } }, commands: { text: { examples: null } }".into(), "wire-breaking 32 35 DF 43 -> 32 35 A1 43"),
        ("newhaven", command("set_cursor", "fields: { row: { table: [0, 0x20, 0x14, 0x54], like: row }, column: { range: [0, 9] } }"), "wire-breaking FE 45 40 -> FE 45 20"),
        ("sc4dlitea", command("segments", "examples: null, fields: { digits: { flags: [d, e, c, g, dp, f, b, a] } }"), "wire-breaking"),
        ("sc4dlitea", command("text", "fields: { text: { pad: '0' } }"), "wire-breaking"),
        ("sc2004pro", command("clear", "reply: ack"), "wire-breaking"),
        ("sc2004pro", "line: { baud: 4800 }".into(), "wire-breaking"),
        ("lcdrs2", "commands: { clear: { effect: home }, home: { effect: clear } }".into(), "wire-breaking"),
        ("newhaven", "charsets: { bytes: { map: { '→': 0x7E } } }".into(), "api-breaking"),
        ("sc2004pro", "line: { bauds: [9600] }".into(), "api-breaking"),
        ("sc2004pro", "session: null".into(), "wire-breaking"),
        ("sc2004pro", "replies: { inputs: { examples: null, fields: { levels: { mask: 0xF0F0 } } } }".into(), "wire-breaking"),
        ("sc1602mbs", "modbus: { coils: { output: { address: 2 } } }, commands: { set_output: { examples: null } }".into(), "wire-breaking"),
        ("lcdrs2", "commands: { home: null }".into(), "api-breaking FE 46 -> "),
        ("lcdrs2", "commands: { home: null, go_home: { wire: [0xFE, 0x46] } }".into(), "api-breaking"),
        ("lcdrs2", command("hd44780", "examples: null, wire: [0xFE, 0x58, raw], fields: { instruction: null, raw: { type: u8 } }"), "api-breaking"),
        ("newhaven", command("set_contrast", "examples: null, fields: { level: { range: [1, 40] } }"), "api-breaking"),
        ("newhaven", command("set_contrast", "fields: { level: { range: [0, 255] } }"), "api-breaking"),
        ("sc4dlitea", "charsets: { digits: { map: null } }, commands: { text: { examples: null } }".into(), "api-breaking"),
        ("sc2004pro", command("clear", "broadcast: false"), "api-breaking"),
        ("newhaven", command("set_contrast", "fields: { level: { range: [1, 60] } }"), "compatible"),
        ("lcdrs2", command("beep", "wire: [0xFE, 0x60]"), "compatible  -> FE 60"),
        ("lcdrs2", command("clear", "doc: Wipe it., delay: 2ms, confirmed: On a bench."), "compatible"),
    ] {
        let found = changes(&changed(base, ""), &changed(base, &edit));
        let [before, after] = [&found[0].before, &found[0].after].map(|bytes| hex(bytes.as_deref().unwrap_or_default()));
        assert!(format!("{} {before} -> {after}", found[0].severity.name()).starts_with(worst), "{edit}: {found:#?}");
    }
}

#[test]
fn the_command_line_fails_only_on_a_break() {
    assert_eq!(lcdwire(&["diff", "lcdrs2", "spec/lcdrs2.yaml"]).success(), "no changes\n");
    let ran = lcdwire(&["diff", "sc4dlitea", "sc6dlite", "--json"]);
    let unsigned = ran
        .json_lines()
        .into_iter()
        .find(|change| change["subject"] == "command show_unsigned")
        .unwrap();
    assert_eq!([&unsigned["before"], &unsigned["after"]], ["FF 66 07 CF", "FF 64 00 00 07 CF"]);
    ran.found("breaking changes");
    lcdwire(&["diff", "lcdrs2", "absent.yaml"]).refused("cannot read");
}
