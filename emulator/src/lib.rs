//! Stands in for a serial character display, or for a bus of them, from its lcdwire YAML alone.
//!
//! ```
//! use lcdwire_emulator::Emulator;
//!
//! let emulator = Emulator::new("sc2004pro")?;
//! assert_eq!(emulator.receive(b"\xEF\x65"), b"\xEE\x65");
//! emulator.receive(b"Hello\xEA");
//! assert_eq!(emulator.rows()[0].trim_end(), "Hello");
//! assert!(emulator.faults().is_empty());
//! # Ok::<(), lcdwire_emulator::Error>(())
//! ```
//!
//! Time is virtual, so a test gives the same result on every run. [`Emulator::connect`] gives a
//! driver a port and a delay that run on that time.
#![warn(missing_docs)]

mod bus;
mod device;
mod display;
mod draw;
mod emulator;
mod error;
mod fault;
mod saved;
#[cfg(feature = "serve")]
#[doc(hidden)]
pub mod serve;
mod state;
mod wire;

pub use display::Display;
pub use emulator::Emulator;
pub use error::Error;
pub use fault::{Fault, FaultKind};
pub use state::{Backlight, Cursor, State};
pub use wire::{Delay, Uart};
