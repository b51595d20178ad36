//! Talks to displays. There is one state machine, written as `async`; on a blocking port it never
//! has to wait for a waker, so the blocking driver just polls it to its end.

pub mod driver;
pub mod error;
mod exchange;
mod inbox;
pub mod line;
pub mod link;
pub mod port;
#[doc(hidden)]
pub mod protocol;
#[cfg(feature = "std")]
pub mod system;
pub mod uart;
