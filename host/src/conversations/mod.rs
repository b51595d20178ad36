//! Conversations: calls, a scripted line, and the writes and results that every driver must give.
//!
//! Each template states what a rule demands. None runs a driver.

mod answers;
mod faults;
mod pacing;
mod reports;
mod samples;
mod script;
mod sessions;

use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::Model;
use serde_json::json;

use script::Script;
pub(crate) use script::message;

/// Fills in a script, or gives `None` if the model has no messages that show the rule.
type Template = fn(&mut Script) -> Option<()>;
type Templates = &'static [(&'static str, Template)];

const TEMPLATES: [Templates; 5] = [
    sessions::TEMPLATES,
    answers::TEMPLATES,
    pacing::TEMPLATES,
    reports::TEMPLATES,
    faults::TEMPLATES,
];

/// The name of every rule that some model's conversations can show.
pub fn rules() -> impl Iterator<Item = &'static str> {
    TEMPLATES.into_iter().flatten().map(|template| template.0)
}

/// What a display at the factory's address answers, if anything.
pub(crate) fn answer<'m>(model: &'m Model, command: &Instance<'m>) -> Option<Vec<u8>> {
    Some(Script::new(model).answer(command)?.bytes)
}

/// The model's file, with a conversation on each line.
pub fn text(model: &Model) -> String {
    let lines = TEMPLATES.into_iter().flatten().filter_map(|(rule, template)| {
        let mut script = Script::new(model);
        template(&mut script)?;
        Some(format!("\n{}", script.finish(rule)))
    });
    format!(
        "{{\n\"format\": 1,\n\"model\": {},\n\"bits_per_byte\": {},\n\"conversations\": [{}\n]\n}}\n",
        json!(model.name),
        script::bits_per_byte(model),
        lines.collect::<Vec<_>>().join(",")
    )
}
