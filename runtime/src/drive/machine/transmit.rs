//! One frame out: the direction pin, the bytes and their echo.

use super::Port;
use crate::Link;
use crate::drive::error::Fault;
use crate::drive::port::Medium;

/// A transmit FIFO of 32 bytes, and the shift register behind it.
const MOST_IN_FLIGHT: usize = 33;
/// How many stray bytes may come before an echo.
const MOST_STRAY: usize = 1024;

pub async fn transmit<P: Port>(
    link: &mut Link<P>,
    frame: &[u8],
    timeout: u32,
) -> Result<(), Fault<P::Error>> {
    let Link { port, state } = link;
    state.unacknowledged = state.unacknowledged.saturating_add(frame.len());
    let pace_us = if state.has_pin && !state.trusts_flush { state.byte_us } else { 0 };
    if !(state.has_pin || state.trusts_flush || state.echo) {
        state.in_flight = (usize::from(state.in_flight) + frame.len()).min(MOST_IN_FLIGHT) as u8;
    }
    let mut echo = Echo { frame: if state.echo { frame } else { &[] }, matched: 0, heard: 0 };

    port.set_transmitter(true)?;
    let transmitter = Transmitter(port);
    let mut rest = frame;
    while !rest.is_empty() {
        let split = rest.split_at_checked(P::ECHO_CHUNK).filter(|_| state.echo);
        let (chunk, later) = split.unwrap_or((rest, &[]));
        transmitter.0.write(chunk, pace_us).await?;
        echo.read(transmitter.0, 0).await?;
        rest = later;
    }
    let frame_us = state.time_us(frame.len());
    if !state.has_pin {
        // Nothing could be read during `flush`, which may take as long as the whole frame.
        echo.read(transmitter.0, frame_us).await?;
    }
    transmitter.0.flush().await?;
    core::mem::forget(transmitter);
    port.set_transmitter(false)?;

    echo.read(port, timeout.saturating_add(frame_us)).await?;
    match echo.heard {
        _ if echo.matched == echo.frame.len() => Ok(()),
        0 => Err(Fault::NoEcho),
        _ => Err(Fault::BadEcho),
    }
}

/// Frees the bus if sending fails or is cancelled.
struct Transmitter<'a, P: Medium>(&'a mut P);

impl<P: Medium> Drop for Transmitter<'_, P> {
    fn drop(&mut self) {
        let _ = self.0.set_transmitter(false);
    }
}

struct Echo<'a> {
    frame: &'a [u8],
    matched: usize,
    heard: usize,
}

impl Echo<'_> {
    /// Reads on for up to `time_left`, and not a byte past the frame, since the answer follows it.
    async fn read<P: Port>(
        &mut self,
        port: &mut P,
        mut time_left: u32,
    ) -> Result<(), Fault<P::Error>> {
        while self.matched < self.frame.len() && self.heard < self.frame.len() + MOST_STRAY {
            let mut byte = [0];
            self.matched = match port.read(&mut byte, &mut time_left).await {
                Ok(0) => break,
                Ok(_) => self.matched_after(byte[0]),
                Err(Fault::Garbled) => 0,
                Err(fault) => return Err(fault),
            };
            self.heard += 1;
        }
        Ok(())
    }

    /// Stray bytes may come first, so it falls back to the longest start that still matches.
    fn matched_after(&self, byte: u8) -> usize {
        let (mut stray, mut len) = (0, 0);
        while stray + len <= self.matched {
            let heard =
                if stray + len == self.matched { Some(&byte) } else { self.frame.get(stray + len) };
            (stray, len) =
                if heard == self.frame.get(len) { (stray, len + 1) } else { (stray + 1, 0) };
        }
        len
    }
}
