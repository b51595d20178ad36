//! The driver's state machine. It is written once, as `async`.
//!
//! `build.rs` makes the blocking one by deleting `async` and `.await` from these files. So they use
//! no async blocks or closures, and take `Bus` and `Port` from their parent.

use super::link::AsyncBus as Bus;
use super::port::Port;

pub mod calls;
mod exchange;
mod transmit;
