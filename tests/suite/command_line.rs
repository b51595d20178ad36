//! The command line's contract.

use std::fs;
use std::process::Command;

use lcdwire_tests::{binary, lcdwire, lcdwire_in, run};

#[test]
fn slips_get_a_suggestion() {
    lcdwire(&["encode", "sc2004pr", "clear"]).refused("did you mean `sc2004pro`?");
    lcdwire(&["encode", "SC2004Pro", "set_cusor"]).refused("did you mean `set_cursor`?");
    lcdwire(&["encode", "sc2004pro", "set_cursor", "row=1", "col=2"])
        .refused("did you mean `column`?");
    lcdwire(&["encode", "lcdrs2", "shift_left", "line=frist"]).refused("did you mean `first`?");
    lcdwire(&["encode", "sc4dlitea", "text", "text=HELp"]).refused("it can show 'P'");
}

#[test]
fn bad_calls_are_refused() {
    lcdwire(&["encode", "sc2004pro", "set_cursor", "row=1"])
        .refused("`column` is missing (0 to 19)");
    lcdwire(&["encode", "sc2004pro", "clear_row", "row=1", "row=2"]).refused("given twice");
    lcdwire(&["encode", "sc2004pro", "clear_row", "row=99999999999999999999"]).refused("too large");
    lcdwire(&["encode", "sc2004pro", "clear", "--address", "101"]).refused("`select address=N`");
    lcdwire(&["encode", "sc4dlitea", "toggle_dim", "--address", "30"]).refused("`address` must be");
    lcdwire(&["encode", "sc1602mbs", "write_text", "row=1", "column=14", "text=abc"])
        .refused("runs past");
    lcdwire(&["decode", "sc2004pro", "missing.bin"]).refused("cannot read missing.bin");
}

#[test]
fn values_have_several_spellings() {
    assert_eq!(
        lcdwire(&["encode", "sc2004pro", "set_output", "pin=0b111", "on=off"]).success(),
        "FE 33 07 4C\n"
    );
    assert_eq!(
        lcdwire(&["encode", "sc4dlitea", "segments", "digits=a+e+f+g,0x95,0,0"]).success(),
        "FF 61 95 95 00 00\n"
    );
    assert_eq!(lcdwire(&["encode", "lcdrs2", "text", "text=a=b,c", "--raw"]).success(), "a=b,c");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let script = r#""$0" decode sc2004pro --format binary </dev/zero | head -n 1"#;
    let ran = run(Command::new("bash").args(["-o", "pipefail", "-c", script]).arg(binary()), b"");
    assert_eq!((ran.code, &ran.stderr[..], ran.stdout.lines().count()), (Some(0), "", 1));
}

#[test]
fn commands_tells_enough_to_use_a_model() {
    insta::assert_snapshot!(lcdwire(&["commands", "sc4dlitea"]).success());
}

#[test]
fn generate_touches_only_its_own_files() {
    let folder = tempfile::tempdir().unwrap();
    let (at, generate) = (folder.path(), |args: &[&str]| {
        lcdwire_in(folder.path(), &[&["generate", "rust", "--out", "out"], args].concat())
    });
    let names = || {
        let mut names: Vec<_> = fs::read_dir(at.join("out/rust"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names.join(" ")
    };
    assert_eq!(generate(&["--spec", "lcdrs2", "--check"]).code, Some(1));
    assert!(!at.join("out").exists());
    generate(&["--spec", "lcdrs2", "--spec", "sc2004pro"]).success();
    fs::write(at.join("out/rust/sc4dlitea.rs"), "mine").unwrap();
    fs::write(at.join("out/rust/sc2004pro.rs"), "mine now").unwrap();
    fs::write(at.join("bad.yaml"), "format: 1\nmodel: bad\n").unwrap();

    generate(&["--spec", "sc1602mbs", "--spec", "bad.yaml"]).refused("has no commands");
    generate(&["--spec", "sc1602mbs", "--spec", "sc4dlitea"]).refused("is in the way");
    assert_eq!(names(), ".lcdwire-files lcdrs2.rs sc2004pro.rs sc4dlitea.rs");

    generate(&["--spec", "sc1602mbs"]).success();
    assert_eq!(names(), ".lcdwire-files sc1602mbs.rs sc2004pro.rs sc4dlitea.rs");
    assert_eq!(fs::read_to_string(at.join("out/rust/sc4dlitea.rs")).unwrap(), "mine");
    generate(&["--spec", "sc1602mbs", "--check"]).success();
}
