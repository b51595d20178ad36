//! The UART, timer and pins that the example needs. With a HAL, use its own in their place.

use core::convert::Infallible;

use embedded_hal::{delay::DelayNs, digital};
use embedded_hal_nb::nb;
use embedded_hal_nb::serial::{self, ErrorKind};

const CLOCK_HZ: u32 = 16_000_000;

#[derive(Clone, Copy)]
struct Register(*mut u8);

const DDRB: Register = Register(0x24 as _);
const PORTB: Register = Register(0x25 as _);
const DDRD: Register = Register(0x2A as _);
const PORTD: Register = Register(0x2B as _);
const TCCR0B: Register = Register(0x45 as _);
const TCNT0: Register = Register(0x46 as _);
const UCSR0A: Register = Register(0xC0 as _);
const UCSR0B: Register = Register(0xC1 as _);
const UBRR0L: Register = Register(0xC4 as _);
const UBRR0H: Register = Register(0xC5 as _);
const UDR0: Register = Register(0xC6 as _);

// The bits of UCSR0A.
const RECEIVED: u8 = 1 << 7;
const ALL_SENT: u8 = 1 << 6;
const HAS_ROOM: u8 = 1 << 5;
const FRAME_ERROR: u8 = 1 << 4;
const OVERRUN: u8 = 1 << 3;

impl Register {
    fn get(self) -> u8 {
        // SAFETY: each `Register` is one of the chip's own.
        unsafe { self.0.read_volatile() }
    }

    fn set(self, value: u8) {
        // SAFETY: as in `get`.
        unsafe { self.0.write_volatile(value) }
    }
}

/// USART0, at 8N1.
pub struct Serial {
    sending: bool,
}

impl Serial {
    pub fn new(baud: u32) -> Self {
        const RECEIVER_AND_TRANSMITTER: u8 = 0b11 << 3;
        let [low, high, ..] = (CLOCK_HZ / 16 / baud - 1).to_le_bytes();
        // A boot loader may have left double speed on.
        UCSR0A.set(0);
        UBRR0H.set(high);
        UBRR0L.set(low);
        UCSR0B.set(RECEIVER_AND_TRANSMITTER);
        Self { sending: false }
    }
}

impl serial::ErrorType for Serial {
    type Error = ErrorKind;
}

impl serial::Read for Serial {
    fn read(&mut self) -> nb::Result<u8, ErrorKind> {
        let status = UCSR0A.get();
        if status & RECEIVED == 0 {
            return Err(nb::Error::WouldBlock);
        }
        // Reading the byte also clears its errors.
        let byte = UDR0.get();
        match status & (FRAME_ERROR | OVERRUN) {
            0 => Ok(byte),
            OVERRUN => Err(ErrorKind::Overrun.into()),
            _ => Err(ErrorKind::FrameFormat.into()),
        }
    }
}

impl serial::Write for Serial {
    fn write(&mut self, byte: u8) -> nb::Result<(), ErrorKind> {
        if UCSR0A.get() & HAS_ROOM == 0 {
            return Err(nb::Error::WouldBlock);
        }
        UDR0.set(byte);
        // Writing the flag clears it.
        UCSR0A.set(ALL_SENT);
        self.sending = true;
        Ok(())
    }

    /// Waits for the last stop bit, since the direction pin falls when this returns.
    fn flush(&mut self) -> nb::Result<(), ErrorKind> {
        if self.sending && UCSR0A.get() & ALL_SENT == 0 {
            return Err(nb::Error::WouldBlock);
        }
        self.sending = false;
        Ok(())
    }
}

/// Timer 0, which counts every 4 µs.
pub struct Timer(());

impl Timer {
    const TICK_NS: u32 = 64_000 / (CLOCK_HZ / 1_000_000);

    pub fn new() -> Self {
        const CLOCK_OVER_64: u8 = 0b011;
        TCCR0B.set(CLOCK_OVER_64);
        Self(())
    }
}

impl DelayNs for Timer {
    fn delay_ns(&mut self, time: u32) {
        // The tick under way may be nearly over, so it does not count.
        let mut left = time.saturating_add(Self::TICK_NS);
        let mut last = TCNT0.get();
        while left > 0 {
            if TCNT0.get() != last {
                last = last.wrapping_add(1);
                left = left.saturating_sub(Self::TICK_NS);
            }
        }
    }
}

/// An output, by its Arduino name.
pub struct Pin {
    port: Register,
    mask: u8,
}

impl Pin {
    pub fn d2() -> Self {
        Self::output(DDRD, PORTD, 2)
    }

    pub fn d12() -> Self {
        Self::output(DDRB, PORTB, 4)
    }

    pub fn d13() -> Self {
        Self::output(DDRB, PORTB, 5)
    }

    fn output(directions: Register, port: Register, bit: u8) -> Self {
        let mask = 1 << bit;
        directions.set(directions.get() | mask);
        Self { port, mask }
    }
}

impl digital::ErrorType for Pin {
    type Error = Infallible;
}

impl digital::OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.port.set(self.port.get() & !self.mask);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.port.set(self.port.get() | self.mask);
        Ok(())
    }
}
