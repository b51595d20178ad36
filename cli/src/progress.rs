//! One line of progress on stderr, where that is a terminal.

use std::io::{self, IsTerminal, Write};

/// It clears its line when dropped.
pub struct Progress {
    is_terminal: bool,
    width: usize,
}

impl Progress {
    pub fn new() -> Self {
        Self { is_terminal: io::stderr().is_terminal(), width: 0 }
    }

    pub fn show(&mut self, text: &str) {
        if self.is_terminal {
            self.width = self.width.max(text.len());
            let _ = write!(io::stderr(), "\r{text:0$}", self.width);
        }
    }

    /// Makes way for other output.
    pub fn clear(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", std::mem::take(&mut self.width));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
