//! Tells the speed that a pseudo-terminal's client set from one that an earlier client left.

/// The speed of a terminal that no client has set. No display runs this slowly.
pub const UNSET: u32 = 50;

#[derive(Default)]
pub struct ClientSpeed {
    /// The terminal's speed when the present client last sent something.
    used: Option<u32>,
    /// A speed that the present client may only have found there.
    inherited: Option<u32>,
    /// The rate of the client whose bytes are being read, if it certainly chose one.
    pub baud: Option<u32>,
}

impl ClientSpeed {
    /// Notes that the terminal is at `speed`.
    pub fn observe(&mut self, speed: u32, has_input: bool) {
        self.inherited = self.inherited.filter(|&inherited| inherited == speed);
        self.baud = Some(speed).filter(|&speed| speed != UNSET && self.inherited.is_none());
        if has_input {
            self.used = Some(speed);
        }
    }

    /// A new client came before the terminal could be reset, and it is now at `speed`.
    pub fn hand_over(&mut self, speed: u32) {
        let has_changed = self.used.take().is_some_and(|used| used != speed);
        self.inherited = (!has_changed).then_some(speed);
    }

    /// The terminal was reset. `baud` stays, for the last bytes of the client that left.
    pub fn reset(&mut self) {
        (self.used, self.inherited) = (None, None);
    }
}

#[test]
fn a_speed_counts_only_if_the_client_certainly_set_it() {
    for (found, expected) in [(19_200, None), (4800, Some(4800)), (UNSET, None)] {
        let mut speed = ClientSpeed::default();
        speed.observe(19_200, true);
        assert_eq!(speed.baud, Some(19_200));
        speed.hand_over(found);
        speed.observe(found, true);
        assert_eq!(speed.baud, expected);
        speed.observe(300, true);
        assert_eq!(speed.baud, Some(300));
    }
}
