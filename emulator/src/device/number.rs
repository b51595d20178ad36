//! Numbers in a row's data field.

use lcdwire_codegen::model::{Action, Model};

use super::screen::Screen;
use super::{arguments, segments};
use crate::FaultKind;
use crate::fault::Flags;

#[derive(Clone, Copy)]
pub struct DataField {
    pub column: usize,
    /// Places for digits and the sign.
    pub width: usize,
    pub decimals: usize,
}

impl DataField {
    /// All the digits of a seven-segment row. Otherwise the end of the row, with room for any number.
    pub fn default_for(model: &Model, screen: &Screen) -> Self {
        let ends = arguments::ranges(model, Action::ShowNumber, "value")
            .flat_map(|range| [range.min(), range.max()]);
        let longest = ends.map(|end| end.to_string().len()).max().unwrap_or(1);
        let width = if screen.has_segments { screen.columns } else { longest.min(screen.columns) };
        Self { column: screen.columns - width, width, decimals: 0 }
    }

    fn point_takes_a_cell(&self, screen: &Screen) -> bool {
        self.decimals > 0 && !screen.has_segments
    }

    pub fn check(&self, row: usize, screen: &Screen) -> Result<(), String> {
        let cells = self.width.saturating_add(self.point_takes_a_cell(screen).into());
        if row >= screen.row_count {
            Err(format!("the screen has no row {row}"))
        } else if self.decimals >= self.width {
            Err("a data field needs a digit before its decimals; make it wider".into())
        } else if self.column.saturating_add(cells) > screen.columns {
            let (column, columns) = (self.column, screen.columns);
            Err(format!("{cells} cells from column {column} on do not fit a row of {columns}"))
        } else {
            Ok(())
        }
    }

    /// A number that is too long loses its leading digits.
    pub fn show(&self, value: i64, row_start: usize, screen: &mut Screen, flags: &mut Flags) {
        let sign = if value < 0 { "-" } else { "" };
        let (all, room) = (value.unsigned_abs().to_string(), self.width - sign.len());
        if value < 0 && all.len() > room {
            let message = format!("how {value} shows in {} places is not documented", self.width);
            flags.raise(FaultKind::Undocumented, message);
        }
        let kept = all[all.len().saturating_sub(room)..].trim_start_matches('0');
        let least = (self.decimals + 1).min(room);
        let mut text = format!("{:>1$}", format!("{sign}{kept:0>least$}"), self.width);
        if self.point_takes_a_cell(screen) {
            text.insert(self.width - self.decimals, '.');
        }
        let start = row_start + self.column;
        (start..).zip(text.chars()).for_each(|(index, character)| screen.put(index, character));
        if self.decimals > 0 && screen.has_segments {
            screen.cells[start + self.width - self.decimals - 1].segments |= segments::POINT;
            screen.points_in_doubt = false;
        }
    }
}
