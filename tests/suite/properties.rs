//! The generated fuzz harnesses, run briefly with fixed seeds.

use lcdwire_codegen::interpret::sample::seeded;
use lcdwire_tests::conformance::subjects;
use lcdwire_tests::root;

use crate::bindings::rust;
use crate::fuzz::{SUITES, properties};

#[test]
fn examples_and_bounds_hold_in_generated_code() {
    SUITES.iter().for_each(|suite| (suite.check_listed)());
}

#[test]
fn properties_hold_on_noise_and_on_mutated_examples() {
    for suite in SUITES {
        let model = properties::model(suite.spec);
        let seeds: Vec<&[u8]> = model
            .all_messages()
            .flat_map(|message| &message.examples)
            .map(|example| &example.bytes[..])
            .collect();
        let mut choose = seeded(1);
        for _ in 0..400 {
            let mut data = Vec::new();
            for _ in 0..choose(5) {
                let seed = seeds.get(choose(2 * seeds.len() as u64 + 1) as usize);
                data.extend(seed.map_or(&[][..], |seed| &seed[..seed.len() - choose(2) as usize]));
                data.extend((0..choose(6)).map(|_| choose(256) as u8));
            }
            (suite.check_all)(&data);
        }
    }
}

#[test]
fn generated_rust_holds_to_the_vectors() {
    for suite in SUITES {
        let subject = subjects().iter().find(|subject| subject.model.origin == suite.spec).unwrap();
        assert!([&subject.listed, &subject.random].iter().all(|file| rust::check(suite, file) > 0));
    }
}

#[test]
#[should_panic(expected = "FE 32 00 0F")]
fn a_wrong_vector_fails() {
    let vectors = std::fs::read_to_string(root().join("generated/vectors/sc2004pro.json")).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, vectors.replace("FE 32 00 0E", "FE 32 00 0F")).unwrap();
    rust::check(SUITES.iter().find(|suite| suite.spec == "sc2004pro").unwrap(), file.path());
}
