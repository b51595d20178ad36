//! The hand-written fuzz targets, on their seeds and on all that they have found.

use lcdwire_codegen::interpret::sample::seeded;
use lcdwire_tests::{fuzzing, root};

fn files(folder: &str) -> Vec<Vec<u8>> {
    let paths = root().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).map(|path| std::fs::read(path).unwrap()).collect()
}

#[test]
fn mutated_seeds_and_past_findings_break_nothing() {
    let readers = [fuzzing::hex_reader, fuzzing::datasheet_scanner, fuzzing::emulator];
    let mut choose = seeded(4);
    for mut seed in files("tests/fuzz/seeds") {
        for _ in 0..20 {
            readers.iter().for_each(|reader| reader(&seed));
            let at = choose(seed.len() as u64) as usize;
            seed[at] = seed[choose(seed.len() as u64) as usize] ^ choose(2) as u8;
        }
    }
    for input in [files("tests/data"), files("tests/fuzz/findings")].concat() {
        fuzzing::spec_loader(&input);
        readers.iter().for_each(|reader| reader(&input));
    }
}
