//! What the YAML makes the driver do, in virtual time.

use std::cell::RefCell;

use lcdwire::sc2004pro::{Address, AsyncDisplay, Command, Display, LINE};
use lcdwire::{Error, sc4dlitea, sc1602mbs};
use lcdwire_tests::scripted::{Event, Script, poll_until};

use crate::fuzz::crystalfontz::crystalfontz;
use crate::fuzz::matrix_orbital::matrix_orbital;

const ACK: &str = "EE 65";
const BACKLIGHT_ON: &str = "01 05 00 00 FF 00 8C 3A";

#[test]
fn a_command_goes_in_a_session_and_an_answer_comes_back_typed() {
    let script = Script::new(&[ACK, "EE 65 0A 05", ACK]);
    assert_eq!(Display::new(script.link(LINE)).read_inputs(), Ok(0xA5));
    assert_eq!(script.sent(), ["EF 65", "FE 0E", "EA"]);

    let script = Script::new(&["12 34"]);
    let mut lcd = matrix_orbital::Display::new(script.link(matrix_orbital::LINE));
    assert_eq!(lcd.read_serial_number(), Ok(0x1234));
}

#[test]
fn the_async_driver_sends_the_same_and_times_out() {
    let script = Script::new(&["EE ~ 65", "EE 65 0A 05", ACK]);
    let mut lcd = AsyncDisplay::new(script.async_link(LINE).retries(0));
    assert_eq!(poll_until(lcd.read_inputs(), || false), Some(Ok(0xA5)));
    assert_eq!(script.sent(), ["EF 65", "FE 0E", "EA"]);
    let silence = poll_until(lcd.clear(), || false).unwrap();
    assert!(matches!(silence, Err(Error::NoAnswer { command: "select", address: Some(101), .. })));
}

#[test]
fn a_session_is_closed_after_an_error_and_after_being_cancelled() {
    let script = Script::new(&[ACK]);
    assert!(Display::new(script.link(LINE)).read_inputs().is_err());
    assert_eq!(script.sent(), ["EF 65", "FE 0E", "FE 0E", "EA"]);

    let script = Script::new(&[ACK, "", ACK, ACK, "", ACK]);
    let mut lcd = AsyncDisplay::new(script.async_link(LINE).direction_pin(script.clone()));
    assert_eq!(poll_until(lcd.clear(), || script.sent().len() == 2), None);
    assert_eq!(script.0.borrow().events.last().unwrap().1, Event::Pin(false));
    assert_eq!(poll_until(lcd.home(), || false), Some(Ok(())));
    assert_eq!(script.sent(), ["EF 65", "0D", "EA", "EF 65", "0B", "EA"]);
}

#[test]
fn a_broadcast_starts_with_stop_and_expects_nothing() {
    let script = Script::new(&[]);
    let mut all = Display::at(script.link(LINE), Address::BROADCAST);
    all.backlight_off().unwrap();
    assert!(matches!(all.read_inputs(), Err(Error::NotSent { command: "read_inputs", .. })));
    assert!(all.send_all(&[Command::Clear, Command::ReadInputs]).is_err());
    assert_eq!(script.sent(), ["EA", "EF 64", "FE 07", "EA"]);
}

#[test]
fn no_more_than_the_buffer_holds_is_sent_between_acks() {
    let texts = [49, 50, 1].map(|len| Command::text(&"A".repeat(len)).unwrap());
    let script = Script::new(&[ACK, "", "", ACK, ACK, "", ACK]);
    Display::new(script.link(LINE)).send_all(&texts).unwrap();
    let lengths: Vec<_> = script.sent().iter().map(|frame| frame.split(' ').count()).collect();
    assert_eq!(lengths, [2, 49, 50, 1, 2, 1, 1]);

    let script = Script::new(&[]);
    Display::at(script.link(LINE), Address::BROADCAST).send_all(&texts).unwrap();
    let times: Vec<_> = script.timed().into_iter().map(|frame| frame.0).collect();
    assert!(times[3] - times[2] >= 104_000, "a broadcast pauses instead: {times:?}");
}

#[test]
fn delays_follow_the_baud_rate_and_modbus_frames_have_silence_before_them() {
    for (baud, delay) in [(9600, 10_000), (19_200, 5000), (38_400, 3000), (1200, 10_000)] {
        let script = Script::new(&[]);
        let mut led = sc4dlitea::Display::new(script.link(sc4dlitea::LINE.with_baud(baud)));
        led.text("HELP").and_then(|()| led.set_points(5)).unwrap();
        assert_eq!(script.timed(), [(0, "FF 62 48 45 4C 50".into()), (delay, "FF 63 05".into())]);
        assert_eq!(script.0.borrow().now_us, 2 * delay, "the next program must find it ready");
    }
    for (baud, silence) in [(9600, 3646), (38_400, 1750)] {
        let script = Script::new(&[BACKLIGHT_ON]);
        sc1602mbs::Display::new(script.link(sc1602mbs::LINE.with_baud(baud)))
            .backlight_on()
            .unwrap();
        assert!((silence..silence + 10).contains(&script.timed()[0].0), "{:?}", script.timed());
    }
}

#[test]
fn the_direction_pin_falls_after_the_flush_and_after_a_failure() {
    let script = Script::new(&[]);
    let mut led =
        sc4dlitea::Display::new(script.link(sc4dlitea::LINE).direction_pin(script.clone()));
    led.set_points(5).unwrap();
    script.0.borrow_mut().fails_after = Some(1);
    assert_eq!(led.set_points(5), Err(Error::Port(embedded_io::ErrorKind::BrokenPipe)));
    let events: Vec<_> = script.0.borrow().events.iter().map(|event| event.1.clone()).collect();
    let (high, low) = (|| Event::Pin(true), || Event::Pin(false));
    assert_eq!(events, [low(), high(), Event::Sent("FF 63 05".into()), low(), high(), low()]);
}

#[test]
fn only_what_is_safe_to_repeat_is_retried() {
    let script = Script::new(&["", "", BACKLIGHT_ON]);
    sc1602mbs::Display::new(script.link(sc1602mbs::LINE).retries(2)).backlight_on().unwrap();
    assert_eq!(script.sent(), [BACKLIGHT_ON; 3]);

    let spec = "{ format: 1, model: x, replies: { ok: { wire: [6] } }, commands: {
        toggle: { wire: [1], reply: ok, effect: toggle_dim },
        store: { wire: [2], reply: ok, nonvolatile: true },
        light: { wire: [3], reply: ok } } }";
    let model =
        lcdwire_host::drive::Interpreted::keep(lcdwire_codegen::load_text("x", spec).unwrap());
    let script = Script::new(&[]);
    let mut driver = lcdwire_host::drive::Driver::with(model, script.link(LINE).retries(2), 0);
    for message in &model.0.commands {
        let command =
            lcdwire_codegen::interpret::Instance { message, values: Vec::new(), address: None };
        assert!(driver.send(&command).is_err());
    }
    assert_eq!(script.sent(), ["01", "02", "03", "03", "03"]);
}

#[test]
fn a_new_address_may_ack_as_either_and_nothing_is_saved_unasked() {
    for closing in [ACK, "EE 7B"] {
        let script = Script::new(&[ACK, "", closing, "EE 7B", "", "EE 7B"]);
        let mut lcd = Display::new(script.link(LINE));
        lcd.set_address(123).and_then(|()| lcd.clear()).unwrap();
        assert_eq!(script.sent(), ["EF 65", "FE 30 7B", "EA", "EF 7B", "0D", "EA"]);
        assert_eq!(lcd.address().get(), 123);
    }
    let script = Script::new(&[ACK]);
    assert_eq!(Display::new(script.link(LINE)).set_baud(4800), Err(Error::BaudChanged));
}

#[test]
fn displays_of_different_models_share_a_link() {
    let script = Script::new(&["EE 66", "", "EE 66", BACKLIGHT_ON]);
    let link = RefCell::new(script.link(LINE));
    let mut lcd = Display::at(&link, Address::new(102).unwrap());
    let mut panel = sc1602mbs::Display::new(&link);
    lcd.clear().and_then(|()| panel.backlight_on()).unwrap();
    assert_eq!(script.sent(), ["EF 66", "0D", "EA", BACKLIGHT_ON]);
    let _held = link.borrow();
    assert_eq!(lcd.clear(), Err(Error::Busy));
}

#[test]
fn reports_are_kept_whenever_they_come() {
    const KEY: &str = "80 01 04 DC 95";
    let script = Script::new(&[&format!("DC 95 {KEY} 46 00 F1 1D")]);
    let mut lcd = crystalfontz::Display::new(script.link(crystalfontz::LINE));
    script.arrive("80 01 04");
    lcd.clear().unwrap();
    let key = Ok(Some(crystalfontz::Reply::Key { code: 4 }));
    assert_eq!([lcd.poll(), lcd.poll(), lcd.poll()], [key, key, Ok(None)]);

    script.arrive(&[KEY; 9].join(" "));
    assert_eq!([(); 8].map(|()| lcd.poll()), [key; 8]);
    assert_eq!([lcd.poll(), lcd.poll()], [Err(Error::ReportsLost), Ok(None)]);
}

#[test]
fn a_line_that_never_stops_ends_in_an_error() {
    for echo in [false, true] {
        let script = Script::new(&[]);
        script.0.borrow_mut().babbles = true;
        let error = Display::new(script.link(LINE).echo(echo)).clear().unwrap_err();
        assert!(matches!((echo, error), (false, Error::Garbled { .. }) | (true, Error::BadEcho)));
    }
}

#[test]
fn an_answer_to_another_request_is_no_success() {
    let script = Script::new(&["01 05 00 00 00 00 CD CA"]);
    let outcome = sc1602mbs::Display::new(script.link(sc1602mbs::LINE).retries(0)).backlight_on();
    assert!(matches!(outcome, Err(Error::Garbled { .. })), "{outcome:?}");
}

#[test]
fn a_refused_value_sends_nothing() {
    let script = Script::new(&[]);
    let mut lcd = Display::new(script.link(LINE));
    assert_eq!(lcd.set_cursor(4, 0).unwrap_err().to_string(), "`row` must be 0 to 3, not 4");
    assert!(matches!(lcd.send(&Command::Deselect), Err(Error::NotSent { .. })));
    assert!(script.sent().is_empty());
}

#[test]
fn a_late_answer_does_not_pass_for_the_next_one() {
    let timeout = std::time::Duration::from_millis(30);
    let script = Script::new(&["~~ EE 65", "~ EE 65", "~ EE 65 0A 05", ACK]);
    assert_eq!(Display::new(script.link(LINE).timeout(timeout)).read_inputs(), Ok(0xA5));
    assert_eq!(script.sent(), ["EF 65", "EF 65", "FE 0E", "EA"]);

    let script = Script::new(&["~~ EE 65", "~ EE 65"]);
    assert_eq!(Display::new(script.link(LINE).timeout(timeout)).clear(), Err(Error::Unconfirmed));
}

#[test]
fn a_delay_is_kept_after_its_call_was_cancelled() {
    let script = Script::new(&[]);
    let mut led = sc4dlitea::AsyncDisplay::new(script.async_link(sc4dlitea::LINE));
    assert_eq!(poll_until(led.set_points(1), || script.sent().len() == 1), None);
    assert_eq!(poll_until(led.set_points(2), || false), Some(Ok(())));
    assert_eq!(script.timed()[1], (10_000, "FF 63 02".into()));
}
