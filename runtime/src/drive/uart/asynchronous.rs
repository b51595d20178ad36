use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_io_async::{Error, ErrorKind, Read, Write};

use super::{AsyncUart, margin_us, moved, read_fault};
use crate::drive::error::Fault;
use crate::drive::port::Port;

/// There is no clock, so time is counted in ticks while one read stays pending.
const TICK_US: u32 = 2000;

impl<Io, Delay, Pin> Port for AsyncUart<Io, Delay, Pin>
where
    Io: Read + Write,
    Delay: DelayNs,
    Pin: OutputPin,
{
    /// The timer runs beside the write, so it costs nothing if the write takes as long.
    async fn write(&mut self, bytes: &[u8], pace_us: u32) -> Result<(), Fault<Io::Error>> {
        let Self { io, delay, .. } = self;
        let mut write = pin!(write_all(io, bytes));
        if pace_us == 0 {
            return write.await;
        }
        let time = pace_us.saturating_mul(bytes.len() as u32).saturating_add(margin_us(pace_us));
        let mut timer = pin!(async { delay.delay_us(time).await });
        match first(write.as_mut(), timer.as_mut()).await {
            Some(written) => written?,
            None => return write.await,
        }
        timer.await;
        Ok(())
    }

    async fn flush(&mut self) -> Result<(), Fault<Io::Error>> {
        self.io.flush().await.map_err(Fault::Port)
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        time_left: &mut u32,
    ) -> Result<usize, Fault<Io::Error>> {
        loop {
            let mut read = pin!(self.io.read(buffer));
            let result = loop {
                let is_last = *time_left == 0;
                let tick = pin!(async {
                    if !is_last {
                        self.delay.delay_us(TICK_US).await;
                    }
                });
                match first(read.as_mut(), tick).await {
                    Some(result) => break result,
                    None if is_last => return Ok(0),
                    None => *time_left = time_left.saturating_sub(TICK_US),
                }
            };
            match result {
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                result => return moved(result.map_err(read_fault)),
            }
            // The UART has a timeout of its own, which may be as short as none.
            if *time_left == 0 {
                return Ok(0);
            }
            self.delay.delay_us(TICK_US).await;
            *time_left = time_left.saturating_sub(TICK_US);
        }
    }

    async fn pause(&mut self, time: u32) {
        self.delay.delay_us(time).await;
    }
}

async fn write_all<Io: Write>(io: &mut Io, mut bytes: &[u8]) -> Result<(), Fault<Io::Error>> {
    while !bytes.is_empty() {
        let len = moved(io.write(bytes).await.map_err(Fault::Port))?;
        bytes = bytes.get(len..).unwrap_or_default();
    }
    Ok(())
}

/// What `task` gives, or `None` if `timer` ends first.
async fn first<T>(
    mut task: core::pin::Pin<&mut impl Future<Output = T>>,
    mut timer: core::pin::Pin<&mut impl Future<Output = ()>>,
) -> Option<T> {
    poll_fn(|context| match task.as_mut().poll(context) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending => timer.as_mut().poll(context).map(|()| None),
    })
    .await
}
