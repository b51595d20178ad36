//! Tells the speed that a pseudo-terminal's client set from one that an earlier client left.

/// The speed of a terminal that no client has set. No display runs this slowly.
pub const UNSET: u32 = 50;

#[derive(Default)]
pub struct ClientSpeed {
    /// The speed that the present client certainly set.
    chosen: Option<u32>,
    /// A speed that it may only have found there.
    inherited: Option<u32>,
}

impl ClientSpeed {
    /// Notes that the terminal is at `speed`, and that it has changed hands `handovers` times with
    /// no reset. Gives the rates that new bytes may have been sent at, or none if that is unknown.
    pub fn observe(&mut self, speed: u32, handovers: usize) -> Vec<u32> {
        let earlier = self.chosen.filter(|&earlier| handovers == 1 && earlier != speed);
        if handovers > 0 && earlier.is_none() {
            self.inherited = Some(speed);
        }
        self.inherited = self.inherited.filter(|&inherited| inherited == speed);
        self.chosen = Some(speed).filter(|&speed| speed != UNSET && self.inherited.is_none());
        self.chosen.map_or(Vec::new(), |chosen| [chosen].into_iter().chain(earlier).collect())
    }
}

#[test]
fn a_speed_counts_only_if_the_client_certainly_set_it() {
    for (first, found, handovers, expected) in [
        (19_200, 19_200, 1, &[][..]),
        (19_200, 4800, 1, &[4800, 19_200]),
        (19_200, 4800, 2, &[]),
        (19_200, UNSET, 1, &[]),
        (UNSET, 4800, 1, &[]),
        (UNSET, 4800, 0, &[4800]),
    ] {
        let mut speed = ClientSpeed::default();
        speed.observe(first, 0);
        assert_eq!(speed.observe(found, handovers), expected, "{first} to {found}");
        assert_eq!(speed.observe(300, 0), [300]);
    }
}
