use std::fmt;

/// Why a spec could not be loaded, or code could not be written.
#[non_exhaustive]
pub enum Error {
    /// The spec has faults. The text shows each with its place and a hint.
    Faults(String),
    /// A file could not be found, read or written.
    Unavailable(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Faults(text) | Self::Unavailable(text)) = self;
        formatter.write_str(text)
    }
}

// A build script's `main` prints its error with `Debug`, and a spec's faults must be readable there.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Error {}
