use core::fmt;

use embedded_hal_nb::{nb, serial};
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};

/// Adapts a UART that has only embedded-hal-nb's traits, for [`Link::new`](crate::Link::new).
#[derive(Debug)]
pub struct Nb<S> {
    serial: S,
    /// The only way to ask whether a byte is ready is to take it.
    taken: Option<u8>,
}

/// The error of the UART in an [`Nb`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NbError<E>(pub E);

impl<S> Nb<S> {
    /// Wraps `serial`.
    pub const fn new(serial: S) -> Self {
        Self { serial, taken: None }
    }

    /// Gives back the UART.
    pub fn release(self) -> S {
        self.serial
    }
}

impl<E: serial::Error> fmt::Display for NbError<E> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.0.kind(), out)
    }
}

impl<E: serial::Error> core::error::Error for NbError<E> {}

impl<E: serial::Error> embedded_io::Error for NbError<E> {
    fn kind(&self) -> ErrorKind {
        match self.0.kind() {
            serial::ErrorKind::Other => ErrorKind::Other,
            _ => ErrorKind::InvalidData,
        }
    }
}

impl<S: serial::ErrorType> ErrorType for Nb<S> {
    type Error = NbError<S::Error>;
}

impl<S: serial::Read> ReadReady for Nb<S> {
    fn read_ready(&mut self) -> Result<bool, Self::Error> {
        if self.taken.is_none() {
            match self.serial.read() {
                Ok(byte) => self.taken = Some(byte),
                Err(nb::Error::WouldBlock) => {}
                Err(nb::Error::Other(error)) => return Err(NbError(error)),
            }
        }
        Ok(self.taken.is_some())
    }
}

impl<S: serial::Read> Read for Nb<S> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        *first = match self.taken.take() {
            Some(byte) => byte,
            None => nb::block!(self.serial.read()).map_err(NbError)?,
        };
        Ok(1)
    }
}

impl<S: serial::Write> Write for Nb<S> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        let Some(&first) = bytes.first() else { return Ok(0) };
        nb::block!(self.serial.write(first)).map_err(NbError)?;
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        nb::block!(self.serial.flush()).map_err(NbError)
    }
}
