//! Paints an SC2004Pro from a Raspberry Pi Pico, with embassy-rp.
//!
//! GP0 sends, GP1 receives, and GP2 drives the RS485 transceiver's DE and /RE.
//! The LED is lit while updates fail.
#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::bind_interrupts;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::UART0;
use embassy_rp::uart::{BufferedInterruptHandler, BufferedUart, Config};
use embassy_time::{Delay, Instant, Timer};
use lcdwire::sc2004pro::{AsyncDisplay, LINE, Screen};
use lcdwire::{AsyncBus, Error, Link};
use panic_halt as _;

bind_interrupts!(struct Interrupts {
    UART0_IRQ => BufferedInterruptHandler<UART0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let chip = embassy_rp::init(Default::default());
    let mut led = Output::new(chip.PIN_25, Level::Low);

    // lcdwire does not set the UART up. The default format is the display's, 8N1.
    let mut config = Config::default();
    config.baudrate = LINE.baud;
    // The UART must be a buffered one, so that a read that times out loses nothing.
    let (mut sent, mut received) = ([0; 32], [0; 32]);
    let (tx, rx) = (chip.PIN_0, chip.PIN_1);
    let uart = BufferedUart::new(chip.UART0, tx, rx, Interrupts, &mut sent, &mut received, config);
    let direction = Output::new(chip.PIN_2, Level::Low);
    let mut lcd = AsyncDisplay::new(Link::new_async(uart, Delay, LINE).direction_pin(direction));

    let mut screen = Screen::new();
    loop {
        // A failed update needs no recovery: the next flush paints everything.
        led.set_level(show_uptime(&mut screen, &mut lcd).await.is_err().into());
        Timer::after_secs(1).await;
    }
}

async fn show_uptime<B: AsyncBus>(
    screen: &mut Screen,
    lcd: &mut AsyncDisplay<B>,
) -> Result<(), Error<B::Error>> {
    write!(screen.at(1, 0)?, "Up {:8} s", Instant::now().as_secs())?;
    screen.flush_async(lcd).await
}
