//! Builds sketches for an Uno, and runs them against the emulator in the chip's own time.

use std::fs;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use lcdwire_codegen::model::Model;
use lcdwire_emulator::Emulator;
use lcdwire_tests::{conformance, lcdwire, root, run};
use tempfile::NamedTempFile;

/// A sketchbook with the stock library, `my-lcd`, and `odd`, whose models write text in unusual ways.
pub static SKETCHBOOK: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = conformance::scratch("arduino");
    let libraries = folder.join("libraries");
    fs::create_dir(&libraries).unwrap();
    std::os::unix::fs::symlink(root().join("generated/c"), libraries.join("lcdwire")).unwrap();
    for (package, spec) in
        [("my-lcd", "tests/c/packages/sc2004pro.yaml"), ("odd", "tests/data/painted")]
    {
        let (spec, out) = (root().join(spec), folder.to_str().unwrap());
        lcdwire(&[
            "generate",
            "c",
            "--package",
            package,
            "--spec",
            spec.to_str().unwrap(),
            "--out",
            out,
        ])
        .success();
        fs::rename(folder.join("c"), libraries.join(package)).unwrap();
    }
    folder
});

pub struct Image {
    pub elf: NamedTempFile,
    pub flash: usize,
    pub ram: usize,
}

pub fn build(sketch: &str) -> Image {
    // All share a build folder, so that the core and the libraries are compiled once.
    static BUILDER: Mutex<()> = Mutex::new(());
    let _turn = BUILDER.lock().unwrap_or_else(PoisonError::into_inner);
    let [source, built] = ["sketch", "built"].map(|name| SKETCHBOOK.join(name));
    [&source, &built].iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    fs::write(source.join("sketch.ino"), sketch).unwrap();
    let mut builder = Command::new("arduino-builder");
    builder.args([
        "-compile",
        "-fqbn",
        "arduino:avr:uno",
        "-warnings",
        "all",
        "-tools",
        "/usr/bin",
    ]);
    builder.args([
        "-hardware",
        "/usr/share/arduino/hardware",
        "-hardware",
        "/usr/share/arduino-builder",
    ]);
    // Debian's core needs a macro that Debian's compiler gives only to C.
    builder.args(["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"]);
    builder.arg("-libraries").arg(SKETCHBOOK.join("libraries")).arg("-build-path").arg(&built);
    let ran = run(builder.arg(source.join("sketch.ino")), b"");
    let ours = |line: &&str| line.contains("warning") && !line.starts_with("/usr/share/arduino/");
    assert_eq!(ran.stderr.lines().find(ours), None);
    let printed = ran.success();
    let figure = |before: &str| {
        printed.split_once(before).unwrap().1.split(' ').next().unwrap().parse().unwrap()
    };
    let elf = NamedTempFile::new().unwrap();
    fs::copy(built.join("sketch.ino.elf"), &elf).unwrap();
    Image { elf, flash: figure("Sketch uses "), ram: figure("Global variables use ") }
}

/// What a sketch did up to a write to GPIOR0.
pub struct Mark {
    pub value: u8,
    pub sent: Vec<u8>,
}

pub struct Uno {
    pub emulator: Emulator,
    /// Changes what the display answers.
    pub tamper: fn(&mut Vec<u8>),
    /// Whether what the chip sends reaches the display.
    pub is_plugged: bool,
    chip: Child,
    events: Lines<BufReader<ChildStdout>>,
    byte_us: u64,
    /// The emulator's time.
    pub now_us: u64,
}

impl Uno {
    /// The board and the display get power together. With `addresses`, they share an RS485 bus.
    pub fn start(image: &Image, model: &Model, addresses: &[u32]) -> Self {
        let emulator = Emulator::from_model(model.clone(), addresses).unwrap();
        emulator.power_cycle();
        let harness = std::env::var_os("ARDUINO_HARNESS").expect("run tests/targets/arduino");
        let mut command = Command::new(Path::new(&harness));
        command.arg(image.elf.path()).arg(model.line.baud.to_string());
        command.args(addresses.first().map(|_| "rs485"));
        let mut chip = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let events = BufReader::new(chip.stdout.take().unwrap()).lines();
        let byte_us = 10_000_000 / u64::from(model.line.baud);
        Self { emulator, tamper: |_| {}, is_plugged: true, chip, events, byte_us, now_us: 0 }
    }

    /// Runs up to the next byte or mark, and says whether it is a mark.
    fn step(&mut self) -> (bool, u8) {
        let line = loop {
            let line = self.events.next().expect("the chip has stopped").unwrap();
            if line.starts_with("sent ") || line.starts_with("mark ") {
                break line;
            }
        };
        let words = Vec::from_iter(line.split(' '));
        let (at, value): (u64, u8) = (words[1].parse().unwrap(), words[2].parse().unwrap());
        self.emulator.wait(Duration::from_micros(at.saturating_sub(self.now_us)));
        let (is_mark, mut answer) = (words[0] == "mark", Vec::new());
        self.now_us = self.now_us.max(at);
        if !is_mark && self.is_plugged {
            answer = self.emulator.receive(&[value]);
            self.now_us += self.byte_us * (1 + answer.len() as u64);
            (self.tamper)(&mut answer);
        }
        let bytes = String::from_iter(answer.iter().map(|byte| format!(" {byte}")));
        writeln!(self.chip.stdin.as_ref().unwrap(), "{}{bytes}", answer.len()).unwrap();
        (is_mark, value)
    }

    pub fn next_mark(&mut self) -> Mark {
        let mut sent = Vec::new();
        loop {
            match self.step() {
                (true, value) => return Mark { value, sent },
                (false, byte) => sent.push(byte),
            }
        }
    }

    /// The rows, with no spaces at their ends, and with `|` between them.
    pub fn shown(&self) -> String {
        let rows = self.emulator.rows();
        Vec::from_iter(rows.iter().map(|row| row.trim_end())).join("|").trim_end_matches('|').into()
    }

    #[track_caller]
    pub fn run_until(&mut self, is_wanted: impl Fn(&str) -> bool) {
        while !is_wanted(&self.shown()) {
            assert!(self.now_us < 8_000_000, "it shows {:?}", self.shown());
            self.step();
        }
        self.assert_no_faults();
    }

    #[track_caller]
    pub fn assert_no_faults(&self) {
        let faults = self.emulator.faults();
        assert!(faults.is_empty(), "{faults:?}");
    }
}

impl Drop for Uno {
    fn drop(&mut self) {
        let _ = self.chip.kill();
        let _ = self.chip.wait();
    }
}
