//! An Arduino sketch that greets a display with the model's own commands.

use minijinja::{Value as Context, context};

use super::charset::utf8;
use super::code::Code;
use super::names::Names;
use super::{numbers, render};
use crate::Error;
use crate::interpret::{Instance, sample};
use crate::model::{Action, Kind, Message, Model, Role, Side, Value};
use crate::words::one_line;

const GREETINGS: [&str; 5] = ["Hello", "HELLO", "HELP", "1234", "1"];

pub fn file(names: &Names) -> Result<String, Error> {
    let model = names.model;
    let (mut lists, mut steps) = (Vec::new(), Vec::new());
    for instance in script(model) {
        steps.push(step(names, &instance, &mut lists));
    }
    let with_role = |role| {
        model.replies.iter().filter(move |reply| reply.role == role).map(|reply| names.id(reply))
    };
    let accepted: Vec<String> =
        with_role(Role::Error).map(|id| format!("reply.id != {id}")).collect();
    let api =
        |side| Context::from_iter(names.side(side).api.iter().map(|(key, name)| (*key, name)));
    let context = context! {
        header => names.file_stem() + ".h",
        command => api(Side::Host),
        reply => (!model.replies.is_empty()).then(|| api(Side::Device)),
        reports => with_role(Role::Report).collect::<Vec<_>>(),
        is_accepted => if accepted.is_empty() { "true".into() } else { accepted.join(" && ") },
        baud => names.api["BAUD"],
        format => model.line.format,
        timeout => names.api["REPLY_TIMEOUT_US"],
        is_answered => names.api["is_answered"],
        delay_us => names.api["delay_us"],
        silence_us => model.modbus.as_ref().map(|_| &names.api["silence_us"]),
        lists,
        steps,
    };
    let mut code = Code::default();
    code.doc([
        &one_line(&model.title),
        "Sends a few commands over Serial, to a display with the factory's settings, and lights \
        the board's LED if all went well. A half-duplex line needs an adapter that switches direction.",
    ]);
    code.gap();
    code.verbatim(&render(include_str!("../../../support/c/templates/sketch.ino.jinja"), context)?);
    Ok(code.finish())
}

/// Clears the screen and writes on it, or failing that sends something that does no lasting harm.
fn script(model: &Model) -> Vec<Instance<'_>> {
    let harmless = model.commands.iter().filter(|command| {
        let policy = model.policy(command);
        let is_lasting = command.nonvolatile || policy.changes_baud || policy.new_address.is_some();
        !(is_lasting || policy.is_session_command || command.fallback)
    });
    let doing = |action| {
        harmless.clone().find(|command| command.effects.iter().any(|each| each.action == action))
    };
    let writing = doing(Action::WriteText).or_else(|| doing(Action::ShowNumber));
    let mut commands = Vec::from_iter(doing(Action::Clear).into_iter().chain(writing));
    if commands.is_empty() {
        commands.extend(harmless.clone().next());
    }
    if let Some(session) = model.session {
        commands.insert(0, &model.commands[session.open]);
        commands.push(&model.commands[session.close]);
    }
    commands.into_iter().filter_map(|command| filled(model, command)).collect()
}

/// The command with its lowest values, the factory's address, and a greeting where one fits.
fn filled<'m>(model: &Model, command: &'m Message) -> Option<Instance<'m>> {
    let mut instance = sample::bounds(model, command).into_iter().next()?;
    for (index, field) in command.fields.iter().enumerate() {
        let wishes = match &model.address {
            Some(address) if address.ty.name == field.ty.name => {
                vec![Value::Number(address.default)]
            }
            _ => GREETINGS.map(|greeting| Value::Text(greeting.into())).into(),
        };
        let mut candidates = wishes.into_iter().map(|wish| {
            let mut changed = instance.clone();
            changed.values[index] = wish;
            changed
        });
        instance = candidates.find(|each| each.encode(model).is_ok()).unwrap_or(instance.clone());
    }
    Some(instance)
}

/// The arguments of `sendFrame`. Adds a definition to `lists` for each list among them.
fn step(names: &Names, instance: &Instance, lists: &mut Vec<String>) -> String {
    let (command, address) = (instance.message, &names.api["DEFAULT_ADDRESS"]);
    let mut arguments = vec!["frame, sizeof frame".to_owned()];
    arguments.extend(command.is_addressed().then(|| address.clone()));
    for (field, value) in command.fields.iter().zip(&instance.values) {
        let is_default_address = |number| {
            let mut known = names.model.address.iter();
            known.any(|known| (&known.ty.name, known.default) == (&field.ty.name, number))
        };
        arguments.push(match (value, &field.ty.kind) {
            (&Value::Number(number), Kind::Int(_)) if is_default_address(number) => address.clone(),
            (&Value::Number(number), _) => numbers::value(names, &field.ty, number),
            (Value::Text(text), _) => string(text),
            (Value::List(items), _) if items.is_empty() => "NULL, 0".into(),
            (Value::List(items), _) => {
                let (ty, name) =
                    (numbers::scalar_type(names, &field.ty), format!("list{}", lists.len() + 1));
                let spelled: Vec<String> = items.iter().map(i64::to_string).collect();
                lists.push(format!("static const {ty} {name}[] = {{{}}};", spelled.join(", ")));
                format!("{name}, {}", items.len())
            }
        });
    }
    format!("{}, {}({})", names.id(command), names.encoder(command), arguments.join(", "))
}

/// A string literal with nothing in it that a compiler or the wrapping of lines could misread.
fn string(text: &str) -> String {
    let escaped = text.chars().flat_map(utf8).map(|byte| match byte {
        b' ' => " ".into(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
