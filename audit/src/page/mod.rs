//! A document that can be printed for a terminal, as Markdown or as HTML. Its text is only ever text.

mod html;
mod markdown;
mod terminal;

use lcdwire_codegen::opcodes::OpcodeMap;
use lcdwire_codegen::words::one_line;

pub struct Page {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// Level 2 is the highest below the title.
    Heading(usize, String),
    Paragraph(Vec<Span>),
    List(Vec<Vec<Span>>),
    Table(Vec<String>, Vec<Vec<Span>>),
    Opcodes(OpcodeMap),
    Yaml(String),
}

#[derive(Clone)]
pub struct Span {
    text: String,
    style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Code,
    /// A link to the heading with the same text.
    Link,
    Good,
    Weak,
    Bad,
}

pub fn styled(style: Style, text: impl ToString) -> Span {
    // Spaces are kept, since they may be part of an example or join two spans.
    let words: Vec<String> = text.to_string().split(' ').map(one_line).collect();
    Span { text: words.join(" "), style }
}

pub fn plain(text: impl ToString) -> Span {
    styled(Style::Plain, text)
}

pub fn code(text: impl ToString) -> Span {
    styled(Style::Code, text)
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: one_line(title), blocks: Vec::new() }
    }

    pub fn heading(&mut self, level: usize, text: &str) {
        self.blocks.push(Block::Heading(level, one_line(text)));
    }

    pub fn paragraph(&mut self, spans: impl IntoIterator<Item = Span>) {
        let spans: Vec<Span> = spans.into_iter().filter(|span| !span.text.is_empty()).collect();
        self.blocks.extend((!spans.is_empty()).then_some(Block::Paragraph(spans)));
    }

    /// Adds nothing if there are no items.
    pub fn list(&mut self, items: impl IntoIterator<Item = Vec<Span>>) {
        let items: Vec<_> = items.into_iter().collect();
        self.blocks.extend((!items.is_empty()).then_some(Block::List(items)));
    }

    /// Adds nothing if there are no rows, and leaves out a column that is empty in all of them.
    pub fn table(&mut self, header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<Span>>) {
        let rows: Vec<Vec<Span>> = rows.into_iter().collect();
        let used: Vec<usize> = (0..header.len())
            .filter(|&column| rows.iter().any(|row| !row[column].text.is_empty()))
            .collect();
        let header = used.iter().map(|&column| one_line(header[column].as_ref())).collect();
        let rows: Vec<_> = rows
            .iter()
            .map(|row| used.iter().map(|&column| row[column].clone()).collect())
            .collect();
        self.blocks.extend((!rows.is_empty()).then_some(Block::Table(header, rows)));
    }
}
