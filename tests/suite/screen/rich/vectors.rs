//! The screen vectors are recorded from Rust's screen, so the emulator is their judge.

use lcdwire_emulator::{Emulator, FaultKind};
use lcdwire_tests::bytes;
use lcdwire_tests::conformance::subjects;
use serde_json::Value;

#[test]
fn their_bytes_raise_no_fault_and_stay_within_the_budget() {
    let mut frames = 0;
    for subject in subjects().iter().filter(|subject| subject.is_built_in) {
        let file = std::fs::read(subject.screens.as_ref().unwrap()).unwrap();
        let vectors: Value = serde_json::from_slice(&file).unwrap();
        let sequences = vectors["sequences"].as_array().unwrap().iter();
        // The user's own glyphs are shown without being defined, and stored outside the budget.
        for sequence in sequences.filter(|it| !it["about"].as_str().unwrap().contains("user's")) {
            let emulator = Emulator::new(&subject.model.name).unwrap();
            let steps = sequence["steps"].as_array().unwrap().iter();
            for write in steps.flat_map(|step| step["writes"].as_array()).flatten() {
                let [frame, answer] = [0, 1].map(|part| bytes(write[part].as_str().unwrap()));
                assert_eq!(emulator.receive(&frame), answer);
                emulator.wait(std::time::Duration::from_millis(100));
                frames += 1;
            }
            let mut faults = emulator.faults();
            let shows_undefined = sequence["about"].as_str().unwrap().starts_with("each text");
            faults.retain(|fault| !(shows_undefined && fault.kind == FaultKind::Undefined));
            assert_eq!(faults, [], "{}: {}", subject.model.name, sequence["about"]);
            let writes = emulator.displays()[0].state().nonvolatile_writes;
            assert!(writes <= sequence["store_glyphs"].as_u64().unwrap());
        }
    }
    assert!(frames > 1000);
}
