//! A link's settings, and what one call leaves for the next.

use core::num::NonZeroU32;

use crate::Line;

/// A byte's time at under 50 baud, which is the slowest that a spec allows.
const LONGEST_BYTE_US: u32 = 1 << 18;
/// A transmit FIFO of 32 bytes, and the shift register behind it.
pub(super) const MOST_IN_FLIGHT: u8 = 33;

/// How much of a frame has been echoed, after one more byte.
pub(super) type MatchEcho = fn(frame: &[u8], matched: usize, byte: u8) -> usize;

#[derive(Debug)]
pub struct State {
    pub(super) baud: u32,
    /// Worked out once, since small chips divide in software.
    pub(super) byte_us: u32,
    /// A pointer, so that only a program that asks for an echo links the code.
    pub(super) echo: Option<MatchEcho>,
    pub(super) timeout_us: Option<NonZeroU32>,
    pub(super) retries: u8,
    pub(super) has_pin: bool,
    /// How many bytes may still be in the UART when its `flush` returns.
    pub(super) most_in_flight: u8,
    /// A display may be selected. Between calls, that means one was cancelled.
    pub(super) in_session: bool,
    /// The bytes that may still lie in a receive buffer.
    pub(super) unacknowledged: usize,
    /// The pause that the last command still needs, if its call failed or was cancelled.
    pub(super) owed_us: u32,
}

impl State {
    #[inline(always)]
    pub(super) const fn new(line: Line) -> Self {
        let byte_us = line.byte_us();
        Self {
            baud: line.baud,
            byte_us: if byte_us < LONGEST_BYTE_US { byte_us } else { LONGEST_BYTE_US },
            echo: None,
            timeout_us: None,
            retries: 1,
            has_pin: false,
            most_in_flight: 0,
            in_session: false,
            unacknowledged: 0,
            owed_us: 0,
        }
    }

    /// Whether writes must be timed, to keep the direction pin high until the last bit.
    #[inline(always)]
    pub(super) fn is_paced(&self) -> bool {
        self.has_pin && self.most_in_flight > 0
    }

    /// The time that a few of the longest messages take, which cannot overflow.
    #[inline(always)]
    pub(super) fn time_us(&self, bytes: usize) -> u32 {
        self.byte_us.wrapping_mul(bytes as u32)
    }

    /// The time that any number of bytes take.
    #[inline(always)]
    pub(super) fn long_time_us(&self, bytes: usize) -> u32 {
        match bytes as u32 {
            few if few < u32::MAX / LONGEST_BYTE_US => self.time_us(bytes),
            many => self.byte_us.saturating_mul(many),
        }
    }

    /// The silence between Modbus frames: 3.5 characters, and never under 1750 µs.
    pub(super) fn silence_us(&self) -> u32 {
        self.time_us(7).div_ceil(2).max(1750)
    }
}

/// Stray bytes may come before an echo, so it falls back to the longest start that still matches.
pub(super) fn match_echo(frame: &[u8], matched: usize, byte: u8) -> usize {
    let (mut stray, mut len) = (0, 0);
    while stray + len <= matched {
        let heard = if stray + len == matched { Some(&byte) } else { frame.get(stray + len) };
        (stray, len) = if heard == frame.get(len) { (stray, len + 1) } else { (stray + 1, 0) };
    }
    len
}
