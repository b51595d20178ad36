//! Text pictures, SVG, and the view on a terminal.

use std::fs;
use std::process::Command;

use lcdwire_tests::{binary, root, run, venv};

use super::{after, from_yaml, send};

#[test]
fn text_pictures_are_boxed() {
    let lcd = after("lcdrs2", "FE 52 'a' 01 FA E7");
    let lines =
        ["┌ lcdrs2 ────────┐", "│a₁□g            │", "│                │", "└────────────────┘"];
    assert_eq!(lcd.draw().lines().collect::<Vec<_>>(), lines);

    let led = after("sc4dlitea", "FF 67 FF 00");
    send(&led, "FF 63 02");
    let lines = ["│      _   _   _  │", "│  _   _| |_  |_  │", "│     |_   _|.|_| │"];
    assert_eq!(led.draw().lines().skip(1).take(3).collect::<Vec<_>>(), lines);
}

#[test]
fn a_glyph_is_drawn_as_what_it_stands_for() {
    for (rows, drawn) in [
        ("18 18 18 18 18 18 18 18", '▍'),
        ("1F 1F 00 00 00 00 00 00", '▀'),
        ("1F 1F 00 00 00 00 1F 1F", '═'),
        ("00 00 0E 0E 0E 0E 00 00", '•'),
        ("01 02 03 04 05 06 07 08", '₂'),
    ] {
        let lcd = after("lcdrs2", &format!("FE 54 02 {rows} FE 51 02"));
        assert!(lcd.draw().contains(&format!("│{drawn} ")), "{}", lcd.draw());
        assert!(lcd.rows()[0].starts_with('\x02'));
    }
}

#[test]
fn spec_text_stays_text() {
    let lcd = from_yaml(
        r#"title: "<b>&amp;</title>"
display: { columns: 8 }
commands: { go: { wire: [1], effect: { write_text: { text: "<i>&\u009B\uFFFF" } } } }"#,
    );
    send(&lcd, "01");
    let script = "import sys, xml.etree.ElementTree as x; print(*x.parse(sys.stdin.buffer).getroot().itertext(), sep='')";
    let text = run(venv("python").args(["-c", script]), lcd.svg().as_bytes()).success();
    assert!(text.contains("<b>&amp;</title>") && text.contains("<i>&\u{FFFD}\u{FFFD}"), "{text}");
    assert!(lcd.draw().contains("│<i>&\u{FFFD}\u{FFFD}  │"));
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let line = readme.lines().find(|line| line.contains("--svg display.svg")).unwrap();
    let (script, folder) = (line.replace("$ lcdwire", r#""$0""#), tempfile::tempdir().unwrap());
    run(Command::new("bash").args(["-c", &script]).arg(binary()).current_dir(&folder), b"")
        .success();
    let svg = fs::read_to_string(folder.path().join("display.svg")).unwrap();
    let path = root().join("docs/display.svg");
    if std::env::var("INSTA_UPDATE").as_deref() == Ok("always") {
        fs::write(&path, &svg).unwrap();
    }
    let is_current = fs::read_to_string(&path).unwrap() == svg;
    assert!(is_current, "docs/display.svg is stale; run the tests with INSTA_UPDATE=always");
}

#[test]
fn a_terminal_gets_the_live_view_and_is_restored() {
    // Runs the emulator on a terminal, sends it text, and types Ctrl-C once that has been drawn.
    let script = r#"
import fcntl, os, pty, re, signal, struct, sys, termios
signal.alarm(60)
child, terminal = pty.fork()
if child == 0:
    fcntl.ioctl(1, termios.TIOCSWINSZ, struct.pack("4H", int(sys.argv[2]), int(sys.argv[3]), 0, 0))
    os.execve(sys.argv[1], ["lcdwire", "emulate", "sc2004pro", "--address", "101-132"], {"TERM": "xterm"})
seen = b""
def until(pattern):
    global seen
    while not (found := re.search(pattern, seen)):
        seen += os.read(terminal, 65536)
    return found
port = os.open(until(rb"listening on (\S+)\r")[1], os.O_RDWR | os.O_NOCTTY)
os.write(port, b"\xEF\x84Last\xEA")
until(rb"mLast")
os.write(terminal, b"\x03")
until(rb"\[\?1049l")
sys.stdout.buffer.write(seen)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
"#;
    for (rows, columns) in [("24", "80"), ("4", "9")] {
        let mut python: Command = venv("python");
        let drawn = run(python.args(["-c", script]).arg(binary()).args([rows, columns]), b"");
        let drawn = drawn.success();
        assert!(drawn.contains("\x1B[?1049h") && drawn.contains("\x1B[?25h"), "{drawn}");
        assert_eq!(drawn.contains(r#"text text="Last""#), columns == "80", "{drawn}");
    }
}
