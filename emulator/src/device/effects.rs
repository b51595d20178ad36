//! Carries out a command's effects. Those on cells are in `painting`.

use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::{Action, Model};

use super::arguments::{self, Call};
use super::{Device, GLYPH_SLOTS, check_address};
use crate::fault::Flags;
use crate::{Backlight, FaultKind};

const GLYPH_HEIGHT: usize = 8;
/// Bounds memory where a spec's slots are as wide as a register.
const MOST_STORED: i64 = 1024;

impl Device {
    pub fn execute(&mut self, model: &Model, command: &Instance, flags: &mut Flags) {
        for effect in &command.message.effects {
            if let Err(why) = self.apply(model, &Call { effect, command }, flags) {
                flags.raise(FaultKind::OutOfRange, why);
            }
        }
        self.memory.writes = self.memory.writes.saturating_add(command.message.nonvolatile.into());
    }

    fn apply(&mut self, model: &Model, call: &Call, flags: &mut Flags) -> Result<(), String> {
        let is_kept = call.command.message.nonvolatile;
        let cursor = &mut self.screen.cursor;
        match call.effect.action {
            Action::None | Action::ReportInputs => {}
            Action::Wrap => self.screen.wraps = call.is_on(),
            Action::Autoscroll => self.screen.scrolls = call.is_on(),
            Action::CursorUnderline => cursor.underline = call.is_on(),
            Action::CursorBlink => cursor.blink = call.is_on(),
            Action::CursorOff => (cursor.underline, cursor.blink) = (false, false),
            Action::Display => self.visible = call.is_on(),
            Action::Backlight if call.is_on() => self.backlight = Backlight::On,
            Action::Backlight => self.backlight = Backlight::Off,
            Action::BacklightFlash => self.backlight = Backlight::Flashing,
            Action::Brightness => self.brightness = call.optional("level"),
            Action::Contrast => self.contrast = call.optional("level"),
            Action::ToggleDim => self.dimmed = !self.dimmed,
            Action::DefineGlyph => {
                let (slot, rows) = (glyph_slot(call.number("slot"))?, pixels(call.list("rows")));
                if is_kept {
                    self.memory.glyphs.insert(slot, rows.clone());
                }
                self.glyphs.insert(slot, rows);
            }
            Action::StoreGlyphs => {
                for (slot, rows) in (0..).zip(call.list("rows").chunks(GLYPH_HEIGHT)) {
                    self.memory.stored_glyphs.insert(glyph_slot(slot)?, pixels(rows));
                }
            }
            Action::LoadGlyphs => self.glyphs.extend(self.memory.stored_glyphs.clone()),
            Action::StoreMessage => {
                self.memory.messages.insert(storage(call.number("slot"))?, call.text().into());
            }
            Action::StoreStartupScreen => self.memory.startup_screen = Some(call.text().into()),
            Action::StartupScreen => self.memory.skips_startup_screen = !call.is_on(),
            Action::SavePage => {
                self.rely_on_points(flags);
                self.memory.pages.insert(storage(call.number("page"))?, self.screen.cells.clone());
            }
            Action::SetOutput => {
                let pin = call.number("pin");
                let bit = pin_bit(pin).ok_or(format!("there is no pin {pin}"))?;
                if self.input_pins.is_some_and(|inputs| inputs & bit != 0) {
                    return Err(format!("pin {pin} is an input, so it cannot be switched"));
                }
                self.drive(bit, call.is_on());
            }
            Action::SetOutputs => {
                self.drive(output_pins(model) & !self.input_pins.unwrap_or(0), call.is_on());
            }
            Action::SetInputPins => {
                let inputs = call.number("mask") as u32;
                self.input_pins = Some(inputs);
                self.drive(inputs, false);
            }
            Action::SetAddress => {
                let address = Some(check_address(model, call.number("address"))?);
                self.address_is_new |= self.address != address;
                self.address = address;
                if is_kept {
                    self.memory.address = address;
                }
            }
            Action::SetBaud => {
                let baud = check_baud(model, call.number("baud"))?;
                self.former_baud.get_or_insert(self.baud);
                self.baud = baud;
                if is_kept {
                    self.memory.baud = self.baud;
                }
            }
            Action::SaveSettings => {
                (self.memory.address, self.memory.baud) = (self.address, self.baud);
            }
            Action::StoreSettings => {
                if let Some(address) = call.optional("address") {
                    self.memory.address = Some(check_address(model, address)?);
                }
                if let Some(baud) = call.optional("baud") {
                    self.memory.baud = check_baud(model, baud)?;
                }
            }
            _ if self.screen.cells.is_empty() => {}
            _ => self.paint(model, call, flags)?,
        }
        Ok(())
    }

    fn drive(&mut self, pins: u32, on: bool) {
        self.outputs = if on { self.outputs | pins } else { self.outputs & !pins };
    }
}

pub fn glyph_slot(slot: i64) -> Result<u8, String> {
    let known = u8::try_from(slot).ok().filter(|&slot| usize::from(slot) < GLYPH_SLOTS);
    known.ok_or(format!("there is no glyph {slot}"))
}

fn pixels(rows: &[i64]) -> Vec<u8> {
    rows.iter().map(|&row| row as u8).collect()
}

fn storage(slot: i64) -> Result<i64, String> {
    if (0..MOST_STORED).contains(&slot) {
        return Ok(slot);
    }
    Err(format!("the emulator stores slots and pages 0 to {}, not {slot}", MOST_STORED - 1))
}

fn pin_bit(pin: i64) -> Option<u32> {
    1u32.checked_shl(pin.try_into().ok()?)
}

/// The pins that can be switched singly, or eight if none can.
fn output_pins(model: &Model) -> u32 {
    let ranges: Vec<_> = arguments::ranges(model, Action::SetOutput, "pin").collect();
    let pins = (0..u32::BITS.into()).filter(|&pin| ranges.iter().any(|range| range.contains(pin)));
    pins.filter_map(pin_bit).reduce(|all, pin| all | pin).unwrap_or(0xFF)
}

fn check_baud(model: &Model, baud: i64) -> Result<u32, String> {
    let known = model.line.bauds.iter().find(|&&known| i64::from(known) == baud);
    known.copied().ok_or(format!("the line does not run at {baud} baud"))
}
