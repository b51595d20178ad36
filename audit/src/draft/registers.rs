//! Drafts of a Modbus map's blocks and functions.

use lcdwire_codegen::model::{Model, Table};

use super::naming::Names;
use super::{Entry, Manual, evidence};
use crate::manual::{Gap, Missing, Token};

struct Block {
    table: Option<Table>,
    first: u32,
    last: u32,
    lines: Vec<usize>,
}

pub fn entries(model: &Model, gaps: &[&Gap], manual: Manual, names: &mut Names) -> Vec<Entry> {
    let (mut entries, mut blocks) = (Vec::new(), Vec::<Block>::new());
    for gap in gaps {
        let (table, first, last) = match &gap.missing {
            &Missing::Registers(table, first, last) => (table, first, last),
            &Missing::Function(code) => {
                entries.push(Entry { functions: vec![code], ..Entry::default() });
                continue;
            }
            Missing::Message(tokens) => match accessed(tokens) {
                Some((table, address)) => (Some(table), address, address),
                None => continue,
            },
            Missing::Other => continue,
        };
        let overlaps = |block: &&mut Block| {
            (table.is_none() || block.table.is_none() || block.table == table)
                && first <= block.last
                && block.first <= last
        };
        match blocks.iter_mut().find(overlaps) {
            Some(block) => {
                (block.first, block.last) = (block.first.min(first), block.last.max(last));
                block.table = block.table.or(table);
                block.lines.push(gap.line);
                block.lines.dedup();
            }
            None => blocks.push(Block { table, first, last, lines: vec![gap.line] }),
        }
    }
    entries.extend(blocks.iter().map(|block| entry(model, block, manual, names)));
    entries
}

/// What a whole frame in the manual reads or writes first.
fn accessed(tokens: &[Token]) -> Option<(Table, u32)> {
    let &[_, Token::Byte(function), Token::Byte(high), Token::Byte(low), ..] = tokens else {
        return None;
    };
    let table = Table::ALL.into_iter().find(|table| {
        let writes = table.write_functions().is_some_and(|it| [it.0, it.1].contains(&function));
        writes || table.read_function() == function
    })?;
    Some((table, u16::from_be_bytes([high, low]).into()))
}

fn entry(model: &Model, block: &Block, manual: Manual, names: &mut Names) -> Entry {
    let (table, count) =
        (block.table.unwrap_or(Table::HoldingRegisters), block.last - block.first + 1);
    let name = names.near(&block.lines, &format!("at_{:05}", table.number(block.first)));
    let mut guesses = vec!["the name.".to_owned()];
    guesses.extend(block.table.is_none().then(|| "these are holding registers.".into()));
    let head = vec![
        format!("{name}:"),
        format!("  address: {:#06X}", block.first),
        format!("  count: {count}"),
    ];

    let known = model.modbus.as_ref().map_or(&[][..], |modbus| &modbus.functions);
    let (verb, key, function) = match table.write_functions() {
        Some((one, many)) => {
            let has_only_many = known.contains(&many) && !known.contains(&one);
            ("set", "write", if has_only_many { many } else { one })
        }
        None => ("read", "read", table.read_function()),
    };
    let (index, item) = if count > 1 { ("  index: item", "item: {}, ") } else { ("", "") };
    let kind = if table.holds_bits() { "bool" } else { "u16" };
    let mut command = vec![
        format!("{}:", names.unused(&format!("{verb}_{name}"))),
        format!("  {key}: {name}"),
        index.into(),
        "  data: [value]".into(),
        format!("  fields: {{ {item}value: {{ type: {kind} }} }}"),
    ];
    command.retain(|line| !line.is_empty());
    let guess = format!("the name, and that function {function} can {key} each entry as a {kind}.");
    command.extend(evidence(manual, &block.lines, &[guess]));
    Entry {
        block: Some((table.key(), [head, evidence(manual, &block.lines, &guesses)].concat())),
        command,
        functions: vec![function],
    }
}
