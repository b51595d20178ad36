//! One frame out: the direction pin, the bytes and their echo.

use super::Port;
use crate::Link;
use crate::drive::error::Fault;
use crate::drive::port::Medium;

/// How many stray bytes may come before an echo.
const MOST_STRAY: usize = 1024;

#[inline(always)]
pub async fn transmit<P: Port>(
    link: &mut Link<P>,
    frame: &[u8],
    timeout: u32,
) -> Result<(), Fault<P::Error>> {
    link.state.unacknowledged = link.state.unacknowledged.saturating_add(frame.len());
    link.port.set_transmitter(true)?;
    let mut sending = Transmitter { link, is_on: true };
    let (mut sent, mut echoed, mut heard, mut is_flushed) = (0, 0, 0, false);
    // Each round writes some bytes, or at the end flushes them, and then reads their echo.
    while !is_flushed {
        let Link { port, state } = &mut *sending.link;
        let mut time_left = 0;
        if let Some(rest @ [_, ..]) = frame.get(sent..) {
            sent += port.write(rest, state).await?;
            if sent >= frame.len() && !state.has_pin {
                // Nothing could be read during `flush`, which may take as long as the whole frame.
                time_left = state.time_us(frame.len());
            }
        } else {
            port.flush().await?;
            (sending.is_on, is_flushed) = (false, true);
            port.set_transmitter(false)?;
            time_left = timeout;
        }
        // It reads not a byte past the echo, since the answer follows it.
        while let Some(match_echo) = state.echo
            && echoed < frame.len()
        {
            echoed = match port.read(&mut time_left).await {
                Ok(Some(byte)) if heard < frame.len() + MOST_STRAY => {
                    match_echo(frame, echoed, byte)
                }
                Err(Fault::Garbled) if heard < frame.len() + MOST_STRAY => 0,
                Err(fault) if !fault.is_transient() => return Err(fault),
                _ if !is_flushed => break,
                _ => return Err(if heard == 0 { Fault::NoEcho } else { Fault::BadEcho }),
            };
            heard += 1;
        }
    }
    Ok(())
}

/// Frees the bus if sending fails or is cancelled.
struct Transmitter<'a, P: Medium> {
    link: &'a mut Link<P>,
    is_on: bool,
}

impl<P: Medium> Drop for Transmitter<'_, P> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_on {
            let _ = self.link.port.set_transmitter(false);
        }
    }
}
