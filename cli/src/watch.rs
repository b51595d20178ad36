//! What `show --watch` waits for.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::connection::is_interrupted;

pub enum Input {
    Screen(Result<String, String>),
    Repaint,
    /// Nothing has come for a while.
    Idle,
}

/// How often a quiet port is checked, and a lost one retried.
const IDLE_TIME: Duration = Duration::from_millis(500);

/// Screens until stdin ends or a signal comes.
pub fn inputs(repaint: Option<Duration>) -> impl Iterator<Item = Input> {
    const MOST_BYTES: u64 = 1 << 16;
    let (sender, receiver) = mpsc::sync_channel(0);
    // Reading blocks, so it has a thread of its own that a signal need not wait for.
    std::thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        loop {
            let mut bytes = Vec::new();
            let read = stdin.by_ref().take(MOST_BYTES).read_until(b'\x0C', &mut bytes);
            let is_whole = bytes.pop_if(|last| *last == b'\x0C').is_some();
            let screen = match &read {
                Err(error) => Err(format!("cannot read stdin: {error}")),
                Ok(_) if !is_whole && bytes.len() as u64 == MOST_BYTES => {
                    let _ = stdin.skip_until(b'\x0C');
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
