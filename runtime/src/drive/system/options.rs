use std::time::Duration;

/// How [`Link::open_with`](crate::Link::open_with) sets up a port, each time that it opens it.
///
/// By default DTR and RTS are high, where the port has them. High means asserted, which is the
/// positive voltage on RS232. A level that is asked for and cannot be set is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortOptions {
    pub(super) dtr: Option<bool>,
    /// The level of RTS while nothing is being sent.
    pub(super) rts: Option<bool>,
    /// RTS takes the other level during each frame.
    pub(super) rts_is_direction: bool,
    /// RTS is low unless a level is asked for.
    pub(super) only_listens: bool,
    pub(super) open_delay: Duration,
}

impl PortOptions {
    /// The options that [`Link::open`](crate::Link::open) uses.
    pub const fn new() -> Self {
        Self {
            dtr: None,
            rts: None,
            rts_is_direction: false,
            only_listens: false,
            open_delay: Duration::ZERO,
        }
    }

    /// Holds DTR high or low.
    #[must_use]
    pub const fn dtr(self, high: bool) -> Self {
        Self { dtr: Some(high), ..self }
    }

    /// Holds RTS high or low. It replaces [`Self::rs485_rts`].
    #[must_use]
    pub const fn rts(self, high: bool) -> Self {
        Self { rts: Some(high), rts_is_direction: false, ..self }
    }

    /// Switches an RS485 converter's direction with RTS. It replaces [`Self::rts`].
    #[must_use]
    pub const fn rs485_rts(self, high_to_send: bool) -> Self {
        Self { rts: Some(!high_to_send), rts_is_direction: true, ..self }
    }

    /// Leaves RTS low where the port has it, since it may switch on an RS485 transmitter.
    #[doc(hidden)]
    #[must_use]
    pub const fn __only_listening(self) -> Self {
        Self { only_listens: true, ..self }
    }

    /// Waits this long after opening, for a device that the port powers or resets.
    #[must_use]
    pub const fn open_delay(self, open_delay: Duration) -> Self {
        Self { open_delay, ..self }
    }
}
