//! The generated fuzz harnesses, run briefly with fixed seeds.

use lcdwire_codegen::interpret::sample::seeded;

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
