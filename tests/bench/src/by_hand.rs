//! The other models' encoders, beside plain hand-written ones with the same checks.

use lcdwire::{lcdrs2, sc4dlitea, sc6dlite, sc1602lcpro, sc2004pro};

use crate::race::{inputs, race};

fn put<const N: usize>(buffer: &mut [u8], bytes: [u8; N]) -> Option<usize> {
    buffer.get_mut(..N)?.copy_from_slice(&bytes);
    Some(N)
}

fn is_module(address: u8) -> bool {
    address != 0 && address != 30
}

fn rom_byte(character: char) -> Option<u8> {
    match character {
        ' '..='\x7F' => Some(character as u8),
        '¥' => Some(0x5C),
        '→' => Some(0x7E),
        '←' => Some(0x7F),
        _ => None,
    }
}

fn digit_byte(character: char) -> Option<u8> {
    match character {
        '0'..='9'
        | 'A'
        | 'b'
        | 'C'
        | 'c'
        | 'd'
        | 'E'
        | 'F'
        | 'H'
        | 'h'
        | 'I'
        | 'J'
        | 'L'
        | 'n'
        | 'O'
        | 'o'
        | 'P'
        | 'r'
        | 'S'
        | 't'
        | 'U'
        | 'u'
        | 'y'
        | '-'
        | ' ' => Some(character as u8),
        '°' => Some(b'T'),
        _ => None,
    }
}

/// Fills the start of `room`, and fails if the text does not fit or cannot be shown.
fn put_text(room: &mut [u8], text: &str, byte: fn(char) -> Option<u8>) -> Option<usize> {
    let mut len = 0;
    for character in text.chars() {
        *room.get_mut(len)? = byte(character)?;
        len += 1;
    }
    Some(len)
}

fn put_padded(room: &mut [u8], text: &str, byte: fn(char) -> Option<u8>) -> Option<usize> {
    let len = put_text(room, text, byte)?;
    room[len..].fill(b' ');
    Some(2 + room.len())
}

pub fn run() {
    race(
        "SC2004Pro `set_cursor`",
        &inputs(|below| (below(4) as u8, below(20) as u8)),
        &[
            ("lcdwire", |&(row, column), buffer| {
                Some(sc2004pro::Command::set_cursor(row, column).ok()?.encode(buffer).ok()?.len())
            }),
            ("by hand", |&(row, column), buffer| {
                put(buffer, (row < 4 && column < 20).then_some([0xFE, 0x32, row, column])?)
            }),
        ],
    );

    let text = |below: &mut dyn FnMut(u32) -> u32, len, from: &str| -> String {
        (0..len).map(|_| char::from(from.as_bytes()[below(from.len() as u32) as usize])).collect()
    };
    const PROSE: &str = "Pump 2 is running at 1450 rpm, 68.5% load";
    race(
        "SC2004Pro `text`, 20 characters",
        &inputs(|below| text(below, 20, PROSE)),
        &[
            ("lcdwire", |text, buffer| {
                Some(sc2004pro::Command::text(text).ok()?.encode(buffer).ok()?.len())
            }),
            ("by hand", |text, buffer| {
                put_text(&mut buffer[..80], text, rom_byte).filter(|&len| len > 0)
            }),
        ],
    );
    race(
        "SC1602LCPro `define_message`, 12 characters",
        &inputs(|below| (below(10) as u8, text(below, 12, PROSE))),
        &[
            ("lcdwire", |(slot, text), buffer| {
                Some(
                    sc1602lcpro::Command::define_message(*slot, text)
                        .ok()?
                        .encode(buffer)
                        .ok()?
                        .len(),
                )
            }),
            ("by hand", |(slot, text), buffer| {
                put(buffer, (*slot < 10).then(|| [0xFE, 101 + slot])?)?;
                put_padded(&mut buffer[2..18], text, rom_byte)
            }),
        ],
    );

    race(
        "LCDRS2 `define_glyph`",
        &inputs(|below| (below(8) as u8, (0..8).map(|_| below(32) as u8).collect::<Vec<u8>>())),
        &[
            ("lcdwire", |(slot, rows), buffer| {
                Some(lcdrs2::Command::define_glyph(*slot, rows).ok()?.encode(buffer).ok()?.len())
            }),
            ("by hand", |(slot, rows), buffer| {
                let is_valid = *slot < 8 && rows.len() == 8 && rows.iter().all(|&row| row < 32);
                put(buffer, is_valid.then_some([0xFE, 0x54, *slot])?)?;
                buffer[3..11].copy_from_slice(rows);
                Some(11)
            }),
        ],
    );

    race(
        "SC4DliteA `text`",
        &inputs(|below| (31 + below(225) as u8, text(below, 4, "0123456789-HELP"))),
        &[
            ("lcdwire", |(address, text), buffer| {
                Some(
                    sc4dlitea::Command::text(text)
                        .ok()?
                        .encode(sc4dlitea::Address::new(*address).ok()?, buffer)
                        .ok()?
                        .len(),
                )
            }),
            ("by hand", |(address, text), buffer| {
                put(buffer, is_module(*address).then_some([*address, b'b'])?)?;
                put_padded(&mut buffer[2..6], text, digit_byte)
            }),
        ],
    );
    race(
        "SC6Dlite `show_signed`",
        &inputs(|below| (31 + below(225) as u8, below(1_000_000) as i32 - 99_999)),
        &[
            ("lcdwire", |&(address, value), buffer| {
                Some(
                    sc6dlite::Command::show_signed(value)
                        .ok()?
                        .encode(sc6dlite::Address::new(address).ok()?, buffer)
                        .ok()?
                        .len(),
                )
            }),
            ("by hand", |&(address, value), buffer| {
                let [a, b, c, d] = value.to_be_bytes();
                put(
                    buffer,
                    (is_module(address) && (-99_999..=999_999).contains(&value))
                        .then_some([address, b'e', a, b, c, d])?,
                )
            }),
        ],
    );
}
