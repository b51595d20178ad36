//! A spec as written: maps, lists and scalars, each knowing where it stands.

use crate::diagnostic::Span;
use crate::words;

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Null,
    /// The text as written. `string` is false where YAML sees a number or a boolean.
    Scalar {
        text: String,
        string: bool,
        quotes: Quotes,
    },
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
    /// Stands where a fault has been reported, so that nothing reports what follows from it.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quotes {
    None,
    Single,
    Double,
}

// These assume that the node fits the grammar, and are quiet where it doesn't.
impl Node {
    pub fn entries(&self) -> &[(Node, Node)] {
        match &self.content {
            Content::Map(entries) => entries,
            _ => &[],
        }
    }

    pub fn entry(&self, key: &str) -> Option<&(Node, Node)> {
        self.entries().iter().find(|entry| entry.0.text() == key)
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entry(key).map(|entry| &entry.1)
    }

    /// The entries of the map under `key`.
    pub fn section(&self, key: &str) -> &[(Node, Node)] {
        self.get(key).map_or(&[], Node::entries)
    }

    /// A list's items. Anything else counts as a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.content {
            Content::List(items) => items,
            Content::Broken | Content::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The items of the list under `key`.
    pub fn list(&self, key: &str) -> &[Node] {
        self.get(key).map_or(&[], Node::items)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self.content, Content::Scalar { .. })
    }

    pub fn is_empty(&self) -> bool {
        match &self.content {
            Content::Map(entries) => entries.is_empty(),
            Content::Scalar { text, .. } => text.is_empty(),
            _ => self.items().is_empty(),
        }
    }

    pub fn text(&self) -> &str {
        match &self.content {
            Content::Scalar { text, .. } => text,
            _ => "",
        }
    }

    pub fn quotes(&self) -> Quotes {
        match self.content {
            Content::Scalar { quotes, .. } => quotes,
            _ => Quotes::None,
        }
    }

    /// The text under `key`, or none.
    pub fn string(&self, key: &str) -> String {
        self.get(key).map_or("", Node::text).trim().to_owned()
    }

    /// The scalar as a name in a model.
    pub fn name(&self) -> String {
        crate::names::snake(self.text())
    }

    pub fn int(&self) -> Option<i64> {
        words::parse_int(self.text()).ok()
    }

    pub fn int_at(&self, key: &str) -> Option<i64> {
        self.get(key)?.int()
    }

    /// A number, or the ASCII code of a single character.
    pub fn code(&self) -> Option<i64> {
        match &self.content {
            Content::Scalar { text, string: true, .. } if text.len() == 1 => {
                Some(text.as_bytes()[0].into())
            }
            _ => self.int(),
        }
    }

    pub fn bool_at(&self, key: &str) -> Option<bool> {
        words::parse_bool(self.get(key)?.text())
    }

    /// A time such as `2ms`, in microseconds.
    pub fn micros(&self) -> Option<u32> {
        let text = self.text();
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let scale = match unit {
            "us" | "µs" => 1.0,
            "ms" => 1e3,
            "s" => 1e6,
            _ => return None,
        };
        let micros = number.trim().parse::<f64>().ok()? * scale;
        (0.0..=60e6).contains(&micros).then_some(micros.round() as u32)
    }

    /// Bytes written as `FE 32`.
    pub fn hex(&self) -> Option<Vec<u8>> {
        let byte = |word: &str| {
            let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
            let is_pair =
                digits.len() == 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
            u8::from_str_radix(digits, 16).ok().filter(|_| is_pair)
        };
        self.text().split_whitespace().map(byte).collect()
    }

    /// Whether nothing in it has been reported.
    pub fn is_sound(&self) -> bool {
        match &self.content {
            Content::Broken => false,
            Content::List(items) => items.iter().all(Node::is_sound),
            Content::Map(entries) => {
                entries.iter().all(|(key, value)| key.is_sound() && value.is_sound())
            }
            _ => true,
        }
    }

    /// Drops the entries that `null` removed.
    pub fn prune(&mut self) {
        if let Content::Map(entries) = &mut self.content {
            entries.retain(|entry| !matches!(entry.1.content, Content::Null));
            entries.iter_mut().for_each(|entry| entry.1.prune());
        }
    }
}

// For definitions that follow from other keys, and so stand in no file.
impl Node {
    pub fn scalar(span: Span, text: impl ToString) -> Self {
        Self {
            span,
            content: Content::Scalar {
                text: text.to_string(),
                string: false,
                quotes: Quotes::None,
            },
        }
    }

    pub fn record<const N: usize>(span: Span, entries: [(&str, Node); N]) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (Self::scalar(span, key), value));
        Self { span, content: Content::Map(entries.collect()) }
    }
}
