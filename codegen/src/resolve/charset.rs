//! Character sets.

use std::sync::Arc;

use super::{bounds, evidence};
use crate::diagnostic::{Report, Span};
use crate::load::tree::Node;
use crate::model::{Charset, Evidence};
use crate::words::hex;

pub fn all(root: &Node, report: &mut Report) -> Vec<(String, Option<Arc<Charset>>)> {
    let declared = root.section("charsets");
    if declared.is_empty() {
        let entries = (0x20..=0x7E).map(|byte| (char::from(byte), vec![byte])).collect();
        let ascii = Charset::new(
            "ascii".into(),
            "Printable ASCII.".into(),
            entries,
            None,
            Evidence::default(),
        );
        return vec![("ascii".into(), Some(Arc::new(ascii)))];
    }
    declared
        .iter()
        .map(|(name, node)| (name.name(), one(name, node, report).map(Arc::new)))
        .collect()
}

struct Entry {
    character: char,
    bytes: Vec<u8>,
    span: Span,
}

fn one(name: &Node, node: &Node, report: &mut Report) -> Option<Charset> {
    if !node.is_sound() {
        return None;
    }
    let byte_at = |key| node.get(key).and_then(Node::code).map(|code| code as u8);
    let filler = byte_at("filler");
    let mut entries = mapped(node, report)?;
    entries.splice(
        0..0,
        filler.map(|byte| Entry { character: '\0', bytes: vec![byte], span: name.span }),
    );
    for entry in own_codes(node, report)? {
        if entries.iter().all(|mapped| mapped.character != entry.character) {
            entries.push(entry);
        }
    }
    let reserved: Vec<u8> =
        node.list("reserved").iter().filter_map(|item| Some(item.code()? as u8)).collect();
    entries.retain_mut(|entry| match (&entry.bytes[..], byte_at("escape")) {
        (&[byte], Some(escape)) if reserved.contains(&byte) || byte == escape => {
            entry.bytes.insert(0, escape);
            true
        }
        (&[byte], _) => !reserved.contains(&byte),
        _ => true,
    });
    for long in entries.iter().filter(|entry| entry.bytes.len() > 1) {
        if let Some(short) = entries
            .iter()
            .find(|short| short.bytes != long.bytes && long.bytes.starts_with(&short.bytes))
        {
            let message = format!(
                "{:?} is sent as {}, which begins like {:?}",
                long.character,
                hex(&long.bytes),
                short.character
            );
            return report.fault(
                long.span,
                message,
                format!("add 0x{:02X} to `reserved`, or choose other bytes", long.bytes[0]),
            );
        }
    }
    if !entries.iter().any(|entry| entry.bytes.len() == 1) {
        return report.fault(
            name.span,
            "this character set has no one-byte character",
            "add `range: [0x20, 0x7E]`, `characters` or `map`",
        );
    }
    let entries = entries.into_iter().map(|entry| (entry.character, entry.bytes)).collect();
    Some(Charset::new(name.name(), node.string("doc"), entries, filler, evidence(node)))
}

fn mapped(node: &Node, report: &mut Report) -> Option<Vec<Entry>> {
    const LONGEST_ESCAPE: usize = 8;
    let mut entries: Vec<Entry> = Vec::new();
    for (key, value) in node.section("map") {
        let codes: Vec<u8> =
            value.items().iter().filter_map(|item| Some(item.code()? as u8)).collect();
        let count = key.text().chars().count();
        if count == 0
            || codes.is_empty()
            || codes.len() > LONGEST_ESCAPE
            || (codes.len() > 1 && count > 1)
        {
            let hint = format!(
                "map characters to the first one's byte, or one character to up to {LONGEST_ESCAPE} bytes"
            );
            return report.fault(key.span, "these characters and bytes do not pair up", hint);
        }
        for (place, character) in key.text().chars().enumerate() {
            let mut bytes = codes.clone();
            let Ok(first) = u8::try_from(usize::from(codes[0]) + place) else {
                return report.fault(
                    key.span,
                    format!("{character:?} would come after byte 0xFF"),
                    "start lower, or map fewer characters",
                );
            };
            bytes[0] = first;
            match entries.iter().find(|entry| entry.character == character) {
                Some(earlier) if earlier.bytes == bytes => {}
                Some(earlier) => {
                    report.add(
                        key.span,
                        format!("{character:?} is mapped twice"),
                        "a character has one encoding: remove one of them",
                    );
                    report.relate(earlier.span, "first mapped here");
                    return None;
                }
                None => entries.push(Entry { character, bytes, span: key.span }),
            }
        }
    }
    Some(entries)
}

/// The characters that are sent as their own number.
fn own_codes(node: &Node, report: &mut Report) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut add =
        |byte: u8, span| entries.push(Entry { character: byte.into(), bytes: vec![byte], span });
    if let Some(range) = node.get("range") {
        let (first, last) = bounds(range, report)?;
        (first..=last).for_each(|byte| add(byte as u8, range.span));
    }
    if let Some(characters) = node.get("characters") {
        for character in characters.text().chars() {
            let Ok(byte) = u8::try_from(character) else {
                return report.fault(
                    characters.span,
                    format!("{character:?} has no byte of its own"),
                    "give it one under `map`",
                );
            };
            add(byte, characters.span);
        }
    }
    Some(entries)
}
