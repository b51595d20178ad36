//! What a release must keep working. Add to these files and snapshots; never take from them.

use lcdwire_audit::diff::{Severity, changes};
use lcdwire_codegen::model::Model;
use lcdwire_tests::{lcdwire, root};

use crate::snapshots::wire_table;

fn format_1(folder: &str) -> Vec<Model> {
    lcdwire_codegen::load_path(&root().join("tests/data/format1").join(folder), |_| {}).unwrap()
}

#[test]
fn format_1_specs_still_load_and_give_the_same_bytes() {
    for model in [format_1(""), format_1("examples")].iter().flatten() {
        let locked = root().join(format!("tests/data/format1/bytes/{}.txt", model.name));
        assert_eq!(wire_table(model), std::fs::read_to_string(locked).unwrap(), "{}", model.name);
    }
}

#[test]
fn no_built_in_model_breaks_a_program_written_against_format_1() {
    for released in format_1("") {
        let mut found = changes(&released, &lcdwire_codegen::load(&released.name).unwrap());
        // A wire change is a correction, which the snapshots show to whoever makes it.
        found.retain(|change| change.severity == Severity::Api);
        assert!(found.is_empty(), "{}: {found:#?}", released.name);
    }
}

#[test]
fn keys_that_format_1_gained_later_still_load() {
    let [wired] = &format_1("later")[..] else { panic!("one spec was expected") };
    assert_eq!(wired.hardware.connectors[0].name, "J1");
}

#[test]
fn a_format_1_glyph_cache_still_opens() {
    // With no budget, the degree sign is accepted only because the cache holds it.
    let cache = "tests/data/format1/later/glyph-cache.json";
    let args = ["show", "sc2004pro", "1°", "--glyph-cache", cache, "--port", "/dev/no-such-port"];
    let stderr = lcdwire(&args).stderr;
    assert!(stderr.contains("no-such-port") && !stderr.contains("glyph"), "{stderr}");
}

#[test]
fn subcommands_and_flags() {
    let help = lcdwire(&["--help"]).success();
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let each = listed.filter(|name| *name != "help").map(|name| {
        let help = lcdwire(&[name, "-h"]).success();
        let flags =
            help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
        flags.fold(name.to_owned(), |line, flag| format!("{line} --{flag}"))
    });
    insta::assert_snapshot!(each.collect::<Vec<_>>().join("\n"));
}
