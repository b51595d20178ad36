//! A reference page for each model.

use super::describe::{self, block_places, general_evidence};
use super::markdown::{Document, Span, code, link, plain};
use super::{BANNER, File, Job};
use crate::Error;
use crate::interpret::Instance;
use crate::model::{Charset, Evidence, Field, Kind, Message, Model, Side};
use crate::opcodes::{self, OpcodeMap, Use};
use crate::words::hex;

pub fn files(job: &Job) -> Result<Vec<File>, Error> {
    let file = |model: &Model| {
        File::new(
            format!("{}.md", model.name),
            format!("<!-- {BANNER} -->\n\n{}", page(model).finish()),
        )
    };
    Ok(job.tested().map(file).collect())
}

fn page(model: &Model) -> Document {
    let mut page = Document::new(&model.title);
    page.paragraph([plain(&model.doc)]);
    page.paragraph([plain("Bytes are hex, and numbers in square brackets are decimal. A derived example was worked out from the datasheet's rules, and is not printed there. Rows, columns and other indexes count from 0; each layout shows what is sent for them.")]);
    let is_setting = |label: &str| !["characters", "assumed", "known gap"].contains(&label);
    let settings = describe::settings(model).into_iter().filter(|row| is_setting(row.0));
    let timeout = (!model.replies.is_empty()).then(|| {
        ("reply time-out", format!("{} ms", f64::from(model.line.reply_timeout_us) / 1000.0))
    });
    page.table(
        &["Setting", "Value"],
        settings.chain(timeout).map(|(label, text)| vec![plain(label), plain(text)]),
    );

    for (side, title) in [(Side::Host, "Commands"), (Side::Device, "Replies")] {
        let messages = model.messages(side);
        if !messages.is_empty() {
            page.heading(2, title);
        }
        let summary = |message: &Message| {
            vec![
                link(heading(message)),
                code(
                    message
                        .forms
                        .iter()
                        .map(|form| describe::layout(message, form))
                        .collect::<Vec<_>>()
                        .join(" or "),
                ),
                plain(describe::summary(message)),
            ]
        };
        page.table(&["Name", "Bytes", "Meaning"], messages.iter().map(summary));
        messages.iter().for_each(|message| details(model, message, &mut page));
    }
    register_map(model, &mut page);
    for charset in &model.charsets {
        characters(charset, &mut page);
    }
    page.heading(2, "Opcodes in use");
    opcodes::maps(model).iter().for_each(|map| page.drawing(drawn(map)));

    let assumed = general_evidence(model).flat_map(|(about, evidence)| {
        evidence.assumptions.iter().map(move |text| vec![code(about), plain(format!(": {text}"))])
    });
    let items: Vec<_> = assumed
        .chain(model.gaps.iter().map(|gap| vec![plain(format!("Known gap: {gap}"))]))
        .collect();
    if !items.is_empty() {
        page.heading(2, "Assumptions and gaps");
        page.list(items);
    }
    page
}

fn heading(message: &Message) -> String {
    if message.side() == Side::Host {
        message.name.clone()
    } else {
        format!("{} reply", message.name)
    }
}

fn details(model: &Model, message: &Message, page: &mut Document) {
    page.heading(3, &heading(message));
    page.paragraph([plain(
        [vec![describe::summary(message)], describe::notes(model, message)].concat().join(" "),
    )]);
    for form in &message.forms {
        let condition = form.when.map(|(field, size)| {
            format!(" when {} takes {size} bytes", message.fields[field].name)
        });
        page.paragraph([
            code(describe::layout(message, form)),
            plain(condition.unwrap_or_default()),
        ]);
    }
    page.table(&["Field", "Takes", "Meaning"], message.fields.iter().map(field_row));

    page.paragraph(message.limit.iter().flat_map(|limit| {
        [
            plain("It is refused if "),
            code(&message.fields[limit.field].name),
            plain(format!(" {}.", limit.reason)),
        ]
    }));

    let shown = |instance: &Instance, bytes: &[u8], origin| {
        let address = instance.address.map(|address| format!(" --address {address}"));
        vec![
            code(format!("{instance}{}", address.unwrap_or_default())),
            plain(" is "),
            code(hex(bytes)),
            plain(origin),
        ]
    };
    let notes: Vec<Vec<Span>> = message
        .examples
        .iter()
        .map(|example| {
            let instance =
                Instance { message, values: example.values.clone(), address: example.address };
            shown(
                &instance,
                &example.bytes,
                if example.vendor { " (the vendor's example)" } else { " (derived)" },
            )
        })
        .collect();
    let Evidence { source, assumptions, confirmed } = &message.evidence;
    let labelled =
        |label: &'static str| move |text: &String| vec![plain(format!("{label}: {text}"))];
    let rest = assumptions
        .iter()
        .map(labelled("Assumed"))
        .chain(confirmed.iter().map(labelled("Confirmed")))
        .chain(source.iter().map(labelled("Source")));
    page.list(notes.into_iter().chain(rest));
}

fn field_row(field: &Field) -> Vec<Span> {
    let kind = &field.ty.kind;
    let mut takes = vec![kind.describe()];
    if let Some(int) = kind.numbers() {
        takes.extend(int.flags.iter().map(|(name, mask)| format!("{name} is {mask:#04X}")));
        takes.extend(int.labels.iter().map(|(value, label)| format!("{value} is {label}")));
    }
    if let Kind::Text(text) = kind {
        takes.extend(text.pad.map(|pad| {
            format!(
                "padded {} with {:#04X} to a multiple of {} bytes",
                if pad.left { "on the left" } else { "on the right" },
                pad.byte,
                pad.multiple
            )
        }));
    }
    vec![code(&field.name), plain(takes.join("; ")), plain(&field.doc)]
}

fn register_map(model: &Model, page: &mut Document) {
    let Some(modbus) = model.modbus.as_ref().filter(|modbus| !modbus.blocks.is_empty()) else {
        return;
    };
    page.heading(2, "Register map");
    let rows = modbus.blocks.iter().enumerate().map(|(index, block)| {
        let ((numbers, addresses), users) =
            (block_places(block), model.users_of(index).map(|command| &command.name[..]));
        vec![
            plain(numbers),
            code(addresses),
            plain(block.table.key().replace('_', " ")),
            code(&block.name),
            plain(&block.doc),
            plain(users.collect::<Vec<_>>().join(", ")),
        ]
    });
    page.table(&["Number", "Wire address", "Table", "Block", "Meaning", "Commands"], rows);
}

fn characters(charset: &Charset, page: &mut Document) {
    let shown = |character: char| match character {
        ' ' => plain("space"),
        '\0' if charset.filler.is_some() => plain("filler"),
        _ if crate::words::one_line(&character.to_string()).is_empty() => {
            plain(format!("U+{:04X}", u32::from(character)))
        }
        _ => code(character),
    };
    page.heading(2, &format!("Character set: {}", charset.name));
    page.paragraph([plain(&charset.doc)]);
    let cells =
        |high: u8| (0..16).map(move |low| charset.decode(&[high << 4 | low]).map(|found| found.0));
    let rows = (0..16).filter(|&high| cells(high).any(|cell| cell.is_some()));
    let header: Vec<String> =
        ["Byte".into()].into_iter().chain((0..16).map(|low| format!("x{low:X}"))).collect();
    page.table(
        &header,
        rows.map(|high| {
            [plain(format!("{high:X}x"))]
                .into_iter()
                .chain(cells(high).map(|cell| cell.map_or(plain(""), shown)))
                .collect()
        }),
    );
    let others = charset.entries.iter().filter(|(character, bytes)| {
        bytes.len() > 1 || charset.decode(bytes).is_some_and(|found| found.0 != *character)
    });
    page.table(
        &["Also accepted", "Sent as"],
        others.map(|(character, bytes)| vec![shown(*character), code(hex(bytes))]),
    );
}

/// A map as lines of fixed-width text.
fn drawn(map: &OpcodeMap) -> Vec<String> {
    let symbol = |byte: &Use| match byte {
        Use::Free => '.',
        Use::Command(_) => '#',
        Use::Bare(_) => 't',
        Use::Prefix => '>',
    };
    let rows = map.bytes.chunks(64).enumerate().map(|(row, bytes)| {
        let groups = bytes.chunks(16).enumerate().map(|(group, bytes)| {
            format!("{:X}x {}", 4 * row + group, String::from_iter(bytes.iter().map(symbol)))
        });
        groups.collect::<Vec<_>>().join(" ")
    });
    let caption = format!(
        "{}: {} of 256 free (# command, t bare text or number, > prefix)",
        map.title(),
        map.free()
    );
    [caption, ["   0123456789ABCDEF"; 4].join(" ")].into_iter().chain(rows).collect()
}
