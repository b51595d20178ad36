/// A serial line's settings. Each model's module has the factory's as `LINE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Line {
    /// Bits a second.
    pub baud: u32,
    /// 7 or 8.
    pub data_bits: u8,
    /// The parity bit.
    pub parity: Parity,
    /// 1 or 2.
    pub stop_bits: u8,
}

/// Whether each character has a parity bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Parity {
    /// It has none.
    None,
    /// It makes the count of ones even.
    Even,
    /// It makes the count of ones odd.
    Odd,
}

impl Line {
    /// 8N1 at `baud`.
    pub const fn new(baud: u32) -> Self {
        Self { baud, data_bits: 8, parity: Parity::None, stop_bits: 1 }
    }

    /// The same format at another rate.
    #[must_use]
    pub const fn with_baud(self, baud: u32) -> Self {
        Self { baud, ..self }
    }

    /// The same rate in another format.
    #[must_use]
    pub const fn with_format(self, data_bits: u8, parity: Parity, stop_bits: u8) -> Self {
        Self { data_bits, parity, stop_bits, ..self }
    }

    /// The microseconds that `bytes` bytes take, rounded up.
    pub(crate) fn time_us(&self, bytes: usize) -> u32 {
        let parity = u32::from(self.parity != Parity::None);
        let bits = 1 + u32::from(self.data_bits) + parity + u32::from(self.stop_bits);
        let each = (bits * 1_000_000).div_ceil(self.baud.max(1));
        each.saturating_mul(bytes.try_into().unwrap_or(u32::MAX))
    }

    /// The silence between Modbus frames: 3.5 characters, and never under 1750 µs.
    pub(crate) fn silence_us(&self) -> u32 {
        self.time_us(7).div_ceil(2).max(1750)
    }
}
