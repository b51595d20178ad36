//! What a display does between getting power and taking commands.

use super::{Evidence, Model};

#[derive(Clone, Debug)]
pub struct PowerUp {
    pub doc: String,
    /// How long it ignores the line. 0 if that is not known.
    pub time_us: u32,
    /// The rows shown during that time, with placeholders for [`Settings::fill`].
    pub meanwhile: Vec<String>,
    /// The rows of the factory's startup screen.
    pub startup_screen: Vec<String>,
    /// The stored page that shows afterwards.
    pub page: Option<i64>,
    pub evidence: Evidence,
}

impl Model {
    /// How long the display ignores the line after it gets power, or 0 if that is not known.
    pub fn power_up_us(&self) -> u32 {
        self.power_up.as_ref().map_or(0, |power_up| power_up.time_us)
    }
}

/// What a display may show of itself while it powers up.
pub struct Settings<'a> {
    pub address: Option<i64>,
    pub baud: u32,
    pub format: &'a str,
}

impl Settings<'_> {
    /// `row` with each placeholder replaced, or the first one that means nothing.
    pub fn fill<'r>(&self, row: &'r str) -> Result<String, &'r str> {
        let (mut filled, mut rest) = (String::new(), row);
        while let Some(start) = rest.find('{') {
            filled += &rest[..start];
            rest = &rest[start..];
            let (placeholder, after) = match rest.starts_with("{{") {
                true => rest.split_at(2),
                false => rest.split_at(rest.find('}').ok_or(rest)? + 1),
            };
            filled += &self.spell(placeholder).ok_or(placeholder)?;
            rest = after;
        }
        Ok(filled + rest)
    }

    fn spell(&self, placeholder: &str) -> Option<String> {
        let inside = placeholder.strip_prefix('{')?.trim_end_matches('}');
        let (name, padding) = inside.split_once(':').unwrap_or((inside, "0"));
        let value = match name {
            "{" => name.into(),
            "address" => self.address?.to_string(),
            "baud" => self.baud.to_string(),
            "kbaud" => (f64::from(self.baud) / 1000.0).to_string(),
            "format" => self.format.into(),
            _ => return None,
        };
        let width = usize::from(padding.parse::<u8>().ok()?);
        Some(match padding.starts_with('0') {
            true => format!("{value:0>width$}"),
            false => format!("{value:>width$}"),
        })
    }
}
