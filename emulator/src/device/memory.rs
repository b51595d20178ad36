//! What outlasts a power cycle. Its fields are format 1 of the state file.

use std::collections::BTreeMap;

use lcdwire_codegen::model::Model;
use serde::{Deserialize, Serialize};

use super::check_address;
use super::effects::glyph_slot;
use super::screen::{Cell, size};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Memory {
    /// The address that the display had when it was first emulated, which tells it from others.
    pub first_address: Option<u32>,
    pub address: Option<u32>,
    pub baud: u32,
    pub writes: u64,
    /// The glyphs that `load_glyphs` finds.
    pub stored_glyphs: BTreeMap<u8, Vec<u8>>,
    /// The glyphs that show from power-up.
    pub glyphs: BTreeMap<u8, Vec<u8>>,
    pub messages: BTreeMap<i64, String>,
    /// Each page's cells, row after row.
    pub pages: BTreeMap<i64, Vec<Cell>>,
    pub startup_screen: Option<String>,
    pub skips_startup_screen: bool,
}

impl Memory {
    pub fn from_factory(model: &Model, address: Option<u32>) -> Self {
        Self { first_address: address, address, baud: model.line.baud, ..Self::default() }
    }

    /// Refuses what no display of this model could have stored.
    pub fn check(&self, model: &Model) -> Result<(), String> {
        for address in [self.first_address, self.address] {
            match address {
                Some(address) => check_address(model, address.into()).map(drop)?,
                None if model.address.is_some() => return Err("a display has no address".into()),
                None => {}
            }
        }
        if !model.line.bauds.contains(&self.baud) {
            return Err(format!("{} does not run at {} baud", model.name, self.baud));
        }
        for &slot in self.glyphs.keys().chain(self.stored_glyphs.keys()) {
            glyph_slot(slot.into())?;
        }
        let (rows, columns) = size(model);
        match self.pages.iter().find(|page| page.1.len() != rows * columns) {
            Some((page, _)) => Err(format!("page {page} does not have {} cells", rows * columns)),
            None => Ok(()),
        }
    }
}
