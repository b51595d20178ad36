//! What a display shows during its power-up and after it.

use lcdwire_codegen::model::{Model, Settings};

use super::Device;
use super::screen::Screen;

impl Device {
    /// Shows what the model does while it powers up.
    pub fn show_settings(&mut self, model: &Model) {
        let address = self.address.map(i64::from);
        let settings = Settings { address, baud: self.baud, format: &model.line.format };
        let rows = model.power_up.iter().flat_map(|power_up| &power_up.meanwhile);
        let rows: Vec<_> = rows.map(|row| settings.fill(row).unwrap_or_default()).collect();
        self.show_only(model, &self.end_to_end(&rows));
    }

    pub fn finish_power_up(&mut self, model: &Model) {
        let text = self.startup_screen(model).filter(|_| !self.memory.skips_startup_screen);
        self.show_only(model, &text.unwrap_or_default());
        self.show_power_up_page(model);
    }

    /// Shows what commands have stored for power-up, and nothing of the factory's.
    pub(super) fn show_stored_screen(&mut self, model: &Model) {
        let text = self.memory.startup_screen.clone().filter(|_| !self.memory.skips_startup_screen);
        self.show_only(model, &text.unwrap_or_default());
        self.show_power_up_page(model);
    }

    /// The stored startup screen, or else the factory's, row after row.
    pub(super) fn startup_screen(&self, model: &Model) -> Option<String> {
        let factory = model.power_up.as_ref().map(|power_up| &power_up.startup_screen);
        let factory = factory.filter(|rows| !rows.is_empty()).map(|rows| self.end_to_end(rows));
        self.memory.startup_screen.clone().or(factory)
    }

    fn show_power_up_page(&mut self, model: &Model) {
        let page = model.power_up.as_ref().and_then(|power_up| power_up.page);
        if let Some(cells) = page.and_then(|page| self.memory.pages.get(&page)) {
            self.screen.cells.clone_from(cells);
        }
    }

    fn show_only(&mut self, model: &Model, text: &str) {
        self.screen = Screen::new(model);
        for (index, character) in (0..self.screen.cells.len()).zip(text.chars()) {
            self.screen.put(index, character);
        }
    }

    /// Rows that come from a larger model, which this one extends, are cut to fit.
    fn end_to_end(&self, rows: &[String]) -> String {
        let Screen { row_count, columns, .. } = self.screen;
        rows.iter().take(row_count).map(|row| format!("{row:columns$.columns$}")).collect()
    }
}
