//! What `show` reads from stdin.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::connection::is_interrupted;
use crate::failure::note;

pub enum Input {
    Screen(Result<String, String>),
    Repaint,
    /// Nothing has come for a while.
    Idle,
}

/// How often a quiet port is checked, and a lost one retried.
const IDLE_TIME: Duration = Duration::from_millis(500);

/// How long text waits for its form feed before a note says so.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_BYTES: u64 = 1 << 16;

/// All of stdin, or nothing if that is a terminal.
pub fn piped() -> Result<String, String> {
    let (stdin, mut bytes) = (io::stdin(), Vec::new());
    if !stdin.is_terminal() {
        let read = stdin.take(MOST_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| format!("cannot read stdin: {error}"))?;
    }
    if bytes.len() as u64 > MOST_BYTES {
        return Err("stdin is far too long for one screen; for a stream, use --watch".into());
    }
    let text = str::from_utf8(&bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line} of stdin is not UTF-8")
    })?;
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

/// Screens until stdin ends or a signal comes.
pub fn inputs(repaint: Option<Duration>, each_line: bool) -> impl Iterator<Item = Input> {
    let end = if each_line { b'\n' } else { b'\x0C' };
    let unended_since = Arc::new(Mutex::new(None));
    let since = unended_since.clone();
    let mut is_noted = each_line;
    let (sender, receiver) = mpsc::sync_channel(0);
    // Reading blocks, so it has a thread of its own that a signal need not wait for.
    std::thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        loop {
            let mut bytes = Vec::new();
            let has_text = stdin.fill_buf().is_ok_and(|it| !it.trim_ascii().is_empty());
            *since.lock().unwrap() = has_text.then(Instant::now);
            let read = stdin.by_ref().take(MOST_BYTES).read_until(end, &mut bytes);
            *since.lock().unwrap() = None;
            if each_line && bytes.ends_with(b"\r\n") {
                bytes.remove(bytes.len() - 2);
            }
            let is_whole = bytes.pop_if(|last| *last == end).is_some();
            let screen = match &read {
                Err(error) => Err(format!("cannot read stdin: {error}")),
                Ok(_) if !is_whole && bytes.len() as u64 == MOST_BYTES => {
                    let _ = stdin.skip_until(end);
                    Err("it is far too long; end each screen with a form feed".into())
                }
                Ok(_) if !is_whole && bytes.iter().all(|byte| b"\r\n".contains(byte)) => return,
                Ok(_) => String::from_utf8(bytes).or(Err("it is not UTF-8".into())),
            };
            let screen = screen.map(|text| text.trim_start_matches('\u{FEFF}').to_owned());
            if sender.send(screen).is_err() || read.is_err() {
                return;
            }
        }
    });
    let (mut repainted, mut follows_repaint) = (Instant::now(), false);
    std::iter::from_fn(move || {
        let start = Instant::now();
        while !is_interrupted() {
            if repaint.is_some_and(|every| repainted.elapsed() >= every) && !follows_repaint {
                (repainted, follows_repaint) = (Instant::now(), true);
                return Some(Input::Repaint);
            }
            if !is_noted && unended_since.lock().unwrap().is_some_and(|it| it.elapsed() >= PATIENCE)
            {
                is_noted = true;
                note(
                    "note: text is waiting for a form feed; --each-line shows each line as it comes",
                );
            }
            // Stdin gets its turn even if a repaint takes longer than the time between them.
            follows_repaint = false;
            match receiver.recv_timeout(Duration::from_millis(50)) {
                Err(RecvTimeoutError::Timeout) if start.elapsed() >= IDLE_TIME => {
                    return Some(Input::Idle);
                }
                Err(RecvTimeoutError::Timeout) => {}
                received => return received.ok().map(Input::Screen),
            }
        }
        None
    })
}
