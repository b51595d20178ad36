//! Locks the wire bytes of every model, and the shape of generated Rust.

use lcdwire_codegen::emit::{Job, rust};
use lcdwire_codegen::interpret::{format_value, sample};
use lcdwire_codegen::model::{Model, Value};
use lcdwire_codegen::words::hex;
use lcdwire_tests::{lcdwire, root};

/// Every message at its bounds, a row each.
pub fn wire_table(model: &Model) -> String {
    let mut table = String::new();
    for message in model.all_messages() {
        for instance in sample::bounds(model, message) {
            let address = instance.address.map_or(String::new(), |address| format!(" @{address}"));
            let mut call = format!("{:7} {}{address}", message.side().noun(), message.name);
            for (field, value) in message.fields.iter().zip(&instance.values) {
                let shown = match value {
                    Value::Text(text) => format!("{:?}", shortened(text.chars(), "")),
                    Value::List(items) => shortened(items.iter(), ","),
                    Value::Number(_) => format_value(&field.ty.kind, value),
                };
                call += &format!(" {}={shown}", field.name);
            }
            let bytes = hex(&instance.encode(model).unwrap());
            table += &format!("{call:64} | {}\n", shortened(bytes.split(' '), " "));
        }
    }
    table
}

/// Writes a long run of one item as `(item)*count`.
fn shortened<T: ToString>(items: impl Iterator<Item = T>, separator: &str) -> String {
    let items: Vec<String> = items.map(|item| item.to_string()).collect();
    let short = |run: &[String]| {
        if run.len() > 4 { format!("({})*{}", run[0], run.len()) } else { run.join(separator) }
    };
    items.chunk_by(|a, b| a == b).map(short).collect::<Vec<_>>().join(separator)
}

#[test]
fn wire_bytes() {
    for model in Job::built_in().unwrap().tested() {
        insta::assert_snapshot!(format!("wire_{}", model.name), wire_table(model));
    }
}

#[test]
fn a_changed_opcode_leaves_the_snapshot_even_if_its_example_changes_too() {
    let spec = std::fs::read_to_string(root().join("spec/lcdrs2.yaml")).unwrap();
    let locked = std::fs::read_to_string(
        root().join("tests/suite/snapshots/suite__snapshots__wire_lcdrs2.snap"),
    )
    .unwrap();
    let table = |text: &str| {
        lcdwire_codegen::load_text("lcdrs2.yaml", text).map(|model| wire_table(&model))
    };
    assert!(locked.contains(table(&spec).unwrap().trim_end()));
    let changed = spec.replace("[0xFE, 0x51]", "[0xFE, 0x50]");
    assert!(table(&changed).unwrap_err().to_string().contains("encode as FE 50"));
    assert!(!locked.contains(table(&changed.replace("FE 51", "FE 50")).unwrap().trim_end()));
}

#[test]
fn generated_rust() {
    let model =
        lcdwire_codegen::load_text("small.yaml", include_str!("../data/small.yaml")).unwrap();
    insta::assert_snapshot!(rust::module_file(&model).unwrap());
}

#[test]
fn the_generated_folder_is_up_to_date() {
    lcdwire(&["generate", "--check"]).success();
}
