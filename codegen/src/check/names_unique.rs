//! Names stay apart in every language's case convention.

use std::collections::HashMap;

use crate::diagnostic::{Report, Span};
use crate::model::{Kind, Model};
use crate::names::{self, pascal};

pub fn check(model: &Model, report: &mut Report) {
    let reserved = [
        names::RESERVED_MODULES,
        names::RUST_KEYWORDS,
        names::PYTHON_KEYWORDS,
        names::JAVASCRIPT_KEYWORDS,
    ];
    if reserved.iter().any(|words| names::escaped(&model.name, words) != model.name) {
        report.add(
            model.span,
            format!("a module cannot be called `{}`", model.name),
            format!("choose another name, such as `{}_lcd`", model.name),
        );
    }
    for messages in [&model.commands, &model.replies] {
        apart("messages", messages.iter().map(|message| (&message.name, message.span)), report);
    }
    for message in model.all_messages() {
        apart("fields", message.fields.iter().map(|field| (&field.name, field.span)), report);
    }
    apart("field types", model.types.iter().map(|ty| (&ty.name, ty.span)), report);
    apart(
        "character sets",
        model.charsets.iter().map(|charset| (&charset.name, model.span)),
        report,
    );
    apart(
        "blocks",
        model
            .modbus
            .iter()
            .flat_map(|modbus| &modbus.blocks)
            .map(|block| (&block.name, block.span)),
        report,
    );
    for ty in &model.types {
        if let Kind::Enum(variants) = &ty.kind {
            apart("values", variants.iter().map(|name| (name, ty.span)), report);
        }
        if let Some(int) = ty.kind.numbers() {
            apart("flags", int.flags.iter().map(|flag| (&flag.0, ty.span)), report);
        }
    }
}

fn apart<'a>(what: &str, names: impl Iterator<Item = (&'a String, Span)>, report: &mut Report) {
    let mut seen = HashMap::new();
    for (name, span) in names {
        // Names that are equal in snake case are equal in Pascal case too.
        if let Some(first) = seen.insert(pascal(name), span) {
            report.add(
                span,
                format!("two {what} would both be `{}` in generated code", pascal(name)),
                "rename one of them",
            );
            if first != span {
                report.relate(first, "the other one");
            }
        }
    }
}
