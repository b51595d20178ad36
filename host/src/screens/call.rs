//! One call of a sequence: how it is written down, and what it does.

use lcdwire::{Align, Bus, Cursor, Error, Glyph};
use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::{self, Model};
use serde_json::{Value, json};

use crate::drive::Driver;
use crate::paint::RichScreen;

#[derive(Clone)]
pub enum Call {
    Clear,
    At(u8, u8),
    Print(String),
    Glyph(u8),
    DefineGlyph(u8, [u8; 8]),
    Draw([u8; 8], char),
    /// An index into `Icon::ALL`.
    Icon(usize),
    Bar(f64, u8),
    VerticalBar(f64, u8),
    BigDigits(String, u8),
    Field(String, u8, Align),
    Paragraph(String, u8, u8, Align),
    Marquee(String, u8, u32),
    Number(f64, u8, u8),
    Backlight(bool),
    Brightness(f64),
    Cursor(Cursor),
    Invalidate,
    Flush,
    /// A command, by its index, sent past the screen.
    Send(usize, Vec<model::Value>),
}

fn name(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

fn instance<'m>(model: &'m Model, index: usize, values: &[model::Value]) -> Instance<'m> {
    Instance { message: &model.commands[index], values: values.to_vec(), address: None }
}

impl Call {
    pub fn json(&self, model: &Model) -> Value {
        let call = match self {
            Self::Clear => json!(["clear"]),
            Self::At(row, column) => json!(["at", row, column]),
            Self::Print(text) => json!(["print", text]),
            Self::Glyph(slot) => json!(["glyph", slot]),
            Self::DefineGlyph(slot, rows) => json!(["define_glyph", slot, rows]),
            Self::Draw(rows, stand_in) => json!(["draw", rows, stand_in]),
            Self::Icon(index) => json!(["icon", lcdwire::Icon::ALL[*index].0]),
            Self::Bar(level, width) => json!(["bar", level, width]),
            Self::VerticalBar(level, height) => json!(["vertical_bar", level, height]),
            Self::BigDigits(text, height) => json!(["big_digits", text, height]),
            Self::Field(text, width, align) => json!(["field", text, width, name(align)]),
            Self::Paragraph(text, width, height, align) => {
                json!(["paragraph", text, width, height, name(align)])
            }
            Self::Marquee(text, width, step) => json!(["marquee", text, width, step]),
            Self::Number(value, decimals, width) => json!(["number", value, decimals, width]),
            Self::Backlight(on) => json!(["backlight", on]),
            Self::Brightness(level) => json!(["brightness", level]),
            Self::Cursor(style) => json!(["cursor", name(style)]),
            Self::Invalidate => json!(["invalidate"]),
            Self::Flush => json!(["flush"]),
            Self::Send(index, values) => {
                json!(["send", crate::conversations::message(&instance(model, *index, values))])
            }
        };
        json!({ "call": call })
    }

    pub fn apply<B: Bus>(
        &self,
        model: &'static Model,
        screen: &mut RichScreen,
        driver: &mut Driver<B>,
    ) -> Result<(), Error<B::Error>> {
        match *self {
            Self::Clear => screen.clear(),
            Self::At(row, column) => _ = screen.at(row, column)?,
            Self::Print(ref text) => _ = screen.print(text)?,
            Self::Glyph(slot) => _ = screen.glyph(slot)?,
            Self::DefineGlyph(slot, rows) => _ = screen.define_glyph(slot, Glyph::new(rows)?)?,
            Self::Draw(rows, stand_in) => _ = screen.draw(Glyph::new(rows)?, stand_in)?,
            Self::Icon(index) => _ = screen.icon(lcdwire::Icon::ALL[index].1)?,
            Self::Bar(level, width) => _ = screen.bar(level, width)?,
            Self::VerticalBar(level, height) => _ = screen.vertical_bar(level, height)?,
            Self::BigDigits(ref text, height) => _ = screen.big_digits(text, height)?,
            Self::Field(ref text, width, align) => _ = screen.field(text, width, align)?,
            Self::Paragraph(ref text, width, height, align) => {
                _ = screen.paragraph(text, width, height, align)?;
            }
            Self::Marquee(ref text, width, step) => _ = screen.marquee(text, width, step)?,
            Self::Number(value, decimals, width) => _ = screen.number(value, decimals, width)?,
            Self::Backlight(on) => _ = screen.backlight(on),
            Self::Brightness(level) => _ = screen.brightness(level),
            Self::Cursor(style) => _ = screen.cursor(style),
            Self::Invalidate => screen.invalidate(),
            Self::Flush => screen.flush(driver)?,
            Self::Send(index, ref values) => _ = driver.send(&instance(model, index, values))?,
        }
        Ok(())
    }
}
