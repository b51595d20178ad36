//! How to power and connect a display.

use crate::emit::markdown::{Document, plain};
use crate::model::{Component, Hardware};

pub fn section(hardware: &Hardware, page: &mut Document) {
    if *hardware == Hardware::default() {
        return;
    }
    page.heading(2, "Connecting it");
    let ratings = hardware.ratings.iter().map(|(name, figure)| (&name[..], figure));
    let rows = [("Interface", &hardware.interface), ("Supply", &hardware.supply)]
        .into_iter()
        .chain(ratings)
        .filter(|row| !row.1.is_empty());
    page.table(&["Item", "Value"], rows.map(|(name, value)| vec![plain(name), plain(value)]));
    page.list(hardware.wiring.iter().map(|note| vec![plain(note)]));
    if !hardware.source.is_empty() {
        page.paragraph([plain(format!("Source: {}", hardware.source))]);
    }
    for connector in &hardware.connectors {
        page.heading(3, &format!("Connector {}", connector.name));
        component(connector, ["Pin", "Function"], page);
    }
    if !hardware.jumpers.is_empty() {
        page.heading(3, "Jumpers and controls");
    }
    for jumper in &hardware.jumpers {
        page.heading(4, &jumper.name);
        component(jumper, ["Position", "Effect"], page);
    }
    if !hardware.unknown.is_empty() {
        page.heading(3, "Not known");
        page.paragraph([plain("The source does not give these. Check them on the board.")]);
        page.list(hardware.unknown.iter().map(|what| vec![plain(what)]));
    }
}

fn component(component: &Component, header: [&str; 2], page: &mut Document) {
    page.paragraph([plain(&component.doc)]);
    let rows = component.entries.iter().map(|(name, text)| vec![plain(name), plain(text)]);
    page.table(&header, rows);
}
