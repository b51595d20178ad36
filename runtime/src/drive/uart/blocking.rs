use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_io::{Read, ReadReady, Write};

use super::{Uart, margin_us, moved, read_fault};
use crate::drive::error::Fault;
use crate::drive::port::BlockingPort;
use crate::drive::state::State;

/// Under a character's time at 115200 baud, so that a UART with no FIFO keeps up.
const POLL_US: u32 = 50;

impl<Io, Delay, Pin> BlockingPort for Uart<Io, Delay, Pin>
where
    Io: Read + ReadReady + Write,
    Delay: DelayNs,
    Pin: OutputPin,
{
    /// It writes single bytes to time them, since with no clock it cannot tell how long a longer
    /// `write` blocked. It does so for an echo too, since the UART may hold just one received byte.
    #[inline(always)]
    fn write(&mut self, bytes: &[u8], line: &State) -> Result<usize, Fault<Io::Error>> {
        let chunk = match bytes {
            [first, ..] if line.is_paced() || line.echo.is_some() => core::slice::from_ref(first),
            _ => bytes,
        };
        let len = moved(self.io.write(chunk).map_err(Fault::Port))?;
        if line.is_paced() {
            self.delay.delay_us(line.byte_us + margin_us(line));
        }
        Ok(len)
    }

    fn flush(&mut self) -> Result<(), Fault<Io::Error>> {
        self.io.flush().map_err(Fault::Port)
    }

    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Io::Error>> {
        while !self.io.read_ready().map_err(read_fault)? {
            if *time_left == 0 {
                return Ok(None);
            }
            self.delay.delay_us(POLL_US);
            *time_left = time_left.saturating_sub(POLL_US);
        }
        let mut byte = [0];
        moved(self.io.read(&mut byte).map_err(read_fault)).map(|_| Some(byte[0]))
    }

    fn pause(&mut self, time: u32) {
        self.delay.delay_us(time);
    }
}
