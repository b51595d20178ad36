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
fn a_value_in_the_wrong_place_is_pointed_to_its_flag() {
    lcdwire(&["decode", "sc2004pro", "FE 32"]).refused(r#"--hex "FE 32""#);
    lcdwire(&["generate", "acme.yaml"]).refused("`--spec acme.yaml`");
    lcdwire(&["generate", "rsut"]).refused("possible values");
    lcdwire(&["encode", "sc1602mbs", "clear", "address=3"]).refused("`--address 3`");
    let folder = tempfile::tempdir().unwrap();
    lcdwire_in(folder.path(), &["new", "draft"]).success();
    lcdwire_in(folder.path(), &["commands", "draft"]).refused("write `draft.yaml`");
    lcdwire_in(folder.path(), &["check", "draft"]).refused("write `draft.yaml`");
}

#[test]
fn replies_among_commands_are_pointed_out() {
    let complaint = |hex| lcdwire(&["decode", "sc1602mbs", "--hex", hex]).stderr;
    assert!(complaint("01 86 02 C3 A1").contains("`--from both`"));
    assert_eq!(complaint("01 86 02 C3 A2"), "error: 5 bytes could not be decoded\n");
}

#[test]
fn quotes_that_leave_no_doubt_are_accepted() {
    let spec = r#"{ format: 1, model: quoted, commands: { show: {
        wire: [{ ascii: "\r\\n" }, { ascii: '\' }, { ascii: "\\r" }, text],
        fields: { text: { type: text, length: "2", pad: "0" } } } } }"#;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("quoted.yaml"), spec).unwrap();
    let ran = lcdwire_in(folder.path(), &["encode", "quoted.yaml", "show", "text=A"]);
    assert_eq!(ran.success(), "0D 5C 6E 5C 5C 72 41 30\n");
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

    let printed = generate(&["--spec", "sc1602mbs"]).success();
    assert!(printed.starts_with("removed out/rust/lcdrs2.rs\nout (rust)"), "{printed}");
    assert_eq!(names(), ".lcdwire-files sc1602mbs.rs sc2004pro.rs sc4dlitea.rs");
    assert_eq!(fs::read_to_string(at.join("out/rust/sc4dlitea.rs")).unwrap(), "mine");
    generate(&["--spec", "sc1602mbs", "--check"]).success();
}

#[test]
fn an_output_file_never_replaces_a_link_or_a_pipe() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name| {
        lcdwire_tests::lcdwire_in(
            folder.path(),
            &["emulate", "lcdrs2", "--input", "-", "--svg", name],
        )
    };
    let script = "mkfifo pipe; touch real; ln -s real link";
    lcdwire_tests::run(
        std::process::Command::new("sh").args(["-c", script]).current_dir(&folder),
        b"",
    )
    .success();
    assert!(save("pipe").stderr.contains("not a plain file"));
    save("link").success();
    assert!(std::fs::read_to_string(folder.path().join("real")).unwrap().contains("<svg"));
}

#[test]
fn a_package_needs_a_name_that_every_language_takes() {
    for (flag, value, words) in [
        ("--package", "My Sign", "lower-case"),
        ("--package", "a--b", "between words"),
        ("--package", "class", "keyword"),
        ("--package", "json", "module of that name"),
        ("--package-version", "1.02.0", "three numbers"),
        ("--package-url", "https://example.com/\"", "percent-encoded"),
    ] {
        lcdwire(&["generate", "--check", flag, value]).refused(words);
    }
}
