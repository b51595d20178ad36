//! Small programs for a microcontroller, one to a feature. `hand` does `driver`'s work without lcdwire.
#![no_std]
#![no_main]
#![allow(clippy::empty_loop, unreachable_code)]

mod board;
#[cfg(feature = "hand")]
mod hand;

use core::hint::black_box as opaque;

use board::report;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[cfg_attr(target_arch = "avr", unsafe(export_name = "main"))]
#[cfg_attr(not(target_arch = "avr"), unsafe(export_name = "_start"))]
extern "C" fn start() -> ! {
    #[cfg(feature = "hand")]
    {
        report(hand::send(&[0x0D]).is_ok());
        report(hand::set_cursor(opaque(1), opaque(5)).is_ok());
        report(hand::text(opaque("Hello")).is_ok());
    }
    #[cfg(feature = "driver")]
    {
        use board::Board;
        use lcdwire::sc2004pro::{Display, LINE};
        let mut lcd = Display::new(lcdwire::Link::new(Board, Board, LINE));
        report(lcd.clear().is_ok());
        report(lcd.set_cursor(opaque(1), opaque(5)).is_ok());
        report(lcd.text(opaque("Hello")).is_ok());
    }
    #[cfg(feature = "modbus")]
    {
        use board::Board;
        use lcdwire::sc1602mbs::{Display, LINE};
        let mut lcd = Display::new(lcdwire::Link::new(Board, Board, LINE));
        report(lcd.backlight_on().is_ok());
        report(lcd.write_text(opaque(0), opaque(0), opaque("Hello")).is_ok());
        report(lcd.show_unsigned(opaque(0), opaque(5)).is_ok());
    }
    #[cfg(feature = "screen")]
    {
        use board::Board;
        use lcdwire::sc2004pro::{Display, LINE, Screen};
        let mut lcd = Display::new(lcdwire::Link::new(Board, Board, LINE));
        let mut screen = Screen::new();
        loop {
            report(screen.print(opaque("Hello")).is_ok());
            report(screen.flush(&mut lcd).is_ok());
        }
    }
    #[cfg(feature = "rich")]
    {
        use board::Board;
        use lcdwire::Level;
        use lcdwire::sc2004pro::{Display, LINE, Screen};
        let mut lcd = Display::new(lcdwire::Link::new(Board, Board, LINE));
        let mut screen = Screen::new().rich().store_glyphs(opaque(8));
        report(screen.print(opaque("Café")).is_ok());
        report(screen.bar(Level::percent(opaque(48)), opaque(5)).is_ok());
        report(screen.flush(&mut lcd).is_ok());
    }
    #[cfg(feature = "bars")]
    {
        use board::Board;
        use lcdwire::Level;
        use lcdwire::sc2004pro::{Display, LINE, Screen};
        let mut lcd = Display::new(lcdwire::Link::new(Board, Board, LINE));
        let mut screen = Screen::new().rich().store_glyphs(opaque(8));
        report(screen.fixed_point(opaque(215), opaque(1), opaque(4)).is_ok());
        report(screen.bar(Level::percent(opaque(48)), opaque(5)).is_ok());
        report(screen.flush(&mut lcd).is_ok());
    }
    loop {}
}
