//! Uses every model with no `std` and no allocator. The panic handler calls a function that
//! exists nowhere, so a program that could panic does not link.
#![no_std]

use core::hint::black_box;

use lcdwire::{Decoder, Message};

unsafe extern "C" {
    safe fn a_panic_is_reachable() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    a_panic_is_reachable()
}

fn decode_and_encode<M: Message, const N: usize>(mut decoder: Decoder<M, N>) {
    let mut input: &[u8] = black_box(&[]);
    while let Some(event) = decoder.read(&mut input) {
        if let Ok(message) = black_box(event.message) {
            let _ = black_box(message.write(event.address, black_box(&mut [])));
        }
    }
    black_box(decoder.finish());
}

macro_rules! use_models {
    ($($model:ident)*) => {{$(
        decode_and_encode(lcdwire::$model::Command::decoder());
        decode_and_encode(lcdwire::$model::Reply::decoder());
    )*}};
}

#[unsafe(no_mangle)]
extern "C" fn use_every_model() {
    include!(concat!(env!("OUT_DIR"), "/models.rs"));
    let _ = black_box(lcdwire::sc1602mbs::Command::write_text(
        black_box(0),
        black_box(0),
        black_box(""),
    ));
    let _ = black_box(lcdwire::lcdrs2::Command::define_glyph(black_box(0), black_box(&[])));
}

#[unsafe(no_mangle)]
extern "C" fn may_panic() {
    black_box([0u8; 4][black_box(0)]);
}
