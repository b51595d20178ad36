//! Which bytes show which characters.

use std::collections::{BTreeMap, HashMap};

use super::{ByteSet, Evidence};

#[derive(Debug, PartialEq)]
pub struct Charset {
    pub name: String,
    pub doc: String,
    /// Each character once. Where two share their bytes, those bytes decode as the earlier one.
    /// No character's bytes begin another's.
    pub entries: Vec<(char, Vec<u8>)>,
    /// A byte that leaves its cell as it is. It is among the entries, as U+0000.
    pub filler: Option<u8>,
    pub evidence: Evidence,
    by_char: HashMap<char, usize>,
    by_byte: Vec<Option<char>>,
    /// Which entries take more than one byte.
    escapes: Vec<usize>,
}

/// Consecutive characters that are sent as consecutive bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub first: char,
    pub last: char,
    pub byte: u8,
}

impl Charset {
    pub fn new(
        name: String,
        doc: String,
        entries: Vec<(char, Vec<u8>)>,
        filler: Option<u8>,
        evidence: Evidence,
    ) -> Self {
        let by_char = entries.iter().enumerate().map(|(index, entry)| (entry.0, index)).collect();
        let mut by_byte = vec![None; 256];
        for (character, bytes) in &entries {
            if let [byte] = bytes[..] {
                by_byte[usize::from(byte)].get_or_insert(*character);
            }
        }
        let escapes = (0..entries.len()).filter(|&index| entries[index].1.len() > 1).collect();
        Self { name, doc, entries, filler, evidence, by_char, by_byte, escapes }
    }

    pub fn encode(&self, character: char) -> Option<&[u8]> {
        self.by_char.get(&character).map(|&index| &self.entries[index].1[..])
    }

    /// What to say of text that has `character`, which is not in the set.
    pub fn refusal(&self, character: char) -> String {
        let mut other_case = character.to_lowercase().chain(character.to_uppercase());
        let hint = other_case
            .find(|&other| other != character && self.encode(other).is_some())
            .map_or(String::new(), |other| format!("; it can show {other:?}"));
        let code = u32::from(character);
        format!("has {character:?} (U+{code:04X}), which the display cannot show{hint}")
    }

    /// The character that `bytes` begin with, and how many bytes it takes.
    #[inline]
    pub fn decode(&self, bytes: &[u8]) -> Option<(char, usize)> {
        if let Some(character) = self.by_byte[usize::from(*bytes.first()?)] {
            return Some((character, 1));
        }
        self.escapes()
            .find(|entry| bytes.starts_with(&entry.1))
            .map(|entry| (entry.0, entry.1.len()))
    }

    /// The characters that take more than one byte.
    pub fn escapes(&self) -> impl Iterator<Item = &(char, Vec<u8>)> {
        self.escapes.iter().map(|&index| &self.entries[index])
    }

    pub fn has_escapes(&self) -> bool {
        self.escapes().next().is_some()
    }

    /// The one-byte characters. Taking the first run that matches is right in both directions.
    pub fn runs(&self) -> Vec<Run> {
        // Second spellings go last, so that decoding never reaches them.
        let mut ordered = BTreeMap::new();
        for (character, bytes) in &self.entries {
            if let [byte] = bytes[..] {
                let second = self.by_byte[usize::from(byte)] != Some(*character);
                ordered.insert((second, *character), byte);
            }
        }
        let mut runs: Vec<(bool, Run)> = Vec::new();
        for ((second, character), byte) in ordered {
            match runs.last_mut() {
                Some((tier, run))
                    if *tier == second
                        && run.last as u32 + 1 == character as u32
                        && u32::from(run.byte) + (character as u32 - run.first as u32)
                            == u32::from(byte) =>
                {
                    run.last = character;
                }
                _ => runs.push((second, Run { first: character, last: character, byte })),
            }
        }
        runs.into_iter().map(|(_, run)| run).collect()
    }

    /// Every byte that some character uses.
    pub fn bytes(&self) -> ByteSet {
        self.entries.iter().flat_map(|entry| entry.1.iter().copied()).collect()
    }
}
