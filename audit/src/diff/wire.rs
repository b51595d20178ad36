//! Looks for a call that both versions take, and that they send differently.

use lcdwire_codegen::emit::describe::layout;
use lcdwire_codegen::interpret::{Instance, sample};
use lcdwire_codegen::model::{Kind, Piece, Value};

use super::{Changes, Severity, Version, ancestors};

/// A field with no more values than this is tried at all of them. Larger ones map in a line.
const MOST_TRIED: i64 = 4096;

pub(super) fn some_frame(version: Version) -> Option<Vec<u8>> {
    let example = version.message.examples.first().map(|example| example.bytes.clone());
    example.or_else(|| {
        sample::bounds(version.model, version.message).first()?.encode(version.model).ok()
    })
}

/// The examples and bounds, then each field through its values, and each character in its text.
fn calls<'m>(Version { model, message }: Version<'m>) -> Vec<Instance<'m>> {
    let examples = message.examples.iter().map(|example| Instance {
        message,
        values: example.values.clone(),
        address: example.address,
    });
    let bounds = sample::bounds(model, message);
    let mut calls: Vec<Instance> = examples.chain(bounds.iter().cloned()).collect();
    for (place, field) in message.fields.iter().enumerate() {
        let numbers = field.ty.kind.numbers().filter(|int| int.count() <= MOST_TRIED);
        let numbers = numbers.iter().flat_map(|int| int.values());
        let values: Vec<Value> = match &field.ty.kind {
            Kind::Text(text) => text
                .charset
                .entries
                .iter()
                .map(|entry| Value::Text(entry.0.to_string().repeat(text.min.max(1))))
                .collect(),
            Kind::List(list) => {
                numbers.map(|item| Value::List(vec![item; list.min.max(1)])).collect()
            }
            _ => numbers.map(Value::Number).collect(),
        };
        calls.extend(
            bounds
                .first()
                .into_iter()
                .flat_map(|lowest| values.iter().map(|value| lowest.with(place, value.clone()))),
        );
    }
    let mut choose = sample::seeded(0);
    calls.extend((0..64).map(|_| sample::random(model, message, &mut choose)));
    calls
}

/// `call` as a program would make it in the other version. A new field gets its lowest value.
fn carried<'m>(
    call: &Instance,
    ancestors: &[Option<usize>],
    lowest: &Instance<'m>,
) -> Option<Instance<'m>> {
    let fields = lowest.message.fields.iter().zip(ancestors).zip(&lowest.values);
    let values = fields.map(|((field, ancestor), lowest)| {
        let Some(place) = *ancestor else { return Some(lowest.clone()) };
        match (&call.message.fields[place].ty.kind, &field.ty.kind, &call.values[place]) {
            (Kind::Enum(old), Kind::Enum(new), &Value::Number(index)) => new
                .iter()
                .position(|variant| *variant == old[index as usize])
                .map(|index| Value::Number(index as i64)),
            (.., value) => Some(value.clone()),
        }
    });
    Some(Instance {
        message: lowest.message,
        values: values.collect::<Option<_>>()?,
        address: call.address,
    })
}

pub(super) fn compare(both: [Version; 2], changes: &mut Changes) {
    let [old, new] = both;
    let (forwards, backwards) = (ancestors(both), ancestors([new, old]));
    let lowest =
        both.map(|version| sample::bounds(version.model, version.message).into_iter().next());
    let [Some(old_lowest), Some(new_lowest)] = &lowest else { return };
    // The new version's own calls find a difference even where it refuses all the old bounds.
    let returning =
        calls(new).into_iter().filter_map(|call| carried(&call, &backwards, old_lowest));
    let mut has_common_call = false;
    for call in calls(old).into_iter().chain(returning) {
        let after =
            carried(&call, &forwards, new_lowest).and_then(|call| call.encode(new.model).ok());
        let (Ok(before), Some(after)) = (call.encode(old.model), after) else { continue };
        if before != after {
            return changes.add_bytes(
                Severity::Wire,
                format!("`{call}` has other bytes"),
                Some(before),
                Some(after),
            );
        }
        has_common_call = true;
    }
    let masks = both.map(|version| {
        let pieces = version.message.forms.iter().flat_map(|form| &form.pieces);
        pieces
            .filter_map(|piece| if let Piece::Word(word) = piece { word.codec.mask } else { None })
            .collect::<Vec<_>>()
    });
    let layouts = both.map(|version| layout(version.message, &version.message.forms[0]));
    if (!has_common_call || masks[0] != masks[1]) && layouts[0] != layouts[1] {
        let what = format!("its layout was {}, and is {}", layouts[0], layouts[1]);
        changes.add_bytes(Severity::Wire, what, some_frame(old), some_frame(new));
    }
}
