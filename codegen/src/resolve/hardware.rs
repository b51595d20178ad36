//! The `hardware` section.

use crate::diagnostic::Report;
use crate::load::tree::Node;
use crate::model::{Component, Hardware};
use crate::words::one_line;

pub fn hardware(node: &Node, report: &mut Report) -> Hardware {
    let mut texts =
        |key| node.list(key).iter().map(|item| text(item, report)).collect::<Vec<String>>();
    Hardware {
        interface: texts("interface").concat(),
        supply: texts("supply").concat(),
        wiring: texts("wiring"),
        unknown: texts("unknown"),
        source: node.string("source"),
        ratings: pairs(node.section("ratings"), report),
        connectors: components(node.section("connectors"), "pins", report),
        jumpers: components(node.section("jumpers"), "positions", report),
    }
}

fn text(node: &Node, report: &mut Report) -> String {
    let text = one_line(node.text());
    if text.is_empty() && node.is_sound() {
        report.add(node.span, "this text is empty", "fill it in, or remove it");
    }
    text
}

fn pairs(entries: &[(Node, Node)], report: &mut Report) -> Vec<(String, String)> {
    entries.iter().map(|(name, value)| (text(name, report), text(value, report))).collect()
}

/// Connectors or jumpers, which list their pins or positions under `key`.
fn components(section: &[(Node, Node)], key: &str, report: &mut Report) -> Vec<Component> {
    let component = |(name, node): &(Node, Node)| {
        let component = Component {
            name: text(name, report),
            doc: node.string("doc"),
            entries: pairs(node.section(key), report),
        };
        if component.doc.is_empty() && component.entries.is_empty() && node.is_sound() {
            let message = format!("nothing is said about `{}`", component.name);
            report.add(name.span, message, format!("give it `doc` or `{key}`, or remove it"));
        }
        component
    };
    section.iter().map(component).collect()
}
