//! Ports that go away and come back.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};

use lcdwire::{Error, Link, PortErrorKind, lcdrs2};
use lcdwire_tests::binary;

use crate::emulator::served::{Running, Served, eventually, lines, next};

/// No other test listens on this loopback address, so none can take the port while it is free.
const OWN_HOST: &str = "127.0.0.10";

/// Takes the emulator away from `show --watch`, and brings back one that has to power up.
fn outlives_an_outage(model: &str, flag: &str, place: &str) {
    let served = Served::start(&[model, flag, place]);
    let port = served.port.clone();
    let mut watch = Command::new(binary());
    watch.args(["show", model, "--watch", "--timeout", "5s", "--port", &port]);
    let mut watching = Running::start(watch.stdin(Stdio::piped()).stderr(Stdio::piped()));
    let (mut stdin, stderr) = (watching.0.stdin.take().unwrap(), watching.0.stderr.take().unwrap());
    let notes = lines(stderr);
    // The second screen shows that the first flush is over.
    stdin.write_all(b"First\x0CSecond\x0C").unwrap();
    served.wait_for_rows(&["Second"]);
    served.stop();
    assert!(next(&notes, |_| true).starts_with("note: retrying, since"));
    stdin.write_all(b"Missed\x0CLatest\x0C").unwrap();

    let served = Served::start(&[model, flag, &port, "--power-up"]);
    served.wait_for_rows(&["Latest", ""]);
    drop(stdin);
    let code = eventually("the watch to end", || watching.0.try_wait().unwrap()).code();
    let rest: Vec<_> = notes.iter().collect();
    assert_eq!((code, rest), (Some(0), vec![format!("note: {port} is back")]));
}

#[test]
fn a_watch_repaints_a_silent_display_that_powers_up_with_its_adapter() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).display().to_string();
    let spec = "{ format: 1, model: slow, extends: lcdrs2, power_up: { time: 2s } }";
    std::fs::write(path("slow.yaml"), spec).unwrap();
    outlives_an_outage(&path("slow.yaml"), "--pty", &path("lcd"));
}

#[test]
fn a_watch_outlives_a_restarted_gateway() {
    outlives_an_outage("sc1602mbs", "--listen", &format!("modbus-tcp://{OWN_HOST}:0"));
}

#[test]
fn a_closed_connection_is_noticed_behind_unread_bytes_and_a_screen_is_repainted() {
    let listener = TcpListener::bind((OWN_HOST, 0)).unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    let link = std::cell::RefCell::new(Link::open(&port, lcdrs2::LINE).unwrap());
    let (mut lcd, mut screen) = (lcdrs2::Display::new(&link), lcdrs2::Screen::new());
    screen.print("Hi").unwrap();
    for reconnections in 0..2 {
        eventually("the repaint", || {
            screen.flush(&mut lcd).unwrap();
            (link.borrow().reconnections() == reconnections).then_some(())
        });
        let (mut gateway, mut heard) = (listener.accept().unwrap().0, [0; 4]);
        gateway.set_read_timeout(Some(crate::emulator::served::DEADLINE)).unwrap();
        gateway.read_exact(&mut heard).unwrap();
        assert_eq!(&heard, b"\xFE\x51Hi");
        gateway.write_all(&[0; 2000]).unwrap();
    }
    drop(listener);
    let error = eventually("the loss", || screen.flush(&mut lcd).err());
    let Error::Port(error) = error else { panic!("{error}") };
    assert_eq!(error.kind(), PortErrorKind::Unplugged);
    assert!(error.to_string().contains("cannot be opened again: cannot connect"), "{error}");
    assert!(lcd.clear().is_err());
}

#[test]
fn a_watch_that_ends_while_its_port_is_gone_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let port = folder.path().join("lcd").display().to_string();
    let served = Served::start(&["lcdrs2", "--pty", &port]);
    let mut watch = Command::new(binary());
    watch.args(["show", "lcdrs2", "--watch", "--port", &port]);
    let mut watching = Running::start(watch.stdin(Stdio::piped()).stderr(Stdio::piped()));
    let notes = lines(watching.0.stderr.take().unwrap());
    watching.0.stdin.as_ref().unwrap().write_all(b"A\x0CB\x0C").unwrap();
    served.wait_for_rows(&["B"]);
    served.stop();
    next(&notes, |line| line.contains("retrying"));
    let held = std::fs::read_dir(format!("/proc/{}/fd", watching.0.id())).unwrap();
    let mut held = held.filter_map(|entry| std::fs::read_link(entry.ok()?.path()).ok());
    assert!(!held.any(|path| path.to_string_lossy().ends_with("(deleted)")), "a stale handle");
    drop(watching.0.stdin.take());
    next(&notes, |line| line.contains("the last screen may not be showing"));
    assert_eq!(watching.0.wait().unwrap().code(), Some(1));
}
