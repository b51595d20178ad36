//! Values for tests: at the bounds, beyond them, and at random.

use super::decode::text_value;
use super::{Instance, text_bytes};
use crate::model::{Int, Kind, Message, Model, Text, Value};

/// A source of choices: given `n`, a number below it.
pub type Choose<'a> = &'a mut dyn FnMut(u64) -> u64;

/// A seeded source of choices that is the same on every platform (SplitMix64).
pub fn seeded(mut state: u64) -> impl FnMut(u64) -> u64 {
    move |bound| {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound
    }
}

/// The message with every field at its lowest, and then with each in turn at its other bounds.
pub fn bounds<'m>(model: &Model, message: &'m Message) -> Vec<Instance<'m>> {
    let each: Vec<Vec<Value>> =
        message.fields.iter().map(|field| bounds_of(&field.ty.kind)).collect();
    let lowest = lowest(model, message);
    let mut all = vec![lowest.clone()];
    for (field, values) in each.iter().enumerate() {
        all.extend(values[1..].iter().map(|value| lowest.with(field, value.clone())));
    }
    all.push(Instance {
        values: each.iter().filter_map(|values| values.last().cloned()).collect(),
        ..lowest.clone()
    });
    if let Some(int) = model
        .address
        .as_ref()
        .filter(|_| lowest.address.is_some())
        .and_then(|address| address.ty.kind.numbers())
    {
        all.extend(
            [int.min(), int.max()]
                .map(|address| Instance { address: Some(address), ..lowest.clone() }),
        );
    }
    let mut kept: Vec<Instance> = Vec::new();
    for instance in all.into_iter().filter(Instance::is_within_limit) {
        if kept
            .iter()
            .all(|seen| (&seen.values, seen.address) != (&instance.values, instance.address))
        {
            kept.push(instance);
        }
    }
    kept
}

/// Messages that must be refused, each with the field to blame.
pub fn refused<'m>(model: &Model, message: &'m Message) -> Vec<(Instance<'m>, usize)> {
    let lowest = lowest(model, message);
    let mut all = Vec::new();
    for (index, field) in message.fields.iter().enumerate() {
        all.extend(
            beyond(&field.ty.kind).into_iter().map(|value| (lowest.with(index, value), index)),
        );
    }
    if let Some(limit) = &message.limit {
        let longest = bounds_of(&message.fields[limit.field].ty.kind)
            .pop()
            .map(|value| lowest.with(limit.field, value));
        let highest =
            message.fields.iter().filter_map(|field| bounds_of(&field.ty.kind).pop()).collect();
        let both = longest.into_iter().chain([Instance { values: highest, ..lowest.clone() }]);
        all.extend(
            both.filter(|instance| !instance.is_within_limit())
                .map(|instance| (instance, limit.field)),
        );
    }
    all
}

/// A valid message whose values are as decoding gives them back.
pub fn random<'m>(model: &Model, message: &'m Message, choose: Choose) -> Instance<'m> {
    const TRIES: usize = 8;
    let address = model
        .address
        .as_ref()
        .filter(|_| message.is_addressed())
        .and_then(|address| random_of(&address.ty.kind, choose).number());
    let mut attempt = |_| Instance {
        message,
        values: message.fields.iter().map(|field| random_of(&field.ty.kind, choose)).collect(),
        address,
    };
    (0..TRIES)
        .map(&mut attempt)
        .find(Instance::is_within_limit)
        .unwrap_or_else(|| lowest(model, message))
}

impl Instance<'_> {
    pub fn with(&self, field: usize, value: Value) -> Self {
        let mut changed = self.clone();
        changed.values[field] = value;
        changed
    }
}

fn lowest<'m>(model: &Model, message: &'m Message) -> Instance<'m> {
    let values =
        message.fields.iter().map(|field| bounds_of(&field.ty.kind).swap_remove(0)).collect();
    Instance {
        message,
        values,
        address: model
            .address
            .as_ref()
            .filter(|_| message.is_addressed())
            .map(|address| address.default),
    }
}

fn ends(int: &Int) -> Vec<i64> {
    let mut ends: Vec<i64> = int.ranges.iter().flat_map(|&(low, high)| [low, high]).collect();
    ends.dedup();
    ends
}

fn bounds_of(kind: &Kind) -> Vec<Value> {
    match kind {
        Kind::Int(int) => ends(int).into_iter().map(Value::Number).collect(),
        Kind::Bool | Kind::Enum(_) => {
            kind.numbers().iter().flat_map(Int::values).map(Value::Number).collect()
        }
        Kind::List(list) => vec![
            Value::List(vec![list.item.min(); list.min]),
            Value::List(vec![list.item.max(); list.max]),
        ],
        Kind::Text(text) => {
            let mut plain: Vec<_> =
                text.charset.entries.iter().filter(|entry| entry.1.len() == 1).collect();
            plain.sort_by_key(|entry| (entry.0 == '\0', entry.1[0]));
            let (first, last) =
                (plain[0].0, plain.iter().rfind(|entry| entry.0 != '\0').unwrap_or(&plain[0]).0);
            let escapes = text.charset.escapes().take(1).filter(|entry| entry.1.len() <= text.max);
            let escaped = escapes.map(|entry| {
                format!(
                    "{}{}",
                    entry.0,
                    first.to_string().repeat(text.min.saturating_sub(entry.1.len()))
                )
            });
            let shortest = first.to_string().repeat(text.min);
            [shortest]
                .into_iter()
                .chain(escaped)
                .chain([last.to_string().repeat(text.max)])
                .map(|typed| as_decoded(text, typed))
                .collect()
        }
    }
}

fn as_decoded(text: &Text, typed: String) -> Value {
    Value::Text(
        text_bytes("", text, &typed)
            .ok()
            .and_then(|bytes| text_value(text, &bytes))
            .unwrap_or(typed),
    )
}

fn outside(int: &Int) -> Vec<i64> {
    let mut near: Vec<i64> =
        int.ranges.iter().flat_map(|&(low, high)| [low - 1, low + 1, high + 1]).collect();
    near.retain(|&number| !int.contains(number));
    near.dedup();
    near
}

fn beyond(kind: &Kind) -> Vec<Value> {
    let wrong_lengths = |min: usize, max: usize| min.checked_sub(1).into_iter().chain([max + 1]);
    match kind {
        Kind::Int(int) => outside(int).into_iter().map(Value::Number).collect(),
        Kind::Bool | Kind::Enum(_) => Vec::new(),
        Kind::List(list) => {
            let lengths = wrong_lengths(list.min, list.max).map(|len| vec![list.item.min(); len]);
            lengths
                .chain(outside(&list.item).into_iter().map(|item| vec![item; list.min.max(1)]))
                .map(Value::List)
                .collect()
        }
        Kind::Text(text) => {
            let plain = text
                .charset
                .entries
                .iter()
                .find(|entry| entry.1.len() == 1 && entry.0 != '\0')
                .map_or('\0', |entry| entry.0);
            let foreign =
                ['ö', '€', '😀'].into_iter().filter(|&c| text.charset.encode(c).is_none());
            let foreign = foreign
                .map(|c| format!("{c}{}", plain.to_string().repeat(text.min.saturating_sub(1))));
            wrong_lengths(text.min, text.max)
                .map(|len| plain.to_string().repeat(len))
                .chain(foreign)
                .map(Value::Text)
                .collect()
        }
    }
}

fn random_of(kind: &Kind, choose: Choose) -> Value {
    let mut between = |min: usize, max: usize| min + choose((max - min + 1) as u64) as usize;
    match kind {
        Kind::List(list) => Value::List(
            (0..between(list.min, list.max)).map(|_| random_int(&list.item, choose)).collect(),
        ),
        Kind::Text(text) => {
            let entries = &text.charset.entries;
            let (mut typed, mut room) = (String::new(), between(text.min, text.max));
            while room > 0 {
                let start = between(0, entries.len() - 1);
                let Some(entry) =
                    entries.iter().cycle().skip(start).find(|entry| entry.1.len() <= room)
                else {
                    break;
                };
                typed.push(entry.0);
                room -= entry.1.len();
            }
            as_decoded(text, typed)
        }
        _ => Value::Number(kind.numbers().map_or(0, |int| random_int(&int, choose))),
    }
}

fn random_int(int: &Int, choose: Choose) -> i64 {
    let (low, high) = int.ranges[choose(int.ranges.len() as u64) as usize];
    low + int.step * choose(((high - low) / int.step + 1) as u64) as i64
}
