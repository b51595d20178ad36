use std::fmt;

/// Why the emulator refused a call. Each variant holds the whole message.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The model could not be found, or its spec has faults.
    Model(String),
    /// The model has no such address, reply or setting, or the value does not suit it.
    Value(String),
    /// A file or a port could not be used.
    Unavailable(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Model(text) | Self::Value(text) | Self::Unavailable(text)) = self;
        formatter.write_str(text)
    }
}

// Tests unwrap this, and a spec's faults must be readable there.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
