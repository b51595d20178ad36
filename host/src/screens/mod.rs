//! Screen sequences: calls on a rich screen, and the bytes that Rust's sends for them.

mod call;
mod line;
mod sequences;

use lcdwire::{Error, FieldError, Link, Problem};
use lcdwire_codegen::model::Model;
use serde_json::{Value, json};

use crate::drive::{self, Driver, Interpreted};
use crate::paint;
use call::Call;
use line::AnsweringLine;

/// A new screen and driver, and what is done with them.
struct Sequence {
    about: &'static str,
    is_forgiving: bool,
    store_glyphs: u16,
    calls: Vec<Call>,
}

/// The model's file, with a step on each line, if it has a screen. `rounds` scales the random part.
pub fn text(model: &Model, rounds: usize) -> Option<String> {
    let painting = model.painting().ok()?;
    let kept = Interpreted::keep(model.clone());
    let sequences = sequences::all(&painting, rounds);
    let played: Vec<String> = sequences.iter().filter_map(|it| play(kept, it)).collect();
    Some(format!(
        "{{\n\"format\": 1,\n\"model\": {},\n\"sequences\": [{}\n]\n}}\n",
        json!(model.name),
        played.join(",")
    ))
}

/// `None` if the model's answers cannot be made up.
fn play(model: Interpreted, sequence: &Sequence) -> Option<String> {
    let screen = paint::screen(model).ok()?.rich().store_glyphs(sequence.store_glyphs);
    let mut screen = if sequence.is_forgiving { screen.forgiving() } else { screen };
    let line = AnsweringLine::new(model.0);
    let link = Link::over(&line, drive::line(model.0.line.baud, &model.0.line.format));
    let address = model.0.address.as_ref().map_or(0, |address| address.default as u32);
    let (mut driver, mut steps) = (Driver::with(model, link, address), Vec::new());
    for call in &sequence.calls {
        let mut step = call.json(model.0);
        match call.apply(model.0, &mut screen, &mut driver) {
            Ok(()) => {}
            Err(Error::Value(error)) => step["refused"] = refusal(error),
            Err(_) => return None,
        }
        if matches!(call, Call::Flush | Call::Send(..)) {
            step["writes"] = line.take_writes();
        }
        steps.push(format!("\n{step}"));
    }
    Some(format!(
        "\n{{\"about\":{},\"forgiving\":{},\"store_glyphs\":{},\"steps\":[{}]}}",
        json!(sequence.about),
        sequence.is_forgiving,
        sequence.store_glyphs,
        steps.join(",")
    ))
}

fn refusal(error: FieldError) -> Value {
    match error.problem() {
        Problem::Unshowable(character) | Problem::NoSlot(character) => {
            json!({ "field": error.field(), "character": character })
        }
        _ => json!({ "field": error.field() }),
    }
}
