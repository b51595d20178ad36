#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lcdwire_tests::fuzzing::datasheet_scanner(data));
