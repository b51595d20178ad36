//! Serving a pty and TCP.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use lcdwire_tests::{binary, lcdwire, run, venv};

use super::served::{DEADLINE, Running, Served, eventually};
use super::wire;

const SOURCES: [&[&str]; 2] = [&[], &["--listen", ":0"]];

/// A connection, as a plain file whichever kind of port it is.
struct Client(File);

impl Client {
    fn of(served: &Served) -> Self {
        Self(match served.port.split_once("tcp://") {
            Some((_, address)) => {
                std::os::fd::OwnedFd::from(TcpStream::connect(address).unwrap()).into()
            }
            None => File::options().read(true).write(true).open(&served.port).unwrap(),
        })
    }

    fn say(&mut self, script: &str) -> &mut Self {
        self.0.write_all(&wire(script)).unwrap();
        self
    }

    #[track_caller]
    fn expect(&mut self, script: &str) {
        let (mut file, (sender, receiver)) = (self.0.try_clone().unwrap(), channel());
        let mut heard = vec![0; wire(script).len()];
        std::thread::spawn(move || {
            let outcome = file.read_exact(&mut heard);
            drop(file);
            sender.send(outcome.map(|()| heard))
        });
        assert_eq!(receiver.recv_timeout(DEADLINE).unwrap().unwrap(), wire(script));
    }
}

fn serve(model: &str, source: &[&str]) -> Served {
    Served::start(&[&[model], source].concat())
}

#[test]
fn clients_come_and_go() {
    for source in SOURCES {
        let served = serve("sc2004pro", source);
        for round in 0..20 {
            // 0D and 0A would not survive a terminal that is not raw.
            let script = format!("EF 65 0D FE 32 00 0A 'No. {round}' EA");
            Client::of(&served).say(&script).expect("EE 65 EE 65");
            served.wait_for_rows(&[&format!("          No. {round}")]);
        }
        let ran = served.stop();
        assert_eq!((ran.code, &ran.stderr[..]), (Some(0), ""));
    }
}

#[test]
fn a_client_that_dies_leaves_nothing_for_the_next() {
    for source in SOURCES {
        let served = serve("sc2004pro", source);
        let mut first = Client::of(&served);
        first.say("EF 65 FE 0E 'bare'");
        served.wait_for_rows(&["bare"]);
        first.say("FE 64 01 02");
        drop(first);
        served.wait_for_message("incomplete");
        served.control("inputs 0xA5");
        served.wait_for(|state| state["inputs"] == 0xA5);
        Client::of(&served).say("FE 0E").expect("EE 65 0A 05");
    }
}

#[test]
fn a_second_opener_does_not_disturb_the_first() {
    for source in SOURCES {
        let served = serve("sc2004pro", source);
        let (mut staying, passing) = (Client::of(&served), Client::of(&served));
        drop(passing);
        staying.say("EF 65").expect("EE 65");
    }
}

#[test]
fn a_pty_left_locked_and_cooked_is_put_right() {
    let served = serve("sc2004pro", &[]);
    let python = |script: &str| {
        let start = "import fcntl, os, sys, termios as t; port = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)";
        run(venv("python").args(["-c", &format!("{start}; {script}"), &served.port]), b"")
    };
    python("fcntl.ioctl(port, t.TIOCEXCL); s = t.tcgetattr(port); s[3] |= t.ECHO | t.ICANON; t.tcsetattr(port, 0, s); os.write(port, b'\\xFE')")
        .success();
    served.wait_for_message("incomplete");
    // Root may open a locked port, so this asks with TIOCGEXCL.
    let is_locked = python("print(any(fcntl.ioctl(port, 0x80045440, bytes(4))))").success();
    assert_eq!(is_locked, "False\n");
    Client::of(&served).say("EF 65").expect("EE 65");
}

#[test]
fn a_real_port_loses_no_byte_to_timing() {
    for source in SOURCES {
        let served = serve("newhaven", source);
        Client::of(&served).say("FE 51 'Hello'");
        served.wait_for_rows(&["Hello"]);
    }
}

#[test]
fn a_pause_that_was_certainly_too_short_is_flagged() {
    let folder = tempfile::tempdir().unwrap();
    let spec = folder.path().join("slow.yaml");
    let text = "format: 1\nmodel: slow\nextends: newhaven\ncommands: { clear: { delay: 10s } }";
    fs::write(&spec, text).unwrap();
    let served = serve(spec.to_str().unwrap(), &[]);
    Client::of(&served).say("FE 51 'Hello'");
    served.wait_for_message("`clear` needs a pause");
}

#[test]
fn a_modbus_frame_may_pause_on_a_real_port() {
    let served = serve("sc1602mbs", &[]);
    // A sleep may overrun into real silence, which rightly ends the frame. That try doesn't count.
    let mut client = eventually("a sleep that keeps its time", || {
        let (mut client, start) = (Client::of(&served), std::time::Instant::now());
        client.say("01 06 00");
        std::thread::sleep(Duration::from_millis(20));
        client.say("11 EB 03 D7 3E");
        (start.elapsed() < Duration::from_millis(90)).then_some(client)
    });
    client.expect("01 06 00 11 EB 03 D7 3E");
    client.say("01 10 00 00 00 10 20");
    served.wait_for_message("01 10 00 00 00 10 20: the message is incomplete");
    client.say("01 05 00 00 FF 00 8C 3A").expect("01 05 00 00 FF 00 8C 3A");
}

#[test]
fn modbus_tcp_requests_may_be_split_queued_or_mixed_with_another_clients() {
    let served = serve("sc1602mbs", &["--listen", "modbus-tcp://:0"]);
    let (mut first, mut second) = (Client::of(&served), Client::of(&served));
    first.say("12 34 00 00 00 06 01 06");
    let broadcast = "00 07 00 00 00 06 00 06 00 00 'Hi'";
    let (coil, short) = ("00 08 00 00 00 06 01 05 00 01 FF 00", "00 09 00 00 00 03 01 06 00");
    second.say(&format!("{broadcast} {coil} {short}"));
    second.expect(&format!("{coil} 00 09 00 00 00 03 01 86 03"));
    first.say("00 14 10 09").expect("12 34 00 00 00 06 01 06 00 14 10 09");
    served.wait_for_rows(&["Hi          1009"]);
    second.say("01 06 00 14 10 09 04 08");
    served.wait_for_message("01 06 00 14 10 09: this is no Modbus TCP header");
    assert_eq!(second.0.read(&mut [0]).unwrap(), 0);
    first.say(coil).expect(coil);
}

#[test]
fn keys_are_pressed_from_stdin() {
    for source in SOURCES {
        let served = serve("crystalfontz", source);
        let mut client = Client::of(&served);
        client.say("06 00 97 5B").expect("46 00 F1 1D");
        served.control("reprot key");
        served.wait_for_message("did you mean `report`?");
        served.control("report key code=4");
        client.expect("80 01 04 DC 95");
    }
}

#[test]
fn a_signal_removes_the_link_and_writes_the_files() {
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        let link = folder.path().join("lcd");
        symlink(folder.path().join("gone"), &link).unwrap();
        let mut command = Command::new(binary());
        command.args("emulate sc1602lcpro --pty lcd --svg lcd.svg --state lcd.json".split(' '));
        command.stdout(File::create(folder.path().join("log")).unwrap()).stderr(Stdio::null());
        let mut child = Running::start(command.current_dir(&folder));
        let open = || File::options().read(true).write(true).open(&link).ok();
        let mut client = Client(eventually("the link", open));
        client.say("EF 65 'Bye' FE 65 'Sixteen letters.' EA").expect("EE 65 EE 65");
        assert_eq!(child.signal(signal), Some(0));
        assert!(link.symlink_metadata().is_err());
        assert!([">B<", ">y<", ">e<"].iter().all(|letter| read("lcd.svg").contains(letter)));
        assert!(read("lcd.json").contains("Sixteen letters."));
        let log = read("log");
        assert!(
            log.contains("select address=101") && log.contains("│Bye") && !log.contains('\x1B')
        );
    }
}

#[test]
fn what_is_in_use_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "mine").unwrap();
    symlink(&file, &link).unwrap();
    for path in [&file, &link] {
        lcdwire(&["emulate", "lcdrs2", "--pty", path.to_str().unwrap()]).refused("exists");
        assert_eq!(fs::read_to_string(path).unwrap(), "mine");
    }
    let served = serve("lcdrs2", &["--listen", "0"]);
    let taken = served.port.strip_prefix("tcp://127.0.0.1:").unwrap();
    lcdwire(&["emulate", "lcdrs2", "--listen", taken]).refused("in use");
    lcdwire(&["emulate", "lcdrs2", "--listen", "70000"]).refused("65535");
}
