//! Text to a tree. This is the only module that knows the YAML parser.
//!
//! The parser's values carry no positions and lose a scalar's spelling, so the text is walked
//! twice. The first walk learns the tree's shape. The second asks for every scalar as a borrowed
//! string, which gives both its spelling and, by its address, its place.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::limits::{MAX_BYTES, MAX_DEPTH, MAX_NODES};
use super::tree::{Content, Node, Quotes};
use crate::diagnostic::{Report, Span};

pub fn parse(file: usize, report: &mut Report) -> Option<Node> {
    let text = &report.sources[file].text;
    let at = |start: usize| Span { file, start, end: start + 1 };
    if let Some(offset) = too_many_brackets(text) {
        return report.fault(
            at(offset),
            too_deep(),
            "a bracket is probably left open before this one",
        );
    }
    let budget = Budget { nodes: Cell::new(0), text: Cell::new(0) };
    let walked =
        Outline { budget: &budget, depth: 0 }.deserialize(serde_yaml::Deserializer::from_str(text));
    let walked = walked.and_then(|mut root| {
        Spell { node: &mut root, text, near: at(0) }
            .deserialize(serde_yaml::Deserializer::from_str(text))?;
        Ok(root)
    });
    let error = match walked {
        Ok(root) => return Some(root),
        Err(error) => error,
    };
    let offset = error.location().map_or(0, |location| location.index());
    let (offset, message, hint) = explain(text, offset, &error.to_string());
    report.fault(at(offset), message, hint)
}

fn too_deep() -> String {
    format!("nested more than {MAX_DEPTH} levels deep")
}

/// The parser takes quadratic time over open brackets, so they are counted first. Brackets in
/// prose need not balance, so only a wild excess counts.
fn too_many_brackets(text: &str) -> Option<usize> {
    let (mut depth, mut closer, mut previous) = (0usize, None, b'\n');
    text.bytes().position(|byte| {
        let starts_token = b" \n[{,".contains(&std::mem::replace(&mut previous, byte));
        match (byte, closer) {
            (b'\n', _) => closer = None,
            (_, Some(end)) => closer = closer.filter(|_| byte != end),
            (b'"' | b'\'', _) if starts_token => closer = Some(byte),
            (b'#', _) if starts_token => closer = Some(b'\n'),
            (b'[' | b'{', _) => depth += 1,
            (b']' | b'}', _) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > 16 * MAX_DEPTH
    })
}

fn explain(text: &str, offset: usize, error: &str) -> (usize, String, &'static str) {
    let offset = text.floor_char_boundary(offset);
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let indent = text[line_start..].split(|c| c != ' ' && c != '\t').next().unwrap_or_default();
    if let Some(tab) = indent.find('\t') {
        return (
            line_start + tab,
            "this line is indented with a tab".into(),
            "YAML allows only spaces here",
        );
    }
    let too_large = format!(
        "more than {MAX_NODES} values or {} MiB of text once aliases are expanded",
        MAX_TEXT >> 20
    );
    if error.contains(OVER_BUDGET) || error.contains("repetition limit") {
        return (
            offset,
            too_large,
            "share definitions through `fields` and `extends`, not nested aliases",
        );
    }
    if error.contains(&too_deep()) || error.contains("recursion limit") {
        return (offset, too_deep(), "no key of a spec needs this depth");
    }
    if error.contains("invalid type: enum") {
        return (
            offset,
            "a spec has no use for YAML tags".into(),
            "put text that starts with `!` in quotes",
        );
    }
    let hint = if error.contains("more than one document") {
        "a file describes one model: remove the second `---`"
    } else {
        "check the indentation and brackets, and put text that holds `: `, ` #` or `,` in quotes"
    };
    let cause = error.split(" at line ").next().unwrap_or(error);
    (offset, format!("not valid YAML: {cause}"), hint)
}

const OVER_BUDGET: &str = "over budget";
const MAX_TEXT: usize = 4 * MAX_BYTES;

struct Budget {
    nodes: Cell<usize>,
    text: Cell<usize>,
}

#[derive(Clone, Copy)]
struct Outline<'a> {
    budget: &'a Budget,
    depth: usize,
}

impl Outline<'_> {
    fn inner<E: de::Error>(self) -> Result<Self, E> {
        if self.depth >= MAX_DEPTH {
            return Err(E::custom(too_deep()));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }

    fn node<E: de::Error>(self, content: Content) -> Result<Node, E> {
        self.budget.nodes.update(|count| count + 1);
        if self.budget.nodes.get() > MAX_NODES || self.budget.text.get() > MAX_TEXT {
            return Err(E::custom(OVER_BUDGET));
        }
        Ok(Node { span: Span::default(), content })
    }
}

impl<'de> DeserializeSeed<'de> for Outline<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_non_strings {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, _: $type) -> Result<Node, E> {
            self.node(Content::Scalar { text: String::new(), string: false, quotes: Quotes::None })
        }
    )*};
}

impl<'de> Visitor<'de> for Outline<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    visit_non_strings! { visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f64(f64) }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        self.budget.text.update(|total| total + text.len());
        self.node(Content::Scalar { text: String::new(), string: true, quotes: Quotes::None })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.node(Content::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.node(Content::Broken)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Node, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = seq.next_element_seed(self.inner()?)? {
            items.push(item);
        }
        self.node(Content::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node, A::Error> {
        let mut entries = Vec::new();
        while let Some((mut key, value)) = map.next_entry_seed(self.inner()?, self.inner()?)? {
            if let Content::Null = key.content {
                key.content =
                    Content::Scalar { text: String::new(), string: true, quotes: Quotes::None };
            }
            entries.push((key, value));
        }
        self.node(Content::Map(entries))
    }
}

/// Fills in the spelling and place of `node`, which stands `near` if it has no place of its own.
struct Spell<'a> {
    node: &'a mut Node,
    text: &'a str,
    near: Span,
}

impl Spell<'_> {
    fn fill(self, spelling: &str, found: Quotes) {
        if let Content::Scalar { text, quotes, .. } = &mut self.node.content {
            (*text, *quotes) = (spelling.to_owned(), found);
        }
    }
}

impl<'de> DeserializeSeed<'de> for Spell<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.node.span = self.near;
        match self.node.content {
            Content::Scalar { .. } => deserializer.deserialize_str(self),
            Content::List(_) | Content::Map(_) => deserializer.deserialize_any(self),
            Content::Null | Content::Broken => {
                deserializer.deserialize_ignored_any(IgnoredAny).map(drop)
            }
        }
    }
}

impl<'de> Visitor<'de> for Spell<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_borrowed_str<E: de::Error>(self, spelling: &'de str) -> Result<(), E> {
        let start = spelling.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        if start > self.text.len() {
            return self.visit_str(spelling);
        }
        let end = start + spelling.len();
        self.node.span = Span { file: self.near.file, start, end };
        let quotes = match self.text.as_bytes().get(end) {
            Some(b'"') => Quotes::Double,
            Some(b'\'') => Quotes::Single,
            _ => Quotes::None,
        };
        self.fill(spelling, quotes);
        Ok(())
    }

    fn visit_str<E: de::Error>(self, spelling: &str) -> Result<(), E> {
        // The parser undid an escape, and `''` is the only one that single quotes have.
        let may_be_single = spelling.contains('\'') && !spelling.contains(char::is_control);
        self.fill(spelling, if may_be_single { Quotes::Single } else { Quotes::Double });
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let Content::List(items) = &mut self.node.content else { return Ok(()) };
        for node in items.iter_mut() {
            seq.next_element_seed(Spell { node, text: self.text, near: self.near })?;
        }
        if let (Some(first), Some(last)) = (items.first(), items.last()) {
            let whole = Span { end: last.span.end, ..first.span };
            let on_one_line =
                self.text.get(whole.start..whole.end).is_some_and(|text| !text.contains('\n'));
            self.node.span = if on_one_line { whole } else { first.span };
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Content::Map(entries) = &mut self.node.content else { return Ok(()) };
        for (key, value) in entries.iter_mut() {
            map.next_key_seed(Spell { node: key, text: self.text, near: self.near })?;
            map.next_value_seed(Spell { node: value, text: self.text, near: key.span })?;
        }
        if let Some((key, _)) = entries.first() {
            self.node.span = key.span;
        }
        Ok(())
    }
}
