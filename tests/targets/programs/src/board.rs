//! The least that a UART and a timer can be, so that the figures are the driver's.

use core::hint::black_box as opaque;

use embedded_hal::delay::DelayNs;
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};

// `harness/measure.c` serves these registers on both chips.
const DATA: *mut u8 = 0xF0 as *mut u8;
const STATUS: *mut u8 = 0xF1 as *mut u8;
const OUTCOME: *mut u8 = 0xF2 as *mut u8;

/// Tells the harness whether a call succeeded.
pub fn report(succeeded: bool) {
    unsafe { OUTCOME.write_volatile(succeeded.into()) }
}

pub struct Board;

impl ErrorType for Board {
    type Error = ErrorKind;
}

impl Read for Board {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        if let Some(byte) = buffer.first_mut() {
            *byte = unsafe { DATA.read_volatile() };
        }
        Ok(1)
    }
}

impl ReadReady for Board {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(unsafe { STATUS.read_volatile() } & 1 == 1)
    }
}

impl Write for Board {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        bytes.iter().for_each(|&byte| unsafe { DATA.write_volatile(byte) });
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl DelayNs for Board {
    fn delay_ns(&mut self, time: u32) {
        opaque(time);
    }
}
