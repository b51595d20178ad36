const WHOLE: u16 = 10_000;

/// How full a bar is, or how bright a backlight. Whatever is outside its range counts as that end.
///
/// A float from 0.0 to 1.0 converts to it. NaN is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Level(u16);

impl Level {
    /// From 0 to 100.
    pub const fn percent(percent: u8) -> Self {
        Self(if percent < 100 { percent as u16 * (WHOLE / 100) } else { WHOLE })
    }

    /// `part` out of `whole`, as for a reading of a converter. It is empty if `whole` is 0.
    pub const fn ratio(part: u32, whole: u32) -> Self {
        match (part as u64 * WHOLE as u64 + whole as u64 / 2).checked_div(whole as u64) {
            None => Self(0),
            Some(_) if part >= whole => Self(WHOLE),
            Some(level) => Self(level as u16),
        }
    }

    /// This share of `count`, to the nearest.
    pub(super) fn of(self, count: u32) -> u32 {
        let (level, whole) = (u32::from(self.0), u32::from(WHOLE));
        count / whole * level + (count % whole * level + whole / 2) / whole
    }
}

impl From<f32> for Level {
    fn from(fraction: f32) -> Self {
        Self(((fraction * f32::from(WHOLE) + 0.5) as u16).min(WHOLE))
    }
}

impl From<f64> for Level {
    fn from(fraction: f64) -> Self {
        Self(((fraction * f64::from(WHOLE) + 0.5) as u16).min(WHOLE))
    }
}
