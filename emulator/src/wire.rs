//! An in-process serial port, for drivers written against the embedded traits.

use std::time::Duration;

use embedded_io::ErrorKind;

use crate::Emulator;

/// The host's end of the line. Writing takes virtual time, and returns once the bytes have left.
///
/// Nothing could arrive during a read that waited, so a read with nothing to give fails with
/// [`ErrorKind::TimedOut`].
#[derive(Clone, Debug)]
pub struct Uart(pub(crate) Emulator);

/// Waits by advancing the emulator's virtual time, and so returns at once.
#[derive(Clone, Debug)]
pub struct Delay(pub(crate) Emulator);

impl embedded_io::ErrorType for Uart {
    type Error = ErrorKind;
}

impl embedded_io::Read for Uart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let outbox = &mut self.0.bus().outbox;
        if outbox.is_empty() && !buffer.is_empty() {
            return Err(ErrorKind::TimedOut);
        }
        let len = outbox.len().min(buffer.len());
        buffer.iter_mut().zip(outbox.drain(..len)).for_each(|(place, byte)| *place = byte);
        Ok(len)
    }
}

impl embedded_io::ReadReady for Uart {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(!self.0.bus().outbox.is_empty())
    }
}

impl embedded_io::Write for Uart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        /// Replies that nobody reads are lost beyond this, as in a real port's overrun.
        const MOST_UNREAD: usize = 1 << 16;
        let mut bus = self.0.bus();
        bus.receive(bytes);
        bus.outbox.truncate(MOST_UNREAD);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl embedded_io_async::Read for Uart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_io_async::Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        self.0.wait(Duration::from_nanos(nanos.into()));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, nanos: u32) {
        self.0.wait(Duration::from_nanos(nanos.into()));
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;
    use std::task::{Context, Waker};

    use embedded_hal_async::delay::DelayNs;
    use embedded_io_async::{Read, Write};

    use crate::Emulator;

    #[test]
    fn an_async_driver_on_another_thread_never_has_to_wait() {
        let emulator = Emulator::new("matrix_orbital").unwrap();
        let (mut uart, mut delay) = emulator.connect();
        let driver = async move {
            uart.write_all(b"Hi\xFE\x35").await.unwrap();
            delay.delay_ms(60_000).await;
            assert_eq!(uart.read(&mut [0; 8]).await, Ok(2));
        };
        let poll = || pin!(driver).poll(&mut Context::from_waker(Waker::noop()));
        assert!(std::thread::spawn(poll).join().unwrap().is_ready());
        assert_eq!(emulator.rows()[0].trim_end(), "Hi");
    }
}
