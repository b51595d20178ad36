//! What goes wrong on real lines, played by hand on the far end of a pty.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use lcdwire::{Link, PortErrorKind, sc2004pro};
use lcdwire_codegen::words::hex;
use lcdwire_tests::{Ran, binary, bytes, lcdwire, lcdwire_with, run};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios;

const SHOW_1009: &str = "01 06 00 14 10 09 04 08";

pub struct FarEnd {
    pub master: File,
    /// Held open, so that the pty outlives each client.
    slave: File,
    pub path: String,
}

impl FarEnd {
    pub fn new() -> Self {
        let master =
            pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::unlockpt(&master).unwrap();
        let path = pty::ptsname(&master, []).unwrap().into_string().unwrap();
        let slave =
            rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
                .unwrap();
        let mut settings = termios::tcgetattr(&slave).unwrap();
        settings.make_raw();
        termios::tcsetattr(&slave, termios::OptionalActions::Now, &settings).unwrap();
        Self { master: master.into(), slave: slave.into(), path }
    }

    pub fn has_input_within(&self, seconds: i64) -> bool {
        let wait = Timespec { tv_sec: seconds, tv_nsec: 0 };
        poll(&mut [PollFd::new(&self.master, PollFlags::IN)], Some(&wait)).unwrap() > 0
    }

    /// Waits for `request`, then sends `answer`, in which `~` is a pause of 20 ms.
    #[track_caller]
    fn play(&mut self, request: &str, answer: &str) {
        let mut heard = bytes(request);
        for byte in heard.chunks_mut(1) {
            assert!(self.has_input_within(60), "{request} never came");
            self.master.read_exact(byte).unwrap();
        }
        assert_eq!(hex(&heard), request);
        for (index, part) in answer.split('~').enumerate() {
            std::thread::sleep(Duration::from_millis(20) * u32::from(index > 0));
            self.master.write_all(&bytes(part)).unwrap();
        }
    }
}

/// Runs the command line against `turns`, and checks that it sends nothing more.
fn against(line: &str, stdin: &[u8], stale: &str, turns: &[(&str, &str)]) -> Ran {
    let mut far = FarEnd::new();
    far.play("", stale);
    while rustix::io::ioctl_fionread(&far.slave).unwrap() < bytes(stale).len() as u64 {
        std::thread::yield_now();
    }
    let line = format!("{line} --port {}", far.path);
    let ran = std::thread::scope(|scope| {
        let ran = scope.spawn(|| lcdwire_with(&line.split(' ').collect::<Vec<_>>(), stdin));
        turns.iter().for_each(|(request, answer)| far.play(request, answer));
        ran.join().unwrap()
    });
    assert!(!far.has_input_within(0), "it sent more: {ran:?}");
    ran
}

fn send(line: &str, turns: &[(&str, &str)]) -> Ran {
    against(&format!("send {line}"), b"", "", turns)
}

#[test]
fn with_echo_on_an_echo_is_no_answer() {
    let line = "sc1602mbs show_bcd row=0 value=1009 --echo --retries 0 --timeout";
    send(&format!("{line} 2s"), &[(SHOW_1009, SHOW_1009)])
        .found("no answer to `show_bcd` from address 1");
    let then = |answer| {
        send(&format!("{line} 30s"), &[(SHOW_1009, &format!("00 01 {SHOW_1009} {answer}"))])
    };
    then("01 86 02 C3 A1").found("exception 2: illegal data address");
    then(SHOW_1009).success();
    send(&format!("{line} 50ms"), &[(SHOW_1009, "")]).found("no echo");
}

#[test]
fn stray_stale_and_late_bytes_do_no_harm() {
    let turns = [("EF 65", "00 EE 65"), ("FE 0E", "EE 65 0A ~ 05"), ("EA", "EE EE 65")];
    let ran =
        against("send sc2004pro read_inputs --timeout 30s", b"", "EE 65 EE 65 0F 0F EE", &turns);
    assert_eq!(ran.success(), "inputs address=101 levels=165\n");

    let line = "send sc1602mbs show_bcd row=0 value=1009 --retries 0 --timeout";
    against(&format!("{line} 50ms"), b"", SHOW_1009, &[(SHOW_1009, "")]).found("no answer");
    against(&format!("{line} 30s"), b"", "", &[(SHOW_1009, "01 06 00 ~ 14 10 09 04 08")]).success();
}

#[test]
fn glyph_zero_does_not_end_the_text() {
    let turns = [("EF 65", "EE 65"), ("FE 08 0D 41 00 42 EA", "EE 65")];
    against("show sc2004pro --watch --timeout 30s", b"A\0B", "", &turns).success();
}

#[test]
fn silence_and_a_stranger_are_told_apart() {
    send("sc2004pro clear --timeout 50ms", &[("EF 65 EF 65 EA", "")])
        .found("no answer to `select` from address 101");
    send("sc2004pro clear --timeout 2s --retries 0", &[("EF 65", "EE 66"), ("EA", "")])
        .found("101 was asked, but 102 answered");
    send("sc2004pro clear --timeout 2s --retries 0", &[("EF 65", "EF 65"), ("EA", "")])
        .found("--echo");
}

#[test]
fn a_port_that_cannot_be_opened_says_why() {
    let open = |port: &str| lcdwire(&["send", "sc2004pro", "clear", "--port", port]);
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).display().to_string();
    open(&path("absent")).refused("there is no port");
    fs::write(path("file"), "kept").unwrap();
    open(&path("file")).refused("as a serial port");
    assert_eq!(fs::read(path("file")).unwrap(), b"kept");

    let far = FarEnd::new();
    let held = Link::open(&far.path, sc2004pro::LINE).unwrap();
    open(&far.path).refused("is busy");
    assert_eq!(Link::open(&far.path, sc2004pro::LINE).unwrap_err().kind(), PortErrorKind::Busy);
    drop(held);

    // Root may open anything, so it runs a copy of the program as a user who owns nothing.
    fs::set_permissions(&far.path, Permissions::from_mode(0o000)).unwrap();
    fs::set_permissions(folder.path(), Permissions::from_mode(0o755)).unwrap();
    run(Command::new("cp").arg(binary()).arg(path("lcdwire")), b"").success();
    let mut command = Command::new(path("lcdwire"));
    if folder.path().metadata().unwrap().uid() == 0 {
        command.uid(65_534);
    }
    run(command.args(["send", "sc2004pro", "clear", "--port", &far.path]), b"")
        .refused("permission denied");
}

#[test]
fn a_gateway_that_is_down_or_hangs_up_says_so() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    let send = || lcdwire(&["send", "sc2004pro", "clear", "--timeout", "30s", "--port", &port]);
    std::thread::scope(|scope| {
        scope.spawn(|| listener.accept().unwrap().0.read_exact(&mut [0; 2]).unwrap());
        send().found("unplugged or disconnected");
    });
    lcdwire(&["send", "sc2004pro", "clear", "--port", "tcp://127.0.0.1"]).refused("cannot connect");
}

#[test]
fn being_unplugged_midway_says_so() {
    let mut far = FarEnd::new();
    let port = far.path.clone();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            far.play("EF 65", "EE 65");
            far.play("FE 0E", "");
        });
        lcdwire(&["send", "sc2004pro", "read_inputs", "--timeout", "30s", "--port", &port])
            .found("was unplugged");
    });
}

#[test]
fn ctrl_c_in_the_middle_of_an_update_closes_the_session() {
    let mut far = FarEnd::new();
    let mut watch = Command::new(binary());
    watch.args(["show", "sc2004pro", "--watch", "--timeout", "30s", "--port", &far.path]);
    let mut child = watch.stdin(std::process::Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"Hi\x0C").unwrap();
    far.play("EF 65", "");
    run(Command::new("bash").args(["-c", &format!("kill -INT {}", child.id())]), b"").success();
    far.play("", "EE 65");
    far.play("0D 48 69 EA", "EE 65");
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn an_answer_that_came_in_time_counts_though_the_program_woke_late() {
    use rustix::process::{Pid, Signal, kill_process};
    let mut far = FarEnd::new();
    let line = format!("send sc1602mbs show_bcd row=0 value=1009 --timeout 1s --port {}", far.path);
    let mut child = Command::new(binary()).args(line.split(' ')).spawn().unwrap();
    far.play(SHOW_1009, "");
    std::thread::sleep(Duration::from_millis(100));
    kill_process(Pid::from_child(&child), Signal::STOP).unwrap();
    far.play("", SHOW_1009);
    std::thread::sleep(Duration::from_millis(1200));
    kill_process(Pid::from_child(&child), Signal::CONT).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(!far.has_input_within(0), "it was sent again");
}
