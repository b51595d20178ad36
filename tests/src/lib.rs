//! What the tests share: the built binary, other programs, and bytes written as hex.

pub mod conformance;
pub mod fuzzing;
mod outside;
pub mod scripted;
pub mod specs;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub use outside::{block, cargo_in, write_crate};

#[cfg(doctest)]
mod docs {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/rust.md")]
    struct Rust;
    #[doc = include_str!("../../docs/driver.md")]
    struct Driver;
    #[doc = include_str!("../../docs/screen.md")]
    struct Screen;
    #[doc = include_str!("../../docs/emulator.md")]
    struct Emulator;
    #[doc = include_str!("../../docs/ports.md")]
    struct Ports;
}

/// The top of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Where Cargo builds. Tests keep their own build products below it, so that reruns are quick.
pub fn target_dir() -> PathBuf {
    std::env::current_exe().unwrap().ancestors().nth(3).unwrap().into()
}

/// The `lcdwire` binary, built first so that it is never stale.
pub fn binary() -> &'static Path {
    static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
        run(cargo(root()).args(["build", "--workspace"]), b"").success();
        target_dir().join("debug/lcdwire")
    });
    &BUILT
}

/// A program from the Python environment that `tests/setup` makes.
pub fn venv(program: &str) -> Command {
    Command::new(root().join("target/venv/bin").join(program))
}

pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    // What Cargo tells a test about its own package would make build scripts rerun.
    let about_this_package = ["CARGO_PKG_", "CARGO_MANIFEST_", "OUT_DIR"];
    for (name, _) in std::env::vars()
        .filter(|(name, _)| about_this_package.iter().any(|start| name.starts_with(start)))
    {
        cargo.env_remove(name);
    }
    cargo.current_dir(folder);
    cargo
}

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Checks that the call was refused, with nothing printed but a message that has `words`.
    #[track_caller]
    pub fn refused(self, words: &str) {
        assert!(
            self.code == Some(2) && self.stdout.is_empty() && self.stderr.contains(words),
            "wanted {words:?}: {self:?}"
        );
    }

    /// Checks that the run found a fault, and that its message has `words`.
    #[track_caller]
    pub fn found(self, words: &str) {
        assert!(self.code == Some(1) && self.stderr.contains(words), "wanted {words:?}: {self:?}");
    }

    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs a program to its end. A missing one fails the test.
pub fn run(command: &mut Command, stdin: &[u8]) -> Ran {
    let spawned =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may end without reading it all.
        scope.spawn(move || input.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

pub fn lcdwire(args: &[&str]) -> Ran {
    lcdwire_with(args, b"")
}

pub fn lcdwire_with(args: &[&str], stdin: &[u8]) -> Ran {
    run(Command::new(binary()).args(args).current_dir(root()), stdin)
}

pub fn lcdwire_in(folder: &Path, args: &[&str]) -> Ran {
    run(Command::new(binary()).args(args).current_dir(folder), b"")
}

/// `FE 32` as bytes.
pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}
