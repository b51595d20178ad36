//! What only Rust's driver has: typed methods, cancellation, pins and shared links.

use std::cell::RefCell;

use lcdwire::sc2004pro::{Address, AsyncDisplay, Command, Display, LINE};
use lcdwire::{Error, sc4dlitea, sc1602mbs};
use lcdwire_tests::scripted::{Event, Script, poll_until};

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
fn a_session_is_closed_after_being_cancelled() {
    let script = Script::new(&[ACK, "", ACK, ACK, "", ACK]);
    let mut lcd = AsyncDisplay::new(script.async_link(LINE).direction_pin(script.clone()));
    assert_eq!(poll_until(lcd.clear(), || script.sent().len() == 2), None);
    assert_eq!(script.0.borrow().events.last().unwrap().1, Event::Pin(false));
    assert_eq!(poll_until(lcd.home(), || false), Some(Ok(())));
    assert_eq!(script.sent(), ["EF 65", "0D", "EA", "EF 65", "0B", "EA"]);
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
fn a_method_that_returns_a_value_cannot_be_broadcast() {
    let script = Script::new(&[]);
    let mut all = Display::at(script.link(LINE), Address::BROADCAST);
    assert!(matches!(all.read_inputs(), Err(Error::NotSent { command: "read_inputs", .. })));
    assert!(script.sent().is_empty());
}

#[test]
fn the_address_follows_a_change() {
    let script = Script::new(&[ACK, "", ACK]);
    let mut lcd = Display::new(script.link(LINE));
    assert_eq!((lcd.set_address(123), lcd.address().get()), (Ok(()), 123));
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
fn a_refused_value_sends_nothing() {
    let script = Script::new(&[]);
    let mut lcd = Display::new(script.link(LINE));
    assert_eq!(lcd.set_cursor(4, 0).unwrap_err().to_string(), "`row` must be 0 to 3, not 4");
    assert!(matches!(lcd.send(&Command::Deselect), Err(Error::NotSent { .. })));
    assert!(script.sent().is_empty());
}

#[test]
fn a_delay_is_kept_after_its_call_was_cancelled() {
    let script = Script::new(&[]);
    let mut led =
        sc4dlitea::AsyncDisplay::new(script.async_link(sc4dlitea::LINE).trust_flush(true));
    assert_eq!(poll_until(led.set_points(1), || script.sent().len() == 1), None);
    assert_eq!(poll_until(led.set_points(2), || false), Some(Ok(())));
    assert_eq!(script.timed()[1], (10_000, "FF 63 02".into()));
}
