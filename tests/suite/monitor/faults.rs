use lcdwire_audit::usage::Counter;

use super::{OFF, ON, feed};

fn faults_at(baud: Option<u32>, model: &str, log: &str) -> String {
    let model = lcdwire_codegen::load(model).unwrap();
    let mut counter = Counter::new(&model, None, baud);
    feed(log, |chunk| counter.take(chunk));
    let usage = counter.finish();
    assert_eq!(usage.unexplained_bytes, 0, "{log}");
    let each = usage.faults.tallies().flat_map(|(kind, tally)| {
        tally.listed.iter().map(move |fault| format!("{} {}", kind.name(), fault.offset))
    });
    each.collect::<Vec<_>>().join(", ")
}

/// Each fault as `KIND OFFSET`.
fn faults(model: &str, log: &str) -> String {
    faults_at(None, model, log)
}

#[test]
fn a_missed_delay_is_flagged_only_when_the_times_prove_it() {
    // The datasheet asks for 10 ms at 9600 baud, and 3 ms at 38400.
    for (log, expected) in [
        ("0.0 > FF 6E | 5.0 > FF 6E", "missed_delay 2"),
        ("0.0 > FF 6E | 12.1 > FF 6E", ""),
        ("0e3 > FF 6E FF 6E", "missed_delay 2"),
        ("0e3 > FF 6E | 0e3 > FF 6E", ""),
        ("0.0 : FF 6E FF 6E", ""),
        ("0.0 : FF | 1.0 : 6E | 2.1 : FF | 3.1 : 6E", "missed_delay 2"),
        ("> FF 6E FF 6E", ""),
        ("50 > FF 6E | 0 > FF 6E", ""),
        ("0.0 > FF 6E | 2.1 > 01 6E", ""),
        ("0.0 > FF 6E | 2.1 > 01 6E | 4.2 > FF 6E", "missed_delay 4"),
    ] {
        assert_eq!(faults("sc4dlitea", log), expected, "{log}");
    }
    assert_eq!(faults_at(Some(38400), "sc4dlitea", "0.0 > FF 6E | 5.0 > FF 6E"), "");
}

#[test]
fn an_overrun_needs_more_than_the_buffer_with_no_answer_or_pause() {
    let clears = |count| "0D ".repeat(count);
    let (half, most) = (clears(60), clears(99));
    for (log, expected) in [
        (format!("0 > EF 65 | 9 < EE 65 | 10 > {most}EA"), ""),
        (format!("0 > EF 65 | 9 < EE 65 | 10 > {most}0D EA"), "overrun 104"),
        (format!("0 > EF 64 {half} | 70 > {half}"), "overrun 100"),
        (format!("0 > EF 64 {half} | 120 > {half}"), ""),
        (format!("0e3 > EF 64 {half} | 0e3 > {half}"), ""),
        (format!("> EF 64 {half} | > {half}"), ""),
        // The acks are not in the log, but they were due.
        (format!("0 > EF 65 {half} EA | 70 > EF 65 {half} EA"), ""),
    ] {
        assert_eq!(faults("sc2004pro", &log), expected, "{log}");
    }
    let typed = |step: usize| {
        (0..150).map(|at| format!("{}.0 : 41", at * step)).collect::<Vec<_>>().join(" | ")
    };
    assert_eq!(faults("sc2004pro", &typed(1)), "overrun 80");
    assert_eq!(faults("sc2004pro", &typed(60)), "");
}

#[test]
fn a_modbus_request_is_unanswered_once_the_host_has_moved_on() {
    for (log, expected) in [
        (format!("> {ON} | > {ON} | < {ON}"), "unanswered 0"),
        (format!("> {ON} | < {ON} | > {OFF} | > {ON}"), "unanswered 16"),
        (format!("> {ON} | < {ON} | > {OFF}"), ""),
        (format!("< {ON} | > {OFF} | < {OFF}"), ""),
        (format!("> {ON} | > {OFF} | > {ON}"), ""),
        (format!("0 : {ON} | 50 : {ON} | 100 : {OFF} | 150 : {ON}"), ""),
        (format!("> {ON} | > {OFF} | < {ON} | < {OFF}"), ""),
        (format!("> 00 05 00 00 FF 00 8D EB | > {ON} | < {ON}"), ""),
        (
            format!("0 : {ON} | 900 : 01 06 00 17 00 00 39 CE | 920 : 01 86 02 C3 A1"),
            "unanswered 0",
        ),
    ] {
        assert_eq!(faults("sc1602mbs", &log), expected, "{log}");
    }
}

#[test]
fn only_a_selected_display_owes_an_answer() {
    for (log, expected) in [
        ("> EF 66 | > EF 65 | < EE 65", "unanswered 0"),
        ("> EF 65 | < EE 65 | > FE 0E | > EA | < EE 65", "unanswered 4"),
        ("> EA EF 64 0D EA | > EA | > EF 65 | < EE 65", ""),
        ("> EF 65 0D EA | > EF 65 0D EA | < EE 65 EE 65 EE 65 EE 65", ""),
        ("> EF 65 | < EE 65 | > FE 30 7B EA | < EE 7B | > EF 7B | < EE 7B", ""),
        ("0 : EF 65 0D EA | 9 : EE 65 EE 65 | 20 : EF 65", ""),
        ("0 > EF 65 | 5 < EE 65 | 9 > EA | 9000 > EF 65", "unanswered 4"),
    ] {
        assert_eq!(faults("sc2004pro", log), expected, "{log}");
    }
}
