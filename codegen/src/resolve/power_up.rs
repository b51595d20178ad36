//! The `power_up` section.

use super::{evidence, forbid, is_own};
use crate::diagnostic::Report;
use crate::load::tree::Node;
use crate::model::{Action, Argument, Model, PowerUp, Settings};

pub fn power_up(node: &Node, model: &Model, report: &mut Report) -> PowerUp {
    let rows = |key| node.list(key).iter().map(|row| row.text().to_owned()).collect();
    let power_up = PowerUp {
        doc: node.string("doc"),
        time_us: node.get("time").and_then(Node::micros).unwrap_or(0),
        meanwhile: rows("meanwhile"),
        startup_screen: rows("startup_screen"),
        page: node.int_at("page"),
        evidence: evidence(node),
    };
    // A model may change the screen or the commands of one that it extends, and say nothing of
    // power-up. So only what it states itself has to fit.
    let own = |key| node.get(key).filter(|value| value.is_sound() && is_own(value.span));
    if let Some(rows) = own("meanwhile") {
        if node.get("time").is_none() {
            forbid(node, &["meanwhile"], "without a `time`", report);
        }
        // The highest address and rate take the most room.
        let addresses = model.address.as_ref().and_then(|address| address.ty.kind.numbers());
        let settings = Settings {
            address: addresses.map(|all| all.max()),
            baud: model.line.bauds.last().copied().unwrap_or(model.line.baud),
            format: &model.line.format,
        };
        check_rows(rows, Some(&settings), model, report);
    }
    if let Some(rows) = own("startup_screen") {
        check_rows(rows, None, model, report);
    }
    if let Some((node, page)) = own("page").zip(power_up.page) {
        if !power_up.startup_screen.is_empty() {
            let message = "a page and a startup screen cannot both show after power-up";
            report.add(node.span, message, "remove `page` or `startup_screen`");
        } else if !saves_page(model, page) {
            let hint = "give a command the effect `save_page`, with a range that holds it";
            report.add(node.span, format!("no command saves page {page}"), hint);
        }
    }
    power_up
}

fn check_rows(rows: &Node, settings: Option<&Settings>, model: &Model, report: &mut Report) {
    let Some(display) = &model.display else {
        return report.add(rows.span, "there is no screen to show this on", "add `display`");
    };
    if let Some(extra) = rows.items().get(display.rows) {
        let message = format!("this is below the last row; the display has {}", display.rows);
        report.add(extra.span, message, "remove it");
    }
    for row in rows.items() {
        match settings.map_or(Ok(row.text().into()), |settings| settings.fill(row.text())) {
            Err(placeholder) => report.add(
                row.span,
                format!("`{placeholder}` is none of this display's settings"),
                "use {address}, {baud}, {kbaud} or {format}, and {{ for a brace",
            ),
            Ok(text) if text.chars().any(char::is_control) => report.add(
                row.span,
                "this row has a control character",
                "give each row as one item of a list",
            ),
            Ok(text) if text.chars().count() > display.columns => report.add(
                row.span,
                format!("{text:?} is longer than the display's {} columns", display.columns),
                "shorten it",
            ),
            Ok(_) => {}
        }
    }
}

fn saves_page(model: &Model, page: i64) -> bool {
    model.commands.iter().any(|command| {
        let mut saves = command.effects.iter().filter(|it| it.action == Action::SavePage);
        saves.any(|effect| match effect.argument("page") {
            Some(Argument::Field(field)) => command.fields[*field].ty.kind.allows(page),
            Some(Argument::Constant(value)) => value.number() == Some(page),
            None => false,
        })
    })
}
