use lcdwire_codegen::opcodes;
use lcdwire_codegen::words::hex;

use crate::evidence::{Backing, Entry, MEASURES};
use crate::faults::{Faults, seconds};
use crate::features::features;
use crate::findings::Audit;
use crate::manual::Coverage;
use crate::page::{Block, Page, Span, Style, code, plain, styled};
use crate::usage::Usage;

/// A `brief` page, as for a terminal, leaves out the failures, and the evidence beside a datasheet or a capture.
pub fn page(audits: &[Audit], failures: &[String], is_brief: bool) -> Page {
    let mut page = Page::new("Protocol audit");
    if !is_brief {
        page.paragraph([plain(
            "Sources, examples and confirmations are as each spec declares them.",
        )]);
        page.list(
            failures
                .iter()
                .map(|failure| vec![styled(Style::Bad, "Failed"), plain(format!(" {failure}"))]),
        );
    }
    if !is_brief || audits.len() > 1 {
        overview(audits, &mut page);
    }
    for audit in audits {
        page.heading(2, &audit.model.name);
        page.paragraph([plain(format!("{}. {}", audit.model.title, audit.model.doc))]);
        audit.datasheet.iter().for_each(|coverage| datasheet(coverage, &mut page));
        if let Some(yaml) = &audit.draft {
            page.heading(3, "YAML to add to the spec");
            page.blocks.push(Block::Yaml(yaml.clone()));
        }
        audit.capture.iter().for_each(|usage| capture(usage, &mut page));
        if !is_brief || (audit.datasheet.is_none() && audit.capture.is_none()) {
            evidence(audit, &mut page);
        }
    }
    page
}

fn overview(audits: &[Audit], page: &mut Page) {
    page.heading(2, "Overview");
    let header = [
        &["model", "entries"],
        &MEASURES.map(|measure| measure.name)[..],
        &["assumptions", "gaps"],
    ]
    .concat();
    page.table(
        &header,
        audits.iter().map(|audit| {
            let counts = [
                &[audit.entries.len()],
                &audit.counts()[..],
                &[audit.assumption_count(), audit.model.gaps.len()],
            ]
            .concat();
            [styled(Style::Link, &audit.model.name)]
                .into_iter()
                .chain(counts.into_iter().map(plain))
                .collect()
        }),
    );
    let columns: Vec<_> = audits.iter().map(|audit| features(audit.model)).collect();
    let header: Vec<&str> =
        ["feature"].into_iter().chain(audits.iter().map(|audit| &audit.model.name[..])).collect();
    let mark = |has: bool| if has { styled(Style::Good, "yes") } else { plain("-") };
    page.table(
        &header,
        columns.first().into_iter().flatten().enumerate().map(|(row, feature)| {
            [plain(feature.0)]
                .into_iter()
                .chain(columns.iter().map(|column| mark(column[row].1)))
                .collect()
        }),
    );
}

fn entry_row(entry: &Entry) -> Vec<Span> {
    let example = match entry.example {
        Backing::Vendor => Style::Good,
        Backing::Derived => Style::Weak,
        Backing::None => Style::Plain,
    };
    vec![
        plain(entry.kind),
        code(entry.name),
        styled(example, entry.example.name()),
        if entry.is_emulated { plain("yes") } else { styled(Style::Weak, "no") },
        if entry.evidence.confirmed.is_some() { styled(Style::Good, "yes") } else { plain("no") },
        plain(entry.evidence.assumptions.len()),
        entry.evidence.source.as_ref().map_or(styled(Style::Bad, "none"), plain),
    ]
}

fn evidence(audit: &Audit, page: &mut Page) {
    page.heading(3, "Evidence");
    let counts: Vec<String> = MEASURES
        .iter()
        .zip(audit.counts())
        .map(|(measure, count)| format!("{count} {}", measure.meaning))
        .collect();
    page.paragraph([plain(format!("Of {} entries: {}.", audit.entries.len(), counts.join(", ")))]);
    page.table(
        &["kind", "name", "example", "emulated", "confirmed", "assumed", "datasheet section"],
        audit.entries.iter().map(entry_row),
    );

    let about = |(name, text): (&str, &String)| vec![code(name), plain(format!(": {text}"))];
    let assumed = audit
        .entries
        .iter()
        .flat_map(|entry| entry.evidence.assumptions.iter().map(|text| (entry.name, text)));
    let confirmed = audit
        .entries
        .iter()
        .filter_map(|entry| Some((entry.name, entry.evidence.confirmed.as_ref()?)));
    let lists: [(_, Vec<_>); 3] = [
        ("Assumptions", audit.general_assumptions().chain(assumed).map(about).collect()),
        ("Confirmed on hardware", confirmed.map(about).collect()),
        ("Known gaps", audit.model.gaps.iter().map(|gap| vec![plain(gap)]).collect()),
    ];
    for (title, items) in lists.into_iter().filter(|list| !list.1.is_empty()) {
        page.heading(3, title);
        page.list(items);
    }
    page.heading(3, "Opcodes");
    page.blocks.extend(opcodes::maps(audit.model).into_iter().map(Block::Opcodes));
}

fn section(page: &mut Page, title: &str, header: &[&str], rows: Vec<Vec<Span>>) {
    page.heading(3, &format!("{title}: {}", rows.len()));
    page.table(header, rows);
}

fn datasheet(coverage: &Coverage, page: &mut Page) {
    coverage.notes.iter().for_each(|note| page.paragraph([plain(note)]));
    let covered = coverage.covered.iter().map(|((kind, name), lines)| {
        vec![
            plain(kind),
            code(name),
            plain(lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")),
        ]
    });
    section(page, "In the datasheet and the spec", &["kind", "name", "lines"], covered.collect());
    let unmentioned = coverage.unmentioned.iter().map(|(kind, name)| vec![plain(kind), code(name)]);
    section(
        page,
        "In the spec, and not found in the datasheet",
        &["kind", "name"],
        unmentioned.collect(),
    );
    let uninterpreted =
        coverage.uninterpreted.iter().map(|(line, text)| vec![plain(line), code(text)]);
    section(
        page,
        "Lines with bytes that were not interpreted",
        &["line", "text"],
        uninterpreted.collect(),
    );
    page.heading(
        3,
        &format!("In the datasheet, and lacking in the spec: {}", coverage.lacking.len()),
    );
    page.list(coverage.lacking.iter().map(|gap| {
        vec![
            styled(Style::Bad, format!("line {}", gap.line)),
            plain(": "),
            code(&gap.what),
            plain(format!(" {}. It reads: ", gap.reason)),
            code(&gap.text),
        ]
    }));
}

fn capture(usage: &Usage, page: &mut Page) {
    let seen = |is_used: bool| usage.messages().filter(move |each| (each.1 > 0) == is_used);
    let used = seen(true).map(|(message, count)| {
        vec![plain(message.side().noun()), code(&message.name), plain(count)]
    });
    section(page, "Used in the capture", &["kind", "name", "times"], used.collect());
    let unused =
        seen(false).map(|(message, _)| vec![plain(message.side().noun()), code(&message.name)]);
    section(page, "Never used", &["kind", "name"], unused.collect());
    page.heading(3, &format!("Unexplained: {} of {} bytes", usage.unexplained_bytes, usage.bytes));
    page.table(
        &["offset", "length", "bytes", "reason"],
        usage.unexplained.iter().map(|stretch| {
            let more = if stretch.len > stretch.start.len() as u64 { " ..." } else { "" };
            vec![
                plain(stretch.offset),
                plain(stretch.len),
                code(hex(&stretch.start) + more),
                plain(&stretch.reason),
            ]
        }),
    );
    let unlisted =
        usage.unexplained_bytes - usage.unexplained.iter().map(|stretch| stretch.len).sum::<u64>();
    page.paragraph((unlisted > 0).then(|| {
        plain(format!("{unlisted} more bytes are not listed; `lcdwire decode` shows them all."))
    }));
    faults(&usage.faults, page);
}

fn faults(faults: &Faults, page: &mut Page) {
    for (kind, tally) in faults.tallies().filter(|(_, tally)| tally.count > 0) {
        page.heading(3, &format!("{}: {}", kind.title(), tally.count));
        let rows = tally.listed.iter().map(|fault| {
            let time = fault.time.map_or("-".into(), |time| format!("{:.6}", seconds(time)));
            vec![plain(fault.offset), plain(time), plain(&fault.reason)]
        });
        page.table(&["offset", "time", "reason"], rows);
        let unlisted = tally.count - tally.listed.len() as u64;
        page.paragraph((unlisted > 0).then(|| plain(format!("{unlisted} more are not listed."))));
    }
}
