//! Lays one tree over another, as a model's over its family's.

use super::shape::Shape;
use super::tree::{Content, Node};

impl Node {
    /// Lays `over` on this node: maps merge key by key, and anything else replaces.
    pub fn merge(&mut self, over: Node, shape: &Shape) {
        let shape = shape.for_node(&over);
        match (&mut self.content, over.content, shape) {
            (
                Content::Map(entries),
                Content::Map(new_entries),
                Shape::Record(_) | Shape::Map(..),
            ) => {
                self.span = over.span;
                let inherited = entries.len();
                for (key, value) in new_entries {
                    match entries[..inherited].iter_mut().find(|entry| entry.0.text() == key.text())
                    {
                        Some(entry) => entry.1.merge(value, shape.of_entry(key.text())),
                        None => entries.push((key, value)),
                    }
                }
            }
            (_, content, _) => *self = Node { span: over.span, content },
        }
    }
}
