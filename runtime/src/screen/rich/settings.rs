//! The backlight, its brightness and the cursor.

use super::controls::{Control, Controls, Setting};
use super::{Level, Rich};
use crate::screen::canvas::Paint;
use crate::screen::{Position, Screen};

/// How the cursor looks. A model with only one visible style uses it for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Cursor {
    /// It is hidden.
    Off,
    /// A line under the cell.
    Underline,
    /// A blinking block.
    Blink,
}

/// What the user has set, and how much of it the display has been told.
#[derive(Default)]
pub struct Settings {
    backlight: Tracked,
    brightness: Tracked,
    cursor: Tracked,
    level: Level,
    /// Where a visible cursor belongs.
    pub cursor_at: Option<Position>,
}

#[derive(Default)]
struct Tracked {
    wanted: Option<Setting>,
    /// How many of its commands have been sent.
    sent: u8,
}

impl Tracked {
    fn set(&mut self, setting: Setting) -> bool {
        let is_new = self.wanted.replace(setting) != Some(setting);
        if is_new {
            self.sent = 0;
        }
        is_new
    }

    fn is_due(&self, controls: Controls) -> bool {
        let commands = self.wanted.and_then(|setting| controls.commands.get(setting as usize));
        commands.is_some_and(|&commands| self.sent < commands)
    }
}

impl Settings {
    pub fn forget(&mut self) {
        (self.backlight.sent, self.brightness.sent, self.cursor.sent) = (0, 0, 0);
    }

    pub fn is_due(&mut self, controls: Controls) -> bool {
        self.due(controls).is_some()
    }

    pub fn next(&mut self, controls: Controls) -> Option<Control<'static>> {
        let (least, step, steps) = controls.brightness;
        let level = least + step * i64::from(self.level.of(steps));
        let due = self.due(controls)?;
        due.sent += 1;
        Some(Control::Set { setting: due.wanted?, step: due.sent - 1, level })
    }

    fn due(&mut self, controls: Controls) -> Option<&mut Tracked> {
        // On some models a brightness would light a backlight that was switched off.
        let is_lit = self.backlight.wanted != Some(Setting::BacklightOff)
            || controls.commands[Setting::BacklightOff as usize] == 0;
        let brightness = is_lit.then_some(&mut self.brightness);
        let all = [Some(&mut self.backlight), brightness, Some(&mut self.cursor)];
        all.into_iter().flatten().find(|tracked| tracked.is_due(controls))
    }
}

/// The next flush sends a setting, and each repaint sends it again. A model that lacks it ignores it.
impl<M: Paint> Rich<Screen<M>> {
    /// Switches the backlight.
    pub fn backlight(&mut self, on: bool) -> &mut Self {
        let setting = if on { Setting::BacklightOn } else { Setting::BacklightOff };
        if self.settings.backlight.set(setting) {
            self.settings.brightness.sent = 0;
        }
        self
    }

    /// Sets the brightness, from the model's least to its most.
    pub fn brightness(&mut self, level: impl Into<Level>) -> &mut Self {
        let (level, steps) = (level.into(), self.screen.painter.controls().brightness.2);
        self.settings.brightness.set(Setting::Brightness);
        if core::mem::replace(&mut self.settings.level, level).of(steps) != level.of(steps) {
            self.settings.brightness.sent = 0;
        }
        self
    }

    /// Shows the cursor where the next character would go now, or hides it.
    pub fn cursor(&mut self, style: Cursor) -> &mut Self {
        let (canvas, (row, column)) = (self.screen.painter.canvas(), self.screen.wanted.position);
        let setting = match style {
            Cursor::Off => Setting::CursorOff,
            Cursor::Underline => Setting::CursorUnderline,
            Cursor::Blink => Setting::CursorBlink,
        };
        let is_visible = style != Cursor::Off
            && self.screen.painter.controls().commands[Setting::CursorBlink as usize] > 0;
        self.settings.cursor.set(setting);
        self.settings.cursor_at = (is_visible && canvas.move_cursor.is_some()).then(|| Position {
            row: row.min(canvas.rows.saturating_sub(1)) as u8,
            column: column.min(canvas.columns.saturating_sub(1)) as u8,
        });
        self
    }
}
