use std::io::Write;

use lcdwire_audit::diff::{Change, Severity, changes};
use lcdwire_codegen::words::hex;
use serde_json::json;

use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct Args {
    /// The earlier version: a built-in name or a YAML file
    old: String,
    /// The later version
    new: String,
    /// Print a JSON object for each change
    #[arg(long)]
    json: bool,
}

fn json_line(change: &Change) -> String {
    let [before, after] = [&change.before, &change.after].map(|bytes| bytes.as_deref().map(hex));
    let Change { severity, subject, what, .. } = change;
    format!(
        "{}\n",
        json!({ "severity": severity.name(), "subject": subject, "change": what, "before": before, "after": after })
    )
}

fn listing(changes: &[Change]) -> String {
    let entry = |change: &Change| {
        let bytes = [("before", &change.before), ("after ", &change.after)];
        let lines = bytes
            .into_iter()
            .filter_map(|(label, bytes)| Some(format!("    {label}  {}\n", hex(bytes.as_ref()?))));
        format!("  {}: {}\n{}", change.subject, change.what, lines.collect::<String>())
    };
    let group = |alike: &[Change]| {
        format!("{}\n{}", alike[0].severity.name(), alike.iter().map(entry).collect::<String>())
    };
    let groups: Vec<String> =
        changes.chunk_by(|a, b| a.severity == b.severity).map(group).collect();
    if groups.is_empty() { "no changes\n".into() } else { groups.join("\n") }
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let changes = changes(&lcdwire_codegen::load(&args.old)?, &lcdwire_codegen::load(&args.new)?);
    let text = if args.json { changes.iter().map(json_line).collect() } else { listing(&changes) };
    let [wire, api] = [Severity::Wire, Severity::Api]
        .map(|severity| changes.iter().filter(|change| change.severity == severity).count());
    super::print_with_verdict(
        out,
        &text,
        (wire + api > 0).then(|| format!("breaking changes: {wire} on the wire, {api} in the API")),
    )
}
