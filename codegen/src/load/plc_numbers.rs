//! Refuses a Modbus block's `address` that is surely its PLC number.

use super::tree::{Content, Node};
use crate::diagnostic::Report;
use crate::model::Table;

/// Checks the blocks under `key` of the `modbus` map.
pub fn check(key: &str, blocks: &mut Node, report: &mut Report) {
    let Some(table) = Table::ALL.into_iter().find(|table| table.key() == key) else { return };
    let Content::Map(blocks) = &mut blocks.content else { return };
    for (_, block) in blocks {
        // Beside a number, the two are held to each other.
        let is_numbered = block.get("number").is_some_and(Node::is_scalar);
        if let (Content::Map(entries), false) = (&mut block.content, is_numbered)
            && let Some((_, address)) = entries.iter_mut().find(|entry| entry.0.text() == "address")
        {
            check_address(address, table, report);
        }
    }
}

fn check_address(address: &mut Node, table: Table, report: &mut Report) {
    let text = address.text();
    // Coils count from 1, so only the zeros of 00001 tell their numbers from addresses.
    let is_spelled_so = text.len() >= 5 && (table != Table::Coils || text.starts_with('0'));
    let Some(number) = text.parse::<u32>().ok().filter(|_| is_spelled_so) else { return };
    let Some(start) = table.address(number) else { return };
    let in_hex = match number {
        ..=0xFFFF => {
            format!("; if the wire address really is {number}, write it in hex: {number:#06X}")
        }
        _ => String::new(),
    };
    report.add(
        address.span,
        format!("{text} looks like a PLC number, not a wire address"),
        format!("write `number: {number}`, which is wire address {start}{in_hex}"),
    );
    address.content = Content::Broken;
}
