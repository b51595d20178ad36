//! `decode --port`, on a pty and on a TCP server of the test's own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lcdwire_tests::{binary, bytes, lcdwire, root, run};
use rustix::process::{Pid, Signal, kill_process};

use crate::driver::faults::FarEnd;

const PATIENCE: Duration = Duration::from_secs(60);

struct Listening {
    child: Child,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

fn lines(source: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        BufReader::new(source).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    receiver
}

impl Listening {
    /// Also gives what stderr said until the port was open.
    fn start(command: &mut Command) -> (Self, Vec<String>) {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (stdout, stderr) =
            (lines(child.stdout.take().unwrap()), lines(child.stderr.take().unwrap()));
        let said = std::iter::repeat_with(|| stderr.recv_timeout(PATIENCE).unwrap());
        let said = said.take_while(|line| !line.starts_with("Listening")).collect();
        (Self { child, stdout, stderr }, said)
    }

    fn line(&self) -> String {
        self.stdout.recv_timeout(PATIENCE).unwrap()
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

#[test]
fn a_serial_line_is_decoded_as_it_comes_with_nothing_written_and_rts_low() {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("modem_lines.so");
    let mut cc = Command::new("cc");
    cc.args(["-shared", "-fPIC", "-o"]).arg(&library);
    run(cc.arg(root().join("tests/peers/modem_lines.c")), b"").success();
    let mut pty = FarEnd::new();
    let mut decode = Command::new(binary());
    decode.args(["decode", "sc2004pro", "--json", "--baud", "4800", "--port", &pty.path]);
    let (mut listening, calls) = Listening::start(decode.env("LD_PRELOAD", library));
    let calls: Vec<_> = calls.iter().map(|call| call.split_once(' ').unwrap().1).collect();
    assert_eq!(calls, ["RTS low", "DTR high"]);

    // Only a silence can end the text.
    pty.master.write_all(&bytes("EF 65 EE 65 48 69")).unwrap();
    let next = || serde_json::from_str::<serde_json::Value>(&listening.line()).unwrap();
    let [select, ack, text] = [next(), next(), next()];
    assert_eq!((&select["time"], &ack["answers"]), (&0.0.into(), &0.into()));
    assert_eq!(text["fields"]["text"], "Hi");
    pty.master.write_all(&bytes("0D")).unwrap();
    assert!(next()["time"].as_f64().unwrap() >= 0.09);

    kill_process(Pid::from_child(&listening.child), Signal::INT).unwrap();
    assert_eq!(listening.child.wait().unwrap().code(), Some(0));
    assert_eq!(listening.stderr.iter().collect::<String>(), "");
    assert!(!pty.has_input_within(0));
}

#[test]
fn a_gateway_that_hangs_up_leaves_a_whole_capture_and_has_received_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("tap.pcapng");
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", server.local_addr().unwrap());
    let mut decode = Command::new(binary());
    decode.args(["decode", "sc2004pro", "--port", &port, "--pcap"]).arg(&capture);
    let (mut listening, _) = Listening::start(&mut decode);
    let (mut gateway, _) = server.accept().unwrap();
    gateway.write_all(&bytes("EF 65 EE 65 48 69")).unwrap();
    gateway.shutdown(Shutdown::Write).unwrap();
    assert_eq!(gateway.read(&mut [0]).unwrap(), 0);
    assert_eq!(listening.child.wait().unwrap().code(), Some(1));
    assert!(listening.stderr.iter().collect::<String>().contains(&port));
    let mut tshark = Command::new("tshark");
    tshark.args("-T fields -e frame.packet_flags_direction -e data -r".split(' ')).arg(capture);
    assert_eq!(
        run(tshark.env("HOME", folder.path()), b"").success(),
        "0x00000002\tef65\n0x00000001\tee65\n0x00000002\t4869\n"
    );
}

#[test]
fn what_cannot_be_listened_to_is_refused() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("modbus-tcp://{}", server.local_addr().unwrap());
    lcdwire(&["decode", "sc1602mbs", "--port", &port]).refused("nothing to listen to");
    lcdwire(&["decode", "sc1602mbs", "--baud", "9600"]).refused("--port");
    lcdwire(&["decode", "sc1602mbs", "--baud", "9600", "--hex", "01"]).refused("--baud");
}
