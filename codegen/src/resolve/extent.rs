//! Works out lengths, and how a decoder finds the end of everything that varies in size.

use std::collections::BTreeSet;

use super::kind::fits;
use super::layout::{Draft, DraftShape, Measure};
use crate::diagnostic::{Report, Span};
use crate::load::datasheet_terms;
use crate::load::limits::MAX_MESSAGE_LEN;
use crate::load::tree::Node;
use crate::model::{Extent, Field, Form, Kind, Length, Piece, Sequence};
use crate::words;

pub fn finish(drafts: &[Draft], fields: &[Field], span: Span, report: &mut Report) -> Option<Form> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (place, draft) in drafts.iter().enumerate() {
        let mut piece = match &draft.shape {
            DraftShape::Ready(piece) => piece.clone(),
            DraftShape::Length(measure) => length(measure, drafts, place, report)?,
        };
        let is_counted = |field: usize| {
            pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Length(length) if length.field == field))
        };
        match &mut piece {
            Piece::Length(length) => length.defines = !is_counted(length.field),
            Piece::Sequence(sequence) if is_counted(sequence.field) => {
                sequence.extent = Extent::Counted
            }
            Piece::Sequence(sequence) if sequence.min != sequence.max => {
                sequence.extent =
                    open_end(sequence, &fields[sequence.field], drafts, place, report)?;
            }
            Piece::Checksum { skip, .. }
                if *skip >= drafts[..place].iter().map(|draft| draft.len_bounds().0).sum() =>
            {
                return report.fault(
                    draft.span,
                    "this checksum may have nothing to cover",
                    "it covers the bytes before it: move it later, or lower `skip`",
                );
            }
            _ => {}
        }
        match (pieces.last_mut(), piece) {
            (Some(Piece::Literal(earlier)), Piece::Literal(bytes)) => earlier.extend(bytes),
            (_, piece) => pieces.push(piece),
        }
    }
    if let Some(Piece::Word(first)) = pieces.first_mut() {
        first.selects = true;
    }
    let form = Form { pieces, when: None };
    match form.len_bounds() {
        (0, _) => report.fault(span, "this message could be empty", "give it at least one byte"),
        (_, max) if max > MAX_MESSAGE_LEN => report.fault(
            span,
            format!("this message could take {max} bytes"),
            format!("the limit is {MAX_MESSAGE_LEN}"),
        ),
        _ => Some(form),
    }
}

fn length(measure: &Measure, drafts: &[Draft], place: usize, report: &mut Report) -> Option<Piece> {
    let (&Measure { codec, ref of, unit, plus }, span) = (measure, drafts[place].span);
    let known = || drafts.iter().flat_map(|draft| &draft.names).map(String::as_str);
    // A body is empty where the opcode is the whole message.
    let is_unknown =
        |name: &&Node| name.text() != "body" && !known().any(|known| known == name.name());
    let unknown: Vec<&Node> = of.iter().filter(is_unknown).collect();
    for name in &unknown {
        let choices: BTreeSet<&str> = known().collect();
        let plus = "count a checksum or other fixed bytes with `plus`, such as `plus: 1`";
        let hint = match words::closest(name.text(), choices.iter().copied()) {
            _ if datasheet_terms::construct(name.text()).is_some() => {
                format!("only fields, `address`, `opcode` and `body` have names; {plus}")
            }
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("{}; {plus}", words::suggest(name.text(), choices)),
        };
        report.add(name.span, format!("this message has no `{}` to measure", name.text()), hint);
    }
    unknown.is_empty().then_some(())?;
    let is_measured = |draft: &Draft| of.iter().any(|name| draft.names.contains(&name.name()));
    let measured: Vec<(usize, &Draft)> =
        drafts.iter().enumerate().filter(|entry| is_measured(entry.1)).collect();
    let unit = match (unit, &measured[..]) {
        (Some(unit), _) => unit,
        (None, [(_, draft)]) if draft.sequence().is_some() => {
            draft.sequence()?.item.map_or(1, |item| item.size)
        }
        _ => {
            return report.fault(
                span,
                "only text or a list has a count",
                "use `length_of` for a size in bytes",
            );
        }
    };
    let (fixed, varying): (Vec<_>, Vec<_>) =
        measured.into_iter().partition(|(_, draft)| draft.len_bounds().0 == draft.len_bounds().1);
    let plus =
        plus + (fixed.iter().map(|(_, draft)| draft.len_bounds().0).sum::<usize>() / unit) as i64;
    match varying[..] {
        [] => {
            fits((plus, plus), codec, "this length", span, report)?;
            let mut bytes = Vec::new();
            codec.write(plus, &mut bytes);
            Some(Piece::Literal(bytes))
        }
        [(later, draft)] if later > place => {
            let sequence = draft.sequence()?;
            fits(
                (plus + (sequence.min / unit) as i64, plus + (sequence.max / unit) as i64),
                codec,
                "this length",
                span,
                report,
            )?;
            Some(Piece::Length(Length { codec, field: sequence.field, unit, plus, defines: true }))
        }
        [_] => report.fault(
            span,
            "this length comes after what it measures",
            "a decoder needs it first: move it earlier",
        ),
        _ => report.fault(
            span,
            "this length covers two fields of varying size",
            "give one of them a fixed `length`",
        ),
    }
}

/// The extent of a sequence that no length announces.
fn open_end(
    sequence: &Sequence,
    field: &Field,
    drafts: &[Draft],
    place: usize,
    report: &mut Report,
) -> Option<Extent> {
    let (name, span) = (&field.name, drafts[place].span);
    if drafts.len() == 1 && sequence.item.is_none() {
        return Some(Extent::Run);
    }
    let Some(DraftShape::Ready(Piece::Literal(bytes))) =
        drafts.get(place + 1).map(|draft| &draft.shape)
    else {
        let hint = format!(
            "put {{ length_of: {name} }} before it or a terminating byte after it, or fix its `length`"
        );
        return report.fault(span, format!("a decoder cannot tell where `{name}` ends"), hint);
    };
    let end = *bytes.first()?;
    let hint = match (&field.ty.kind, sequence.item) {
        (Kind::Text(text), _) if text.charset.bytes().contains(end) => {
            format!("add 0x{end:02X} to the character set's `reserved`")
        }
        (Kind::List(_), Some(item)) if item.size > 1 => {
            format!("put {{ count_of: {name} }} before it instead")
        }
        (Kind::List(list), Some(item))
            if item.read(&[end]).is_some_and(|number| list.item.contains(number)) =>
        {
            "leave that value out with `except`".into()
        }
        _ => return Some(Extent::Until(end)),
    };
    report.fault(span, format!("`{name}` can hold 0x{end:02X}, the byte that ends it"), hint)
}
