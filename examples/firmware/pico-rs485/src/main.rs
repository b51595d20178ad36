//! Drives two displays from a Raspberry Pi Pico, with the blocking rp2040-hal.
//!
//! An SC1602MBS is on RS485: GP0 sends, GP1 receives, and GP2 drives the transceiver's DE and /RE.
//! An SC6Dlite never answers, so it needs only GP4. The LED is lit while updates fail.
#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use lcdwire::{Bus, Error, Link, WriteOnly, sc6dlite, sc1602mbs};
use panic_halt as _;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::uart::{DataBits, StopBits, UartConfig, UartPeripheral};
use rp2040_hal::{Clock, Sio, Timer, Watchdog, clocks, gpio, pac, uart};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT_LOADER: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut chip = pac::Peripherals::take().unwrap();
    let resets = &mut chip.RESETS;
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        &mut Watchdog::new(chip.WATCHDOG),
    )
    .unwrap();
    let mut timer = Timer::new(chip.TIMER, resets, &clocks);
    let bank = Sio::new(chip.SIO).gpio_bank0;
    let pins = gpio::Pins::new(chip.IO_BANK0, chip.PADS_BANK0, bank, resets);
    let mut led = pins.gpio25.into_push_pull_output();

    // lcdwire does not set the UARTs up. These settings are both models' `LINE`: 9600 baud, 8N1.
    let settings = || UartConfig::new(9600.Hz(), DataBits::Eight, None, StopBits::One);
    let uart_clock = clocks.peripheral_clock.freq();

    // The pull-up holds the line idle while the transceiver's receiver is off.
    let receive = pins.gpio1.into_pull_up_input().into_function();
    let rs485 = UartPeripheral::new(chip.UART0, (pins.gpio0.into_function(), receive), resets);
    let rs485 = rs485.enable(settings(), uart_clock).unwrap();
    let direction = pins.gpio2.into_push_pull_output();
    // This HAL's `flush` waits for the last bit, so the driver need not wait again.
    let link = Link::new(rs485, timer, sc1602mbs::LINE).direction_pin(direction).trust_flush(true);
    let mut lcd = sc1602mbs::Display::new(link);

    let send = uart::Pins::default().tx(pins.gpio4.into_function());
    let ttl = UartPeripheral::new(chip.UART1, send, resets);
    let (_, ttl) = ttl.enable(settings(), uart_clock).unwrap().split();
    let mut digits = sc6dlite::Display::new(Link::new(WriteOnly(ttl), timer, sc6dlite::LINE));

    let mut seconds: u16 = 0;
    loop {
        // A failed update needs no recovery: the next one starts afresh.
        let lcd_failed = show_uptime(&mut lcd, seconds).is_err();
        let digits_failed = digits.show_unsigned(seconds.into()).is_err();
        let Ok(()) = led.set_state((lcd_failed || digits_failed).into());
        timer.delay_ms(1000);
        seconds = seconds.wrapping_add(1);
    }
}

fn show_uptime<B: Bus>(
    lcd: &mut sc1602mbs::Display<B>,
    seconds: u16,
) -> Result<(), Error<B::Error>> {
    lcd.write_text(0, 0, "Uptime")?;
    lcd.show_unsigned(1, seconds)
}
