//! Paints an SC2004Pro from an ATmega328P at 16 MHz, as on an Arduino Uno.
//!
//! D1 sends and D0 receives, and D2 drives the RS485 transceiver's DE and /RE.
//! D13, which has the Uno's LED, goes high on success, and D12 on failure.
#![no_std]
#![no_main]

mod board;

use board::{Pin, Serial, Timer};
use embedded_hal::digital::OutputPin;
use lcdwire::sc2004pro::{Display, LINE, Screen};
use lcdwire::{Bus, Error, Link, Nb};
use panic_halt as _;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    // `Nb` adapts a UART that has only embedded-hal-nb's traits.
    let uart = Nb::new(Serial::new(LINE.baud));
    // This UART's `flush` waits for the last bit, so the driver need not wait again.
    let link = Link::new(uart, Timer::new(), LINE).direction_pin(Pin::d2()).trust_flush(true);
    let mut lcd = Display::new(link);

    let Ok(()) = match paint(&mut lcd) {
        Ok(()) => Pin::d13().set_high(),
        Err(_) => Pin::d12().set_high(),
    };
    loop {
        core::hint::spin_loop();
    }
}

fn paint<B: Bus>(lcd: &mut Display<B>) -> Result<(), Error<B::Error>> {
    let mut screen = Screen::new();
    write!(screen.at(1, 0)?, "Tank {:3} %", 85)?;
    screen.flush(lcd)?;

    // This flush sends only what has changed.
    write!(screen.at(1, 0)?, "Tank {:3} %", 100)?;
    write!(screen.at(2, 0)?, "Full")?;
    screen.flush(lcd)
}
