//! An SC2004Pro driver written by hand. It has range checks, the character set, a session for each
//! call, a drain of stale bytes, a timeout and one retry.

use core::hint::black_box as opaque;

use embedded_hal::delay::DelayNs;
use embedded_io::{Read, ReadReady, Write};

use crate::board::Board;

pub enum Error {
    Range,
    Port,
    NoAnswer,
    WrongAddress,
}

fn ack(address: u8) -> Result<(), Error> {
    let (mut last, mut failure) = (0, Error::NoAnswer);
    for _ in 0..5000u16 {
        let mut byte = [0];
        if !Board.read_ready().or(Err(Error::Port))? {
            Board.delay_us(100);
        } else if Board.read(&mut byte).is_ok() {
            match (core::mem::replace(&mut last, byte[0]), byte[0] == address) {
                (0xEE, true) => return Ok(()),
                (0xEE, false) => failure = Error::WrongAddress,
                _ => {}
            }
        }
    }
    Err(failure)
}

fn put(bytes: &[u8]) -> Result<(), Error> {
    Board.write_all(bytes).and_then(|()| Board.flush()).or(Err(Error::Port))
}

fn ask(bytes: &[u8], address: u8) -> Result<(), Error> {
    let mut outcome = Ok(());
    for _ in 0..2 {
        for _ in (0..16384u16).take_while(|_| Board.read_ready() == Ok(true)) {
            let _ = Board.read(&mut [0]);
        }
        put(bytes)?;
        outcome = ack(address);
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}

pub fn send(command: &[u8]) -> Result<(), Error> {
    let address = opaque(101);
    ask(&[0xEF, address], address).and_then(|()| put(command)).and(ask(&[0xEA], address))
}

pub fn set_cursor(row: u8, column: u8) -> Result<(), Error> {
    if row > 3 || column > 19 { Err(Error::Range) } else { send(&[0xFE, 0x32, row, column]) }
}

pub fn text(text: &str) -> Result<(), Error> {
    let (mut bytes, mut len) = ([0; 80], 0);
    for character in text.chars() {
        *bytes.get_mut(len).ok_or(Error::Range)? = match character {
            ' '..='\x7F' => character as u8,
            '¥' => 0x5C,
            '→' => 0x7E,
            '←' => 0x7F,
            _ => return Err(Error::Range),
        };
        len += 1;
    }
    if len == 0 { Err(Error::Range) } else { send(&bytes[..len]) }
}
