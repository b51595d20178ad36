//! Narrows many messages to the few worth trying, so that decoding does not slow as a spec grows.

use crate::model::{Message, Piece};

pub struct Index<'m> {
    /// The messages that open with fixed bytes, sorted by those.
    by_opening: Vec<(&'m [u8], &'m Message)>,
    others: Vec<&'m Message>,
}

impl<'m> Index<'m> {
    pub fn new(messages: impl IntoIterator<Item = &'m Message>) -> Self {
        let (mut by_opening, mut others) = (Vec::new(), Vec::new());
        for message in messages {
            match (message.forms.len(), message.forms[0].pieces.first()) {
                (1, Some(Piece::Literal(opening))) => by_opening.push((&opening[..], message)),
                _ => others.push(message),
            }
        }
        by_opening.sort_by_key(|entry| entry.0);
        Self { by_opening, others }
    }

    /// Decoding `bytes` with these gives the same result, failure included, as with all of them.
    pub fn candidates(&self, bytes: &[u8]) -> Vec<&'m Message> {
        let (mut found, mut alive) = (self.others.clone(), &self.by_opening[..]);
        for at in 0.. {
            let (whole, longer) =
                alive.split_at(alive.partition_point(|entry| entry.0.len() == at));
            found.extend(whole.iter().map(|entry| entry.1));
            let end_of = |is_before: &dyn Fn(u8) -> bool| {
                longer.partition_point(|entry| is_before(entry.0[at]))
            };
            alive = bytes.get(at).map_or(&[], |&next| {
                &longer[end_of(&|byte| byte < next)..end_of(&|byte| byte <= next)]
            });
            if alive.is_empty() {
                // These all fail alike, and one of them is enough to say how.
                found.extend(longer.first().map(|entry| entry.1));
                break;
            }
        }
        found.sort_unstable_by_key(|message| message.index);
        found
    }
}
