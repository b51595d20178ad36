//! What must hold for the hand-written readers, whatever the bytes. A broken property panics.
//!
//! `tests/fuzz` runs these under cargo-fuzz, and the tests run them on seeds and past findings.

use std::io::Read;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use lcdwire_audit::capture::{self, Format};
use lcdwire_audit::manual;
use lcdwire_codegen::emit::Job;
use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::hex;
use lcdwire_emulator::Emulator;

/// Splits off a first byte, which chooses among the built-in models and the examples.
fn with_model(data: &[u8]) -> Option<(&'static Arc<Model>, &[u8])> {
    static MODELS: LazyLock<Vec<Arc<Model>>> = LazyLock::new(|| {
        let job = Job::built_in().unwrap();
        job.models.into_iter().chain(job.examples).map(Arc::new).collect()
    });
    data.split_first().map(|(&choice, rest)| (&MODELS[usize::from(choice) % MODELS.len()], rest))
}

/// A spec is refused with a reason, or else every target takes it.
pub fn spec_loader(data: &[u8]) {
    match lcdwire_codegen::load_text("fuzzed.yaml", data) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(model) => {
            assert!(lcdwire_audit::diff::changes(&model, &model).is_empty());
            let job = Job::of(vec![model]).unwrap();
            for target in lcdwire_host::targets().filter(|target| target.name != "schema") {
                assert!(
                    (target.emit)(&job).is_ok_and(|files| !files.is_empty()),
                    "{}",
                    target.name
                );
            }
        }
    }
}

/// How the input is cut makes no difference, and bytes written as hex read back.
pub fn hex_reader(data: &[u8]) {
    let (head, tail) =
        data.split_at(data.first().map_or(0, |&cut| usize::from(cut).min(data.len())));
    let mut in_parts = Vec::new();
    let outcome =
        capture::read(head.chain(tail), Format::Hex, |capture::Chunk { bytes, .. }| {
            in_parts.extend(bytes);
            Ok(())
        });
    assert_eq!(capture::read_all(data, Format::Hex).ok(), outcome.ok().map(|()| in_parts));
    for format in [Format::Auto, Format::Log, Format::LogDecimal, Format::LittleEndian] {
        drop(capture::read_all(data, format));
    }
    assert_eq!(capture::read_all(hex(data).as_bytes(), Format::Hex).unwrap(), data);
}

pub fn datasheet_scanner(data: &[u8]) {
    let Some((model, text)) = with_model(data) else { return };
    let text = String::from_utf8_lossy(text);
    let coverage = manual::read(model, &text);
    let lines =
        coverage.covered.values().flatten().chain(coverage.lacking.iter().map(|gap| &gap.line));
    assert!(lines.max().is_none_or(|&last| last <= text.lines().count()));
}

/// Whatever it is sent, it keeps its size and can be drawn.
pub fn emulator(data: &[u8]) {
    let Some((model, traffic)) = with_model(data) else { return };
    let emulator = Emulator::from_model(model.clone(), &[]).unwrap();
    // These bytes stand for the right checksum and a pause, which a fuzzer would never find.
    for mut frame in traffic.split(|&byte| byte == 0xF7).map(<[u8]>::to_vec) {
        if let (Some(checksum), true) =
            (model.checksums().first(), frame.pop_if(|last| *last == 0xF6).is_some())
        {
            frame.extend(&checksum.compute(&frame).to_le_bytes()[..checksum.size()]);
        }
        emulator.receive(&frame);
        emulator.wait(Duration::from_millis(20));
    }
    assert!(model.display.as_ref().is_none_or(|display| emulator.rows().len() == display.rows));
    assert!(!emulator.draw().is_empty() && emulator.svg().starts_with("<svg"));
    emulator.power_cycle();
}
