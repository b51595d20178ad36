//! How a run ends when it doesn't end well.

use std::io::{self, Write};
use std::process::ExitCode;

pub enum Failure {
    /// It ran and found faults.
    Found(String),
    /// The call or a value was refused, and nothing was sent or written.
    Refused(String),
    /// Whoever was reading the output has stopped.
    PipeClosed,
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// Prints to stderr. Unlike `eprintln!`, it does not panic if that is closed.
pub fn note(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

impl Failure {
    pub fn refused(why: impl ToString) -> Self {
        Self::Refused(why.to_string())
    }

    pub fn found(what: impl ToString) -> Self {
        Self::Found(what.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Found(message) => (message, 1),
            Self::Refused(message) => (message, 2),
            Self::PipeClosed => return ExitCode::SUCCESS,
        };
        // A spec's faults come with labels of their own.
        note(if message.starts_with("error: ") { message } else { format!("error: {message}") });
        ExitCode::from(code)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::Refused(format!("cannot write the output: {error}")),
        }
    }
}

impl From<lcdwire_codegen::Error> for Failure {
    fn from(error: lcdwire_codegen::Error) -> Self {
        Self::refused(error)
    }
}
