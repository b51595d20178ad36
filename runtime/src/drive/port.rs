use core::pin::pin;
use core::task::{Context, Poll, Waker};

use crate::Error;

/// What the state machine needs of a line. Times are in microseconds.
#[doc(hidden)]
#[allow(async_fn_in_trait, reason = "concrete ports let `Send` show through")]
pub trait Port {
    type Error;

    /// Returns once the last byte has left.
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Error<Self::Error>>;

    /// Takes the time that it waits off `patience`, and returns 0 only when that has run out.
    async fn read(
        &mut self,
        buffer: &mut [u8],
        patience: &mut u32,
    ) -> Result<usize, Error<Self::Error>>;

    async fn pause(&mut self, time: u32);
}

/// A port whose futures are always ready.
#[doc(hidden)]
pub trait BlockingPort: Port {}

/// Runs a future that awaits nothing but a [`BlockingPort`].
pub(crate) fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
