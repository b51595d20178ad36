//! Names for drafted entries, from the words near them.

use std::collections::BTreeSet;

use lcdwire_codegen::model::Model;
use lcdwire_codegen::names::pascal;

const MOST_WORDS: usize = 4;
/// A cell with more words than this is prose, not a title.
const MOST_IN_A_TITLE: usize = 7;
/// How far above an entry its heading may stand.
const MOST_LINES_UP: usize = 6;
/// Words that label bytes, and say nothing of what they do.
const LABELS: &str = "ascii byte bytes cmd code command cr dec decimal description esc etx example format \
    hex hexadecimal length lf none opcode parameter parameters register send stx syntax uid value";
const FILLERS: &str = "a an and of the to";

pub struct Names<'a> {
    lines: Vec<&'a str>,
    /// In PascalCase, in which names collide most easily.
    taken: BTreeSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(model: &Model, text: &'a str) -> Self {
        let blocks = model.modbus.iter().flat_map(|modbus| &modbus.blocks).map(|block| &block.name);
        let taken = model.all_messages().map(|message| &message.name).chain(blocks);
        Self { lines: text.lines().collect(), taken: taken.map(|name| pascal(name)).collect() }
    }

    /// An unused name from one of `lines` or a heading above it, or else from `fallback`.
    pub fn near(&mut self, lines: &[usize], fallback: &str) -> String {
        let mut places = (1..=MOST_LINES_UP)
            .flat_map(|up| lines.iter().filter_map(move |line| line.checked_sub(up)));
        let name = places.find_map(|index| label(self.lines.get(index)?));
        self.unused(name.as_deref().unwrap_or(fallback))
    }

    pub fn unused(&mut self, name: &str) -> String {
        let mut choices = (1..).map(|n| if n == 1 { name.into() } else { format!("{name}_{n}") });
        choices.find(|choice: &String| self.taken.insert(pascal(choice))).unwrap_or_default()
    }
}

/// The first words of the line's first cell that could be a title.
fn label(line: &str) -> Option<String> {
    let mut depth = 0;
    let outside_brackets = line.chars().filter(|character| {
        depth += i32::from("[<({".contains(*character));
        let is_outside = depth <= 0;
        depth -= i32::from("]>)}".contains(*character));
        is_outside
    });
    let text = String::from_iter(outside_brackets).replace(['|', '\t', ':'], "  ");
    let is_title = |cell: &&str| {
        let words = cell.split_whitespace().filter(|word| word.starts_with(char::is_alphabetic));
        words.count() <= MOST_IN_A_TITLE && !cell.trim_end().ends_with('.')
    };
    text.split("  ").filter(is_title).find_map(|cell| words(cell, LABELS))
}

/// The words of `text` in snake_case, apart from numbers and `ignored` ones.
pub fn words(text: &str, ignored: &str) -> Option<String> {
    let is_word = |word: &&str| {
        // OCR reads 0x as Ox.
        let digits = word.rsplit_once(['x', 'X']).filter(|it| it.0.starts_with('O'));
        let digits = digits.map_or(*word, |it| it.1);
        let is_hex = digits.len() == 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        (2..=14).contains(&word.len()) && !is_hex && word.bytes().all(|it| it.is_ascii_alphabetic())
    };
    let is_listed = |word: &str| ignored.split(' ').chain(FILLERS.split(' ')).any(|it| it == word);
    let words = text.split(|it: char| !it.is_alphanumeric()).filter(is_word).map(str::to_lowercase);
    let words = Vec::from_iter(words.filter(|word| !is_listed(word)).take(MOST_WORDS));
    (!words.is_empty()).then(|| words.join("_"))
}
