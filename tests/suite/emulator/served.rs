//! `lcdwire emulate` as a child process, for tests that need a real port.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use lcdwire_tests::{Ran, binary, root, run};
use serde_json::Value;

/// Long enough for a loaded machine. Only a failing test waits it out.
pub const DEADLINE: Duration = Duration::from_secs(60);

/// A child that is killed when dropped.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}")))
    }

    /// Sends a signal, such as `TERM`, and gives the exit code.
    pub fn signal(&mut self, name: &str) -> Option<i32> {
        let script = format!("kill -{name} {}", self.0.id());
        run(Command::new("sh").args(["-c", &script]), b"").success();
        eventually("the child to exit", || self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Tries until it gives something.
#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(start.elapsed() < DEADLINE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub struct Served {
    /// A path or `tcp://127.0.0.1:PORT`, as `--port` takes it.
    pub port: String,
    child: Running,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

impl Served {
    /// Runs `lcdwire emulate ARGS --json --control`, and waits until it listens.
    pub fn start(args: &[&str]) -> Self {
        let mut command = Command::new(binary());
        command.arg("emulate").args(args).args(["--json", "--control"]).current_dir(root());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = Running::start(&mut command);
        let stdout = lines(child.0.stdout.take().unwrap());
        let stderr = lines(child.0.stderr.take().unwrap());
        let ready = next(&stderr, |line| line.contains("listening on "));
        Self { port: ready.split_once("listening on ").unwrap().1.into(), child, stdout, stderr }
    }

    /// The next state that `wanted` accepts. Those before it are skipped.
    #[track_caller]
    pub fn wait_for(&self, wanted: impl Fn(&Value) -> bool) -> Value {
        let parse = |line: &str| serde_json::from_str(line).unwrap();
        parse(&next(&self.stdout, |line| wanted(&parse(line))))
    }

    /// The next state whose first rows are `rows`, apart from trailing spaces.
    #[track_caller]
    pub fn wait_for_rows(&self, rows: &[&str]) -> Value {
        self.wait_for(|state| {
            let shown = |at: usize| state["rows"][at].as_str().map(str::trim_end);
            rows.iter().enumerate().all(|(at, row)| shown(at) == Some(row.trim_end()))
        })
    }

    /// The next line on stderr that has `words`. A fault's line starts with `fault: `.
    #[track_caller]
    pub fn wait_for_message(&self, words: &str) -> String {
        next(&self.stderr, |line| line.contains(words))
    }

    /// Types a line such as `inputs 0xA5`.
    pub fn control(&self, line: &str) {
        writeln!(self.child.0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// Ends it with SIGTERM, and gives the output that nothing has waited for.
    pub fn stop(mut self) -> Ran {
        let code = self.child.signal("TERM");
        let rest = |lines: &Receiver<String>| lines.iter().map(|line| line + "\n").collect();
        Ran { code, stdout: rest(&self.stdout), stderr: rest(&self.stderr) }
    }
}

pub fn lines(source: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = channel();
    let mut lines = BufReader::new(source).lines().map_while(Result::ok);
    std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    receiver
}

#[track_caller]
pub fn next(lines: &Receiver<String>, wanted: impl Fn(&str) -> bool) -> String {
    let (start, mut last) = (Instant::now(), String::new());
    loop {
        match lines.recv_timeout(DEADLINE.saturating_sub(start.elapsed())) {
            Ok(line) if wanted(&line) => return line,
            Ok(line) => last = line,
            Err(why) => panic!("the emulator did not print what was wanted ({why}); last: {last}"),
        }
    }
}
