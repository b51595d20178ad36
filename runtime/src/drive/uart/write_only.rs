use embedded_io::{ErrorType, Read, ReadReady, Write};

/// A UART that can only send, for a model that never answers or for broadcasts.
///
/// Give it to [`Link::new`](crate::Link::new) or `Link::new_async`. A command that needs an answer
/// ends in [`Error::NoAnswer`](crate::Error::NoAnswer).
#[derive(Debug)]
pub struct WriteOnly<Tx>(pub Tx);

impl<Tx: ErrorType> ErrorType for WriteOnly<Tx> {
    type Error = Tx::Error;
}

impl<Tx: ErrorType> ReadReady for WriteOnly<Tx> {
    fn read_ready(&mut self) -> Result<bool, Tx::Error> {
        Ok(false)
    }
}

impl<Tx: ErrorType> Read for WriteOnly<Tx> {
    fn read(&mut self, _: &mut [u8]) -> Result<usize, Tx::Error> {
        Ok(0)
    }
}

impl<Tx: Write> Write for WriteOnly<Tx> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Tx::Error> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> Result<(), Tx::Error> {
        self.0.flush()
    }
}

impl<Tx: ErrorType> embedded_io_async::Read for WriteOnly<Tx> {
    async fn read(&mut self, _: &mut [u8]) -> Result<usize, Tx::Error> {
        core::future::pending().await
    }
}

impl<Tx: embedded_io_async::Write> embedded_io_async::Write for WriteOnly<Tx> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Tx::Error> {
        self.0.write(bytes).await
    }

    async fn flush(&mut self) -> Result<(), Tx::Error> {
        self.0.flush().await
    }
}
