//! What generated code costs on an ATmega328P.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdwire_tests::{conformance, lcdwire};

use super::{AVR, compiler, fixture, output, shipped};

#[derive(Debug, PartialEq)]
pub struct Sizes {
    pub flash: usize,
    pub ram: usize,
}

pub fn sizes(image: &Path) -> Sizes {
    let table = output(Command::new("avr-size").arg(image));
    let row = table.lines().nth(1).unwrap().split_whitespace();
    let sections: Vec<usize> = row.take(3).map(|size| size.parse().unwrap()).collect();
    Sizes { flash: sections[0] + sections[1], ram: sections[1] + sections[2] }
}

/// Not even a function that a program leaves out may have any: it would bring in start-up code.
pub fn assert_no_static_ram(objects: &[&Path]) {
    let table = output(Command::new("avr-size").arg("-A").args(objects));
    let in_ram = [".data", ".rodata", ".bss"];
    let sections = table.lines().filter(|line| in_ram.iter().any(|name| line.starts_with(name)));
    let filled: Vec<_> =
        sections.filter(|line| line.split_whitespace().nth(1) != Some("0")).collect();
    assert!(table.contains(".text") && filled.is_empty(), "{objects:?}: {filled:?}");
}

#[test]
fn three_commands_take_at_most_a_quarter_more_flash_than_by_hand() {
    let report = output(&mut Command::new(fixture("size/run")));
    assert_eq!(report.lines().count(), 4);
    for line in report.lines() {
        let numbers: Vec<usize> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        assert!(matches!(numbers[..], [ours, theirs, 0] if 4 * ours <= 5 * theirs), "{line}");
    }
}

/// A program is as large with every model as with a model that has only the commands that it uses.
#[test]
fn unused_commands_and_models_cost_nothing() {
    let folder = conformance::scratch("c-unused");
    let model = conformance::subjects().iter().find(|each| each.model.name == "sc2004pro").unwrap();
    let unused = model.model.commands.iter().map(|command| &command.name[..]);
    let unused = unused.filter(|name| !["clear", "set_cursor", "text"].contains(name));
    let removed = String::from_iter(unused.map(|name| format!("  {name}: null\n")));
    let spec = folder.join("small.yaml");
    let head = "format: 1\nmodel: sc2004pro\nextends: sc2004pro.yaml\nsession: null\nreplies: null";
    fs::write(&spec, format!("{head}\ncommands:\n{removed}")).unwrap();
    lcdwire(&[
        "generate",
        "c",
        "--spec",
        spec.to_str().unwrap(),
        "--out",
        folder.to_str().unwrap(),
    ])
    .success();
    for lto in ["-fno-lto", "-flto"] {
        let [everything, only] = [shipped(), folder.join("c")].map(|library| {
            let files = fs::read_dir(library.join("src")).unwrap().map(|file| file.unwrap().path());
            let mut build = compiler("avr-gcc", &library);
            build.args(AVR).arg(lto).arg(fixture("size/sc2004pro_generated.c"));
            build.args(files.filter(|file| file.extension().unwrap() == "c"));
            output(build.arg("-o").arg(folder.join("program.elf")));
            sizes(&folder.join("program.elf"))
        });
        assert_eq!((everything.ram, &everything), (0, &only), "{lto}");
    }
}
