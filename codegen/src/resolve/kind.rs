//! A field's keys to the values that it takes, and how they are sent.

use super::{Resolver, bounds, forbid, require};
use crate::diagnostic::{Report, Span};
use crate::load::conform;
use crate::load::tree::Node;
use crate::model::{Codec, Digits, Int, Kind, List, Mapping, Pad, Text};
use crate::words;

const NUMBER_KEYS: [&str; 5] = ["range", "except", "step", "flags", "labels"];
const MAPPING_KEYS: [&str; 5] = ["offset", "scale", "divide", "table", "values"];

/// What a field's surroundings imply.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// It lies in Modbus registers.
    pub registers: bool,
    /// The numbers that there is room for, where that isn't a matter of bytes.
    pub room: Option<(i64, i64)>,
}

impl Place {
    pub fn codec(self) -> Codec {
        Codec::unsigned(if self.registers { 2 } else { 1 })
    }
}

/// How a field is sent. A scalar is `offset` plus what `mapping` makes of it.
pub struct Encoding {
    pub codec: Codec,
    pub offset: i64,
    pub mapping: Mapping,
}

impl Resolver<'_> {
    pub(super) fn kind(
        &mut self,
        keys: &Node,
        span: Span,
        place: Place,
    ) -> Option<(Kind, Encoding)> {
        let ty = keys.string("type");
        let plain = |codec| Encoding { codec, offset: 0, mapping: Mapping::IDENTITY };
        if ty == "text" {
            let foreign = [&NUMBER_KEYS[..], &MAPPING_KEYS, &["digits", "order", "mask"]].concat();
            forbid(keys, &foreign, "on text", self.report);
            return Some((Kind::Text(self.text(keys, place)?), plain(Codec::BYTE)));
        }
        forbid(keys, &["charset", "pad", "align"], "without `type: text`", self.report)
            .then_some(())?;
        let codec =
            codec(keys, if ty == "bytes" { Codec::BYTE } else { place.codec() }, self.report)?;
        if ty == "bytes" || keys.get("length").is_some() {
            forbid(keys, &MAPPING_KEYS, "on a list", self.report);
            if ty == "bool" {
                return self.report.fault(
                    span,
                    "a list holds numbers, not booleans",
                    "use `range: [0, 1]`, or `flags` for bits",
                );
            }
            let (item, (min, max)) = (int(keys, codec.range(), self.report)?, self.length(keys)?);
            fits(
                (item.min(), item.max()),
                codec,
                "an item",
                keys.get("range").map_or(span, |range| range.span),
                self.report,
            )?;
            return Some((Kind::List(List { item, min, max }), plain(codec)));
        }
        let (scale, divisor) =
            (keys.int_at("scale").unwrap_or(1), keys.int_at("divide").unwrap_or(1));
        let (kind, table) = scalar(keys, span, place.room.unwrap_or(codec.range()), self.report)?;
        let mapping = match table {
            Some(table) => {
                forbid(keys, &["divide"], "beside `values` or `table`", self.report);
                Mapping::Table(
                    table
                        .into_iter()
                        .map(|(value, code)| (value, code.saturating_mul(scale)))
                        .collect(),
                )
            }
            None if kind.numbers()?.step % divisor != 0 => {
                let message = format!("dividing by {divisor} would lose some values");
                return self.report.fault(
                    keys.get("divide")?.span,
                    message,
                    format!("add `step: {divisor}`"),
                );
            }
            None => Mapping::Linear { scale, divisor },
        };
        Some((kind, Encoding { codec, offset: keys.int_at("offset").unwrap_or(0), mapping }))
    }

    fn length(&mut self, keys: &Node) -> Option<(usize, usize)> {
        let node = require(keys, "length", "16", self.report)?;
        let (min, max) = match (node.text(), &self.display) {
            ("columns", Some(display)) => (display.columns, display.columns),
            ("cells", Some(display)) => {
                (display.rows * display.columns, display.rows * display.columns)
            }
            (name, _) if name.starts_with(char::is_alphabetic) => {
                return self.report.fault(
                    node.span,
                    format!("`{name}` is not a length"),
                    "give a number, or `columns` or `cells` in a spec that has a `display`",
                );
            }
            _ => bounds(node, self.report).map(|(min, max)| (min as usize, max as usize))?,
        };
        if max == 0 {
            return self.report.fault(
                node.span,
                "this field could hold nothing",
                "allow a length of 1 or more",
            );
        }
        Some((min, max))
    }

    fn text(&mut self, keys: &Node, place: Place) -> Option<Text> {
        let charset = match keys.get("charset") {
            None => self.charsets.first()?.1.clone()?,
            Some(name) => match self.charsets.iter().find(|entry| entry.0 == name.name()) {
                Some(entry) => entry.1.clone()?,
                None => {
                    let hint =
                        words::suggest(name.text(), self.charsets.iter().map(|entry| &entry.0[..]));
                    return self.report.fault(
                        name.span,
                        format!("there is no character set `{}`", name.text()),
                        hint,
                    );
                }
            },
        };
        let (min, max) = self.length(keys)?;
        let Some(pad) = keys.get("pad") else {
            forbid(keys, &["align"], "without `pad`", self.report);
            return Some(Text { charset, min, max, pad: None });
        };
        let byte = pad.code()? as u8;
        let strip = charset.decode(&[byte]).is_none();
        if strip && charset.bytes().contains(byte) {
            return self.report.fault(
                pad.span,
                "this byte is part of an escape sequence",
                "pad with a character, or with a byte that text never holds",
            );
        }
        if min != max && !place.registers {
            return self.report.fault(
                pad.span,
                "text of varying length is not padded",
                "give `length` one number, or remove `pad`",
            );
        }
        let (min, max, multiple) =
            if min == max { (0, max, max) } else { (min, max.next_multiple_of(2), 2) };
        Some(Text {
            charset,
            min,
            max,
            pad: Some(Pad { byte, multiple, left: keys.string("align") == "right", strip }),
        })
    }
}

/// The codec that `type`, `digits`, `order` and `mask` describe.
pub fn codec(keys: &Node, default: Codec, report: &mut Report) -> Option<Codec> {
    let ty = keys.string("type");
    let (digits, size) = match (&ty[..], ty.get(1..).and_then(|bits| bits.parse::<usize>().ok())) {
        ("bcd" | "decimal", _) => {
            let count = require(keys, "digits", "4", report)?;
            match (&ty[..], count.int()? as usize) {
                ("decimal", count) => (Digits::Ascii, count),
                (_, even) if even % 2 == 0 => (Digits::Bcd, even / 2),
                _ => {
                    return report.fault(
                        count.span,
                        "BCD has two digits in every byte",
                        "give an even count, and narrow the values with `range`",
                    );
                }
            }
        }
        _ if !forbid(keys, &["digits"], "without `type: bcd` or `type: decimal`", report) => {
            return None;
        }
        (name, Some(bits)) => {
            (if name.starts_with('i') { Digits::Signed } else { Digits::Unsigned }, bits / 8)
        }
        _ => (default.digits, default.size),
    };
    let mask = keys.int_at("mask");
    if let Some(mask) = mask
        && (digits != Digits::Unsigned || mask >> (8 * size) != 0)
    {
        return report.fault(
            keys.get("mask")?.span,
            "this mask does not fit the number",
            "use an unsigned `type` that has all of the mask's bits",
        );
    }
    let little = keys.get("order").map_or(default.little, |order| order.text() == "little");
    Some(Codec { digits, size, little: little && size > 1, mask: mask.map(|mask| mask as u32) })
}

/// The numbers that `range`, `except`, `step` and `flags` allow, where `room` is what would fit.
pub fn int(keys: &Node, room: (i64, i64), report: &mut Report) -> Option<Int> {
    let flags = keys.list("flags");
    let step = keys.int_at("step").unwrap_or(1);
    let (min, max) = match keys.get("range") {
        _ if flags.len() > 32 => {
            return report.fault(
                keys.get("flags")?.span,
                "there are more than 32 flags",
                "split them over two fields",
            );
        }
        Some(range) => bounds(range, report)?,
        None if flags.is_empty() => room,
        None => (0, (1 << flags.len()) - 1),
    };
    let mut ranges = vec![(min, max)];
    for hole in keys.list("except") {
        let (first, last) = bounds(hole, report)?;
        if first < min || last > max {
            return report.fault(
                hole.span,
                "this lies outside the range",
                format!("`except` takes values from {min} to {max}"),
            );
        }
        ranges = ranges
            .into_iter()
            .flat_map(|(low, high)| [(low, high.min(first - 1)), (low.max(last + 1), high)])
            .collect();
        ranges.retain(|(low, high)| low <= high);
    }
    for (low, high) in &mut ranges {
        (*low, *high) = (*low + (-*low).rem_euclid(step), *high - high.rem_euclid(step));
    }
    ranges.retain(|(low, high)| low <= high);
    if ranges.is_empty() {
        return report.fault(
            keys.span,
            "no value is left for this field",
            "widen `range`, or loosen `except` and `step`",
        );
    }
    let flags =
        flags.iter().rev().enumerate().rev().map(|(bit, name)| (name.name(), 1 << bit)).collect();
    let labels = keys
        .section("labels")
        .iter()
        .filter_map(|(value, label)| Some((value.int()?, words::one_line(label.text()))));
    let int = Int { ranges, step, flags, labels: labels.collect() };
    let mut named =
        int.flags.iter().map(|flag| flag.1).chain(int.labels.iter().map(|label| label.0));
    if let Some(value) = named.find(|&value| !int.contains(value)) {
        return report.fault(
            keys.span,
            format!("a flag or label stands for {value}, which is not allowed"),
            format!("the field takes {}", int.describe()),
        );
    }
    storable(int, keys.span, report)
}

fn storable(int: Int, span: Span, report: &mut Report) -> Option<Int> {
    if int.min() < 0 && int.max() > i32::MAX.into() {
        return report.fault(span, "these values need more than 32 bits", "narrow the range");
    }
    Some(int)
}

type Codes = Vec<(i64, i64)>;

/// A scalar's values, and the code for each if they are listed.
fn scalar(
    keys: &Node,
    span: Span,
    room: (i64, i64),
    report: &mut Report,
) -> Option<(Kind, Option<Codes>)> {
    let is_bool = keys.string("type") == "bool";
    if let Some(values) = keys.get("values") {
        forbid(keys, &[&NUMBER_KEYS[..], &["table"]].concat(), "beside `values`", report);
        let (kind, codes) = choices(values, report)?;
        if is_bool && kind != Kind::Bool {
            return report.fault(
                values.span,
                "a boolean's values are `true` and `false`",
                "rename them, or remove `type: bool`",
            );
        }
        return Some((kind, Some(distinct(codes, values.span, report)?)));
    }
    if is_bool {
        forbid(keys, &[&NUMBER_KEYS[..], &["table", "divide"]].concat(), "on a boolean", report);
        return Some((Kind::Bool, None));
    }
    let Some(table) = keys.get("table") else {
        let moved = ["offset", "scale", "divide"].into_iter().find(|key| keys.get(key).is_some());
        if let Some(key) = moved.filter(|_| keys.get("range").or(keys.get("flags")).is_none()) {
            return report.fault(
                span,
                format!("a field with `{key}` needs a `range`"),
                "give the values that users type, such as `range: [0, 7]`",
            );
        }
        return Some((Kind::Int(int(keys, room, report)?), None));
    };
    let entries = table.items();
    let int = int(keys, (0, entries.len() as i64 - 1), report)?;
    if int.count() != entries.len() as i64 {
        let message = format!("the table has {} entries for {} values", entries.len(), int.count());
        return report.fault(
            table.span,
            message,
            format!("give one for each of {}", int.describe()),
        );
    }
    let codes = int.values().zip(entries.iter().filter_map(Node::code)).collect();
    Some((Kind::Int(int), Some(distinct(codes, table.span, report)?)))
}

fn choices(values: &Node, report: &mut Report) -> Option<(Kind, Codes)> {
    let entries = values.entries();
    let truth = |key: &Node| {
        ["false", "true"].iter().position(|word| key.text().eq_ignore_ascii_case(word))
    };
    if entries.is_empty() {
        return report.fault(
            values.span,
            "`values` is empty",
            "list the choices, such as { slow: 0, fast: 1 }",
        );
    }
    let is_bool = entries.len() == 2 && entries.iter().all(|entry| truth(&entry.0).is_some());
    let is_int = entries.iter().all(|entry| entry.0.int().is_some());
    let mut codes = Vec::new();
    for (place, (key, code)) in entries.iter().enumerate() {
        let value = match truth(key) {
            Some(truth) if is_bool => Ok(truth as i64),
            _ if is_int => conform::number(key.text()),
            _ => conform::fit_name(key.text()).map(|()| place as i64),
        };
        match value {
            Ok(value) if codes.iter().any(|code: &(i64, i64)| code.0 == value) => {
                report.add(key.span, format!("{value} is given twice"), "remove one of them")
            }
            Ok(value) if !(i32::MIN.into()..=u32::MAX.into()).contains(&value) => {
                report.add(key.span, "this needs more than 32 bits", "use a name instead")
            }
            Ok(value) => codes.push((value, code.code()?)),
            Err((message, hint)) => report.add(key.span, message, hint),
        }
    }
    (codes.len() == entries.len()).then_some(())?;
    codes.sort_unstable();
    let kind = match (is_bool, is_int) {
        (true, _) => Kind::Bool,
        (_, true) => {
            Kind::Int(storable(Int::among(codes.iter().map(|code| code.0)), values.span, report)?)
        }
        _ => Kind::Enum(entries.iter().map(|entry| entry.0.name()).collect()),
    };
    Some((kind, codes))
}

fn distinct(codes: Codes, span: Span, report: &mut Report) -> Option<Codes> {
    let mut seen = std::collections::HashSet::new();
    match codes.iter().find(|code| !seen.insert(code.1)) {
        Some(code) => report.fault(
            span,
            format!("two values are both sent as {:#04X}", code.1),
            "a decoder could not tell them apart: remove one",
        ),
        None => Some(codes),
    }
}

/// Reports numbers that `codec` cannot carry.
pub fn fits(
    (low, high): (i64, i64),
    codec: Codec,
    what: &str,
    span: Span,
    report: &mut Report,
) -> Option<()> {
    let (min, max) = codec.range();
    if min <= low && high <= max {
        return Some(());
    }
    let message = format!(
        "{what} reaches {} on the wire, but {} holds {min} to {max}",
        if low < min { low } else { high },
        codec.describe()
    );
    report.fault(span, message, "narrow the range, or choose a `type` that holds it")
}
