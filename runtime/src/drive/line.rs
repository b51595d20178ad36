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

    /// The microseconds that a byte takes, rounded up.
    #[inline]
    pub(crate) const fn byte_us(&self) -> u32 {
        let parity = !matches!(self.parity, Parity::None) as u32;
        let bits = 1 + self.data_bits as u32 + parity + self.stop_bits as u32;
        (bits * 1_000_000).div_ceil(if self.baud == 0 { 1 } else { self.baud })
    }

    /// The microseconds that `bytes` bytes take.
    #[cfg(feature = "std")]
    pub(crate) fn time_us(&self, bytes: usize) -> u32 {
        self.byte_us().saturating_mul(bytes.try_into().unwrap_or(u32::MAX))
    }
}
