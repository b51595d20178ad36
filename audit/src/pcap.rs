//! Decoded traffic as pcapng: a packet for each message, marked with its direction.

use std::io::{self, Write};
use std::time::Duration;

use lcdwire_codegen::model::{Model, Side};

const SECTION: u32 = 0x0A0D_0D0A;
const INTERFACE: u32 = 1;
const PACKET: u32 = 6;
const LINK_TYPE_USER0: u32 = 147;
const OPTION_INTERFACE_NAME: u16 = 2;
const OPTION_PACKET_FLAGS: u16 = 2;

/// The blocks that start a file. The interface's name tells the dissectors which model it is.
pub fn header(model: &Model, out: &mut impl Write) -> io::Result<()> {
    // The byte-order mark, version 1.0, and a section of unknown length.
    block(SECTION, &words(&[0x1A2B_3C4D, 1, u32::MAX, u32::MAX]), out)?;
    let name = option(OPTION_INTERFACE_NAME, format!("lcdwire:{}", model.name).as_bytes());
    block(INTERFACE, &[words(&[LINK_TYPE_USER0, 0]), name].concat(), out)
}

/// For a recording with no times: a packet's is that of its `offset` on a line with no pauses.
pub fn packet(
    model: &Model,
    offset: u64,
    bytes: &[u8],
    side: Option<Side>,
    out: &mut impl Write,
) -> io::Result<()> {
    packet_at(time_without_pauses(model, offset), bytes, side, out)
}

pub(crate) fn time_without_pauses(model: &Model, offset: u64) -> Duration {
    Duration::from_micros(offset.saturating_mul(10_000_000) / u64::from(model.line.baud))
}

pub fn packet_at(
    time: Duration,
    bytes: &[u8],
    side: Option<Side>,
    out: &mut impl Write,
) -> io::Result<()> {
    let micros = time.as_micros();
    let len = bytes.len() as u32;
    let direction: u32 = match side {
        None => 0,
        Some(Side::Device) => 1,
        Some(Side::Host) => 2,
    };
    let head = words(&[0, (micros >> 32) as u32, micros as u32, len, len]);
    block(
        PACKET,
        &[head, padded(bytes), option(OPTION_PACKET_FLAGS, &direction.to_le_bytes())].concat(),
        out,
    )
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn padded(bytes: &[u8]) -> Vec<u8> {
    let mut padded = bytes.to_vec();
    padded.resize(bytes.len().next_multiple_of(4), 0);
    padded
}

/// One option, and the end of the list.
fn option(code: u16, value: &[u8]) -> Vec<u8> {
    [&code.to_le_bytes()[..], &(value.len() as u16).to_le_bytes(), &padded(value), &[0; 4]].concat()
}

fn block(kind: u32, body: &[u8], out: &mut impl Write) -> io::Result<()> {
    let len = body.len() as u32 + 12;
    out.write_all(&[&words(&[kind, len]), body, &words(&[len])].concat())
}
