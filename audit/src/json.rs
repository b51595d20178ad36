use lcdwire_codegen::opcodes::{self, OpcodeMap, Use};
use lcdwire_codegen::words::hex;
use serde_json::{Map, Value, json};

use crate::evidence::{Entry, MEASURES};
use crate::faults::seconds;
use crate::features::features;
use crate::findings::Audit;
use crate::manual::Coverage;
use crate::usage::Usage;

pub fn json(audits: &[Audit], failures: &[String]) -> Value {
    json!({ "models": list(audits, model), "failures": failures })
}

fn list<T>(items: impl IntoIterator<Item = T>, each: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(each).collect()
}

fn model(audit: &Audit) -> Value {
    let counts = MEASURES.iter().map(|measure| measure.name).zip(audit.counts());
    let totals = [("entries", audit.entries.len())]
        .into_iter()
        .chain(counts)
        .chain([("assumptions", audit.assumption_count())]);
    json!({
        "model": audit.model.name,
        "title": audit.model.title,
        "totals": Value::from_iter(totals),
        "entries": list(&audit.entries, entry),
        "assumptions": list(audit.general_assumptions(), |(about, text)| json!({ "about": about, "text": text })),
        "gaps": audit.model.gaps,
        "features": Value::from_iter(features(audit.model)),
        "opcodes": list(&opcodes::maps(audit.model), opcodes),
        "datasheet": audit.datasheet.as_ref().map(datasheet),
        "draft": audit.draft,
        "capture": audit.capture.as_ref().map(capture),
    })
}

fn entry(entry: &Entry) -> Value {
    json!({
        "kind": entry.kind,
        "name": entry.name,
        "source": entry.evidence.source,
        "example": entry.example.name(),
        "assumptions": entry.evidence.assumptions,
        "emulated": entry.is_emulated,
        "confirmed": entry.evidence.confirmed,
    })
}

fn opcodes(map: &OpcodeMap) -> Value {
    let used = (0..=255).zip(&map.bytes).filter_map(|(byte, used)| match used {
        Use::Free => None,
        Use::Prefix => Some((hex(&[byte]), json!("(prefix)"))),
        Use::Command(names) | Use::Bare(names) => Some((hex(&[byte]), json!(names))),
    });
    json!({ "after": map.after, "free": map.free(), "used": used.collect::<Map<_, _>>() })
}

fn datasheet(coverage: &Coverage) -> Value {
    json!({
        "covered": list(&coverage.covered, |((kind, name), lines)| json!({ "kind": kind, "name": name, "lines": lines })),
        "lacking": list(&coverage.lacking, |gap| json!({ "line": gap.line, "what": gap.what, "reason": gap.reason, "text": gap.text })),
        "unmentioned": list(&coverage.unmentioned, |(kind, name)| json!({ "kind": kind, "name": name })),
        "uninterpreted": list(&coverage.uninterpreted, |(line, text)| json!({ "line": line, "text": text })),
        "unread_tables": list(&coverage.unread, |table| json!({ "lines": table.lines })),
        "notes": coverage.notes,
    })
}

fn capture(usage: &Usage) -> Value {
    let seen = |is_used: bool| usage.messages().filter(move |each| (each.1 > 0) == is_used);
    let faults = usage
        .faults
        .tallies()
        .flat_map(|(kind, tally)| tally.listed.iter().map(move |fault| (kind, fault)));
    json!({
        "bytes": usage.bytes,
        "used": list(seen(true), |(message, count)| json!({ "kind": message.side().noun(), "name": message.name, "count": count })),
        "unused": list(seen(false), |(message, _)| json!({ "kind": message.side().noun(), "name": message.name })),
        "unexplained_bytes": usage.unexplained_bytes,
        "unexplained": list(&usage.unexplained, |it| json!({ "offset": it.offset, "length": it.len, "bytes": hex(&it.start), "reason": it.reason })),
        "fault_counts": Value::from_iter(usage.faults.tallies().map(|(kind, tally)| (kind.name(), tally.count))),
        "faults": list(faults, |(kind, it)| json!({ "kind": kind.name(), "offset": it.offset, "time": it.time.map(seconds), "reason": it.reason })),
    })
}
