//! Paints an SC2004Pro from a micro:bit v1, whose nRF51 is a Cortex-M0.
//!
//! Ring 0 sends and ring 1 receives, through an RS485 transceiver that switches direction by itself.
//! The top left LED lights on success, and another on failure.
#![no_std]
#![no_main]

use embedded_hal::digital::OutputPin;
use lcdwire::sc2004pro::{Display, LINE, Screen};
use lcdwire::{Bus, Error, Link};
use nrf51_hal::gpio::{Level, p0};
use nrf51_hal::uart::{Baudrate, Parity, Pins, Uart};
use nrf51_hal::{Clocks, Timer, pac};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = pac::Peripherals::take().unwrap();
    // The internal oscillator is too coarse for a UART.
    let _clocks = Clocks::new(chip.CLOCK).enable_ext_hfosc();
    let gpio = p0::Parts::new(chip.GPIO);

    // lcdwire does not set the UART up. These settings are `LINE`'s: 9600 baud, 8N1.
    let pins = Pins {
        txd: gpio.p0_03.into_push_pull_output(Level::High).degrade(),
        rxd: gpio.p0_02.into_floating_input().degrade(),
        cts: None,
        rts: None,
    };
    let uart = Uart::new(chip.UART0, pins, Parity::EXCLUDED, Baudrate::BAUD9600);
    let mut lcd = Display::new(Link::new(uart, Timer::new(chip.TIMER0), LINE));

    let _led_column = gpio.p0_04.into_push_pull_output(Level::Low);
    let mut success = gpio.p0_13.into_push_pull_output(Level::Low);
    let mut failure = gpio.p0_15.into_push_pull_output(Level::Low);
    let Ok(()) = match paint(&mut lcd) {
        Ok(()) => success.set_high(),
        Err(_) => failure.set_high(),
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
