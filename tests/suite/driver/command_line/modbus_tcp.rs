//! `modbus-tcp://`. Packets are laid out as in the Modbus TCP implementation guide, section 3.1.3.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use lcdwire::{Error, Link, PortErrorKind, sc1602mbs, sc2004pro};
use lcdwire_tests::{Ran, bytes, lcdwire};

use crate::emulator::served::{DEADLINE, Served};

fn listen() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("modbus-tcp://{}", listener.local_addr().unwrap());
    (listener, port)
}

fn accept(listener: &TcpListener) -> TcpStream {
    let stream = listener.accept().unwrap().0;
    stream.set_read_timeout(Some(DEADLINE)).unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

/// Sends one write to a gateway that gives `answer`, a byte at a time.
fn answered(answer: &str, timeout: &str) -> Ran {
    let (listener, port) = listen();
    std::thread::scope(|scope| {
        let gateway = scope.spawn(|| {
            let (mut stream, mut request) = (accept(&listener), [0; 12]);
            stream.read_exact(&mut request).unwrap();
            assert_eq!(request[..], bytes("00 01 00 00 00 06 01 06 00 14 10 09"));
            let _ = bytes(answer).chunks(1).try_for_each(|byte| stream.write_all(byte));
            stream
        });
        let line = "send sc1602mbs show_bcd row=0 value=1009 --retries 0 --timeout";
        let ran =
            lcdwire(&format!("{line} {timeout} --port {port}").split(' ').collect::<Vec<_>>());
        gateway.join().unwrap();
        ran
    })
}

#[test]
fn only_the_reply_with_the_requests_transaction_number_counts() {
    let (done, refused) = ("00 00 00 06 01 06 00 14 10 09", "00 00 00 03 01 86 02");
    answered(&format!("00 00 {refused} 00 01 {done}"), "30s").success();
    answered(&format!("01 01 {done} 00 01 {refused}"), "30s").found("illegal data address");
    answered(&format!("00 02 {done}"), "200ms").found("no answer");
}

#[test]
fn a_gateway_that_speaks_the_other_protocol_gets_a_hint() {
    answered("01 06 00 14 10 09 04 08", "30s").found("has no Modbus TCP header");
    answered("", "50ms").found("passes raw bytes, write tcp://127.0.0.1:");
    let served = Served::start(&["sc1602mbs", "--listen", "modbus-tcp://0"]);
    let raw = served.port.strip_prefix("modbus-").unwrap();
    for line in ["send sc1602mbs clear", "show sc1602mbs Hi", "scan sc1602mbs --last 1"] {
        lcdwire(&format!("{line} --port {raw}").split(' ').collect::<Vec<_>>())
            .found(&format!("write {}", served.port));
    }
}

#[test]
fn what_is_not_modbus_is_refused_with_nothing_sent() {
    let (listener, port) = listen();
    lcdwire(&["send", "sc2004pro", "clear", "--port", &port]).refused("does not speak Modbus");
    lcdwire(&["send", "sc1602mbs", "clear", "--echo", "--port", &port]).refused("has no echo");
    lcdwire(&["emulate", "lcdrs2", "--listen", "modbus-tcp://0"]).refused("does not speak Modbus");

    let outcome = sc2004pro::Display::new(Link::open(&port, sc2004pro::LINE).unwrap()).clear();
    let Err(Error::Port(error)) = outcome else { panic!("{outcome:?}") };
    assert_eq!(error.kind(), PortErrorKind::NotModbus);
    assert_eq!(accept(&listener).read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_bus_behind_the_emulated_gateway_is_scanned_and_broadcast_to() {
    let served = Served::start(&["sc1602mbs", "--address", "7-8", "--listen", "modbus-tcp://0"]);
    let scan = ["scan", "sc1602mbs", "--last", "9", "--timeout", "30s", "--port", &served.port];
    assert_eq!(lcdwire(&scan).success(), "7\n8\n");
    let link = Link::open(&served.port, sc1602mbs::LINE).unwrap().timeout(Duration::from_secs(30));
    let mut all = sc1602mbs::Display::at(link, sc1602mbs::Address::new(0).unwrap());
    all.write_text(0, 0, "Both").unwrap();
    assert_eq!(
        [7, 8],
        [7, 8].map(|_| served.wait_for_rows(&["Both"])["address"].as_i64().unwrap())
    );
}
