//! Talks to displays.

pub mod driver;
pub mod error;
mod inbox;
pub mod line;
pub mod link;
pub(crate) mod machine;
pub(crate) mod peer;
#[doc(hidden)]
pub mod port;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod reply;
#[cfg(feature = "std")]
pub mod system;
pub mod uart;

/// [`machine`] without `async` and `.await`, as the build script writes it.
pub(crate) mod blocking {
    use super::link::Bus;
    use super::port::BlockingPort as Port;

    include!(concat!(env!("OUT_DIR"), "/blocking.rs"));
}
