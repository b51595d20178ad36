use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_io::{Read, ReadReady, Write};

use super::{Uart, margin_us, moved, read_fault};
use crate::drive::error::Fault;
use crate::drive::port::BlockingPort;

/// Under a character's time at 115200 baud, so that a UART with no FIFO keeps up.
const POLL_US: u32 = 50;

impl<Io, Delay, Pin> BlockingPort for Uart<Io, Delay, Pin>
where
    Io: Read + ReadReady + Write,
    Delay: DelayNs,
    Pin: OutputPin,
{
    /// With no clock, it cannot tell how long a `write` blocked. One of a single byte never does.
    fn write(&mut self, mut bytes: &[u8], pace_us: u32) -> Result<(), Fault<Io::Error>> {
        while let Some(first) = bytes.first() {
            let chunk = if pace_us > 0 { core::slice::from_ref(first) } else { bytes };
            let len = moved(self.io.write(chunk).map_err(Fault::Port))?;
            bytes = bytes.get(len..).unwrap_or_default();
            if pace_us > 0 {
                self.delay.delay_us(pace_us + margin_us(pace_us));
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Fault<Io::Error>> {
        self.io.flush().map_err(Fault::Port)
    }

    fn read(&mut self, buffer: &mut [u8], time_left: &mut u32) -> Result<usize, Fault<Io::Error>> {
        while !self.io.read_ready().map_err(read_fault)? {
            if *time_left == 0 {
                return Ok(0);
            }
            self.delay.delay_us(POLL_US);
            *time_left = time_left.saturating_sub(POLL_US);
        }
        moved(self.io.read(buffer).map_err(read_fault))
    }

    fn pause(&mut self, time: u32) {
        self.delay.delay_us(time);
    }
}
