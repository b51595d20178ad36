//! Which bytes start a command, and which are free.

pub mod shape;

use shape::{Part, Shape, shapes};

use crate::model::{Model, Side};
use crate::words::hex;

#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    Free,
    /// The commands that this byte selects.
    Command(String),
    /// The command that takes this byte as bare text or a bare number.
    Bare(String),
    /// It leads to a map of its own.
    Prefix,
}

/// The 256 bytes that can stand at one place.
pub struct OpcodeMap {
    /// What comes before that place, such as `FE` or `[address]`.
    pub after: String,
    pub bytes: Vec<Use>,
}

impl OpcodeMap {
    pub fn title(&self) -> String {
        if self.after.is_empty() {
            "The first byte".into()
        } else {
            format!("After {}", self.after)
        }
    }

    pub fn free(&self) -> usize {
        self.bytes.iter().filter(|byte| **byte == Use::Free).count()
    }

    /// As lines of fixed-width text.
    pub fn drawing(&self) -> Vec<String> {
        let symbol = |byte: &Use| match byte {
            Use::Free => '.',
            Use::Command(_) => '#',
            Use::Bare(_) => 't',
            Use::Prefix => '>',
        };
        let rows = self.bytes.chunks(64).enumerate().map(|(row, bytes)| {
            let groups = bytes.chunks(16).enumerate().map(|(group, bytes)| {
                format!("{:X}x {}", 4 * row + group, String::from_iter(bytes.iter().map(symbol)))
            });
            groups.collect::<Vec<_>>().join(" ")
        });
        let caption = format!(
            "{}: {} of 256 free (# command, t bare text or number, > prefix)",
            self.title(),
            self.free()
        );
        [caption, ["   0123456789ABCDEF"; 4].join(" ")].into_iter().chain(rows).collect()
    }
}

pub fn maps(model: &Model) -> Vec<OpcodeMap> {
    let mut all = shapes(model);
    // Every Modbus frame is one of the raw commands, so those show the functions in use.
    all.retain(|shape| {
        shape.message.side() == Side::Host
            && (model.modbus.is_none() || shape.message.access.is_none())
    });
    let mut maps = Vec::new();
    descend(&all.iter().collect::<Vec<_>>(), 0, "", &mut maps);
    maps
}

fn descend(group: &[&Shape], at: usize, after: &str, maps: &mut Vec<OpcodeMap>) {
    let further = |word: &str| format!("{after} {word}").trim_start().to_owned();
    let is_passed = |shape: &&Shape| shape.key > at && shape.slots[at].1 != Part::Literal;
    let (passing, here): (Vec<&Shape>, Vec<&Shape>) =
        group.iter().copied().filter(|shape| at < shape.slots.len()).partition(is_passed);
    let mut deeper = Vec::new();
    if let Some(first) = passing.first() {
        deeper.push((
            further(if first.slots[at].1 == Part::Address { "[address]" } else { "[any]" }),
            passing,
        ));
    }
    let mut classify = |byte| {
        let users: Vec<&Shape> =
            here.iter().copied().filter(|shape| shape.slots[at].0.contains(byte)).collect();
        let mut names: Vec<&str> = users.iter().map(|shape| &shape.message.name[..]).collect();
        names.dedup();
        match names[..] {
            [] => Use::Free,
            [_, _, ..] if users.iter().all(|shape| shape.key > at) => {
                deeper.push((further(&hex(&[byte])), users));
                Use::Prefix
            }
            _ if users[0].is_loose => Use::Bare(names.join(", ")),
            _ => Use::Command(names.join(", ")),
        }
    };
    let bytes: Vec<Use> = (0..=255).map(&mut classify).collect();
    // A byte that every frame starts with is no choice, and gets no map.
    let in_use: Vec<_> = bytes.iter().filter(|byte| **byte != Use::Free).collect();
    if !matches!(in_use[..], [] | [Use::Prefix]) {
        maps.push(OpcodeMap { after: after.into(), bytes });
    }
    deeper.iter().for_each(|(after, group)| descend(group, at + 1, after, maps));
}
