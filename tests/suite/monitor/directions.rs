use lcdwire_audit::monitor::{Item, Monitor, Traffic};
use lcdwire_codegen::interpret::{self, Index, Mode, sample};
use lcdwire_tests::conformance::subjects;
use lcdwire_tests::lcdwire;

use super::{OFF, ON, feed};

/// Each stretch as `OFFSET NAME`, with `^OFFSET` of the request that it answers.
fn decoded(model: &str, asked: Option<Traffic>, log: &str) -> String {
    let model = lcdwire_codegen::load(model).unwrap();
    let mut monitor = Monitor::with_default(&model, asked, Traffic::Host);
    let mut found = Vec::new();
    let mut sink = |item: &Item| {
        let name =
            item.message.as_ref().map_or_else(|failure| failure.kind(), |it| &it.message.name);
        let answers = item.answers.map_or(String::new(), |offset| format!(" ^{offset}"));
        found.push(format!("{} {name}{answers}", item.offset));
        Ok::<(), ()>(())
    };
    feed(log, |chunk| monitor.take(chunk, &mut sink).unwrap());
    monitor.finish(&mut sink).unwrap();
    found.join(", ")
}

#[test]
fn a_direction_tells_a_repeated_write_from_its_answer() {
    let log = format!("> {ON} | > {ON} | < {ON}");
    assert_eq!(
        decoded("sc1602mbs", None, &log),
        "0 backlight_on, 8 backlight_on, 16 coil_written ^8"
    );
    assert_eq!(
        decoded("sc1602mbs", Some(Traffic::Host), &log),
        "0 backlight_on, 8 backlight_on, 16 backlight_on"
    );
}

#[test]
fn answers_are_paired_in_order_when_the_host_does_not_wait() {
    assert_eq!(
        decoded("sc2004pro", None, "> EF 65 FE 0E EA | < EE 65 EE | < 65 0A 05 EE 65"),
        "0 select, 2 read_inputs, 4 deselect, 5 ack ^0, 7 inputs ^2, 11 ack ^4"
    );
    assert_eq!(
        decoded("sc2004pro", None, "> EF 65 | > EF 66 | < EE 66"),
        "0 select, 2 select, 4 ack ^2"
    );
}

#[test]
fn a_command_survives_a_reply_in_its_middle() {
    assert_eq!(
        decoded("sc2004pro", None, "> EF 65 FE 32 | < EE 65 | > 01 05 48 | < EE"),
        "0 select, 4 ack ^0, 2 set_cursor, 8 text, 9 incomplete"
    );
}

#[test]
fn a_cut_modbus_frame_does_not_hold_up_the_next_exchange() {
    assert_eq!(
        decoded("sc1602mbs", None, &format!("> 01 10 00 00 00 10 20 | > {OFF} | < {OFF}")),
        "0 incomplete, 7 backlight_off, 15 coil_written ^7"
    );
}

#[test]
fn a_silence_ends_text_but_not_a_command() {
    assert_eq!(
        decoded("sc2004pro", None, "0: 48 | 1: 69 | 500: 21 FE | 900: 07"),
        "0 text, 2 text, 3 backlight_off"
    );
}

#[test]
fn json_errors_have_a_kind() {
    for (model, hex, kind) in [
        ("sc2004pro", "FE 63", "unknown"),
        ("sc2004pro", "FE 32 09 00", "value"),
        ("sc2004pro", "FE 32", "incomplete"),
        ("sc1602mbs", "01 06 00 11 EB 03 D7 3F", "checksum"),
    ] {
        assert_eq!(
            lcdwire(&["decode", model, "--json", "--hex", hex]).json_lines()[0]["kind"],
            kind
        );
    }
}

#[test]
fn the_index_decodes_as_trying_every_command_does() {
    let mut choose = sample::seeded(3);
    for model in subjects().iter().map(|subject| &subject.model) {
        let index = Index::new(&model.commands);
        for command in model.commands.iter().cycle().take(300) {
            let mut bytes = sample::random(model, command, &mut choose).encode(model).unwrap();
            bytes.truncate(choose(12) as usize);
            if let Some(byte) = bytes.get_mut(choose(4) as usize) {
                *byte = choose(256) as u8;
            }
            let mode = Mode { text_may_continue: choose(2) == 0, anchored: choose(2) == 0 };
            let outcome =
                |candidates: Vec<_>| match interpret::decode(model, candidates, &bytes, mode) {
                    Ok(found) => format!("{} {}", found.instance, found.len),
                    Err(failure) => {
                        format!("{failure} {:?}", lcdwire_host::framing::verdict(&Err(failure)))
                    }
                };
            let all = model.commands.iter().collect();
            assert_eq!(
                outcome(index.candidates(&bytes).to_vec()),
                outcome(all),
                "{} {bytes:02X?}",
                model.name
            );
        }
    }
}
