//! Drafts of commands, from the bytes and placeholders that a manual gives.

use std::collections::BTreeSet;

use lcdwire_codegen::names::snake;

use super::framing::Framing;
use super::naming::{Names, words};
use super::{Entry, Manual, evidence};
use crate::manual::{Gap, Missing, Token, stated_range};

const TEXT_WORDS: [&str; 5] = ["characters", "chars", "message", "string", "text"];
/// Units, and names that mean something else in `wire`.
const NO_NAMES: &str = "address bit bits body byte bytes opcode";
/// Bytes that start this many different commands are their prefix, not a command.
const LEAST_WITH_PREFIX: usize = 3;

/// One command, which the manual may give in a summary, in full and in examples.
struct Mentions {
    tokens: Vec<Token>,
    lines: Vec<usize>,
}

pub fn entries(gaps: &[&Gap], framing: &Framing, manual: Manual, names: &mut Names) -> Vec<Entry> {
    let found = gaps.iter().filter_map(|gap| match &gap.missing {
        Missing::Message(tokens) => Some((framing.body(tokens), gap.line)),
        _ => None,
    });
    merged(found.collect()).iter().map(|command| entry(command, manual, names)).collect()
}

fn merged(mut found: Vec<(&[Token], usize)>) -> Vec<Mentions> {
    let is_byte = |token: &Token| matches!(token, Token::Byte(_));
    let prefixes = prefixes(&found);
    found.retain(|(tokens, _)| !matches!(tokens, [Token::Byte(byte)] if prefixes.contains(byte)));
    // `FE [slot]` would agree with every command, so it stands alone.
    let lacks_opcode = |tokens: &[Token]| matches!(tokens, [Token::Byte(byte), next, ..] if prefixes.contains(byte) && !is_byte(next));
    // The mention that names its arguments leads, and then the barest.
    found.sort_by_key(|(tokens, _)| (tokens.iter().all(is_byte), tokens.len()));
    let mut commands: Vec<Mentions> = Vec::new();
    for (tokens, line) in found {
        let agrees = |command: &&mut Mentions| {
            let mut pairs = command.tokens.iter().zip(tokens);
            if lacks_opcode(&command.tokens) {
                return command.tokens == tokens;
            }
            pairs.clone().any(|(ours, theirs)| is_byte(ours) && ours == theirs)
                && pairs.all(|(ours, theirs)| !is_byte(ours) || ours == theirs)
        };
        match commands.iter_mut().find(agrees) {
            Some(command) => {
                let is_bare = command.tokens.iter().all(|it| !matches!(it, Token::Placeholder(_)));
                let further = tokens.iter().skip(command.tokens.len());
                let arguments = further.filter(|token| is_bare || !is_byte(token));
                let argument = |it: &Token| if is_byte(it) { Token::AnyByte } else { it.clone() };
                command.tokens.extend(Vec::from_iter(arguments.map(argument)));
                command.lines.push(line);
            }
            None => commands.push(Mentions { tokens: tokens.into(), lines: vec![line] }),
        }
    }
    for command in &mut commands {
        command.lines.sort_unstable();
        command.lines.dedup();
    }
    // Of entries that clash, the earlier is kept.
    commands.sort_by_key(|command| (lacks_opcode(&command.tokens), command.lines[0]));
    commands
}

fn prefixes(found: &[(&[Token], usize)]) -> Vec<u8> {
    let starts = found.iter().filter_map(|(tokens, _)| match tokens {
        [Token::Byte(first), Token::Byte(second), ..] => Some((*first, *second)),
        _ => None,
    });
    let starts = Vec::from_iter(BTreeSet::from_iter(starts));
    let families = starts.chunk_by(|one, other| one.0 == other.0);
    families.filter(|family| family.len() >= LEAST_WITH_PREFIX).map(|it| it[0].0).collect()
}

fn entry(Mentions { tokens, lines }: &Mentions, manual: Manual, names: &mut Names) -> Entry {
    let opcode = tokens.iter().map_while(|token| match token {
        Token::Byte(byte) => Some(format!("_x{byte:02x}")),
        _ => None,
    });
    let name = names.near(lines, &format!("command{}", String::from_iter(opcode.take(4))));
    let (mut wire, mut fields) = (Vec::<String>::new(), Vec::new());
    let mut guesses = vec!["the name.".to_owned()];
    for (place, token) in tokens.iter().enumerate() {
        let (label, range) = match token {
            Token::Byte(byte) => {
                wire.push(format!("0x{byte:02X}"));
                continue;
            }
            Token::Range(low, high) => ("", Some((*low, *high))),
            Token::Placeholder(label) => (&label[..], stated_range(label)),
            Token::AnyByte => ("", None),
        };
        let stem = words(&snake(label), NO_NAMES).unwrap_or("value".into());
        let field = if wire.contains(&stem) { format!("{stem}_{place}") } else { stem };
        let is_ended = matches!(tokens.get(place + 1), Some(Token::Byte(_)));
        let (kind, guess) = kind_of(label, range, is_ended);
        fields.push(format!("    {field}: {{ {kind} }}"));
        guesses.push(format!("`{field}` {guess}."));
        wire.push(field);
    }
    if fields.is_empty() {
        guesses.push("all of these bytes are fixed, and no argument follows them.".into());
    } else {
        fields.insert(0, "  fields:".into());
    }
    let head = vec![format!("{name}:"), format!("  wire: [{}]", wire.join(", "))];
    Entry {
        command: [head, fields, evidence(manual, lines, &guesses)].concat(),
        ..Entry::default()
    }
}

/// A field's keys, and the guess in them. `is_ended` says that a fixed byte follows it.
fn kind_of(label: &str, range: Option<(u8, u8)>, is_ended: bool) -> (String, &'static str) {
    let label = snake(label);
    let words = Vec::from_iter(label.split('_'));
    let is_text = words.iter().any(|word| TEXT_WORDS.contains(word));
    let count = words[0].parse::<u8>().ok().filter(|&count| count > 1);
    match (range, count, words.get(1).copied().unwrap_or_default()) {
        (Some((low, high)), ..) => (format!("range: [{low}, {high}]"), "is sent as it is given"),
        (_, Some(bits @ (16 | 32)), "bit" | "bits") => {
            (format!("type: u{bits}"), "is unsigned, with its high byte first")
        }
        (_, Some(count), _) if is_text => (format!("type: text, length: {count}"), "is ASCII"),
        (_, Some(count), "byte" | "bytes") => {
            (format!("type: u8, length: {count}"), "takes any bytes")
        }
        _ if is_text && is_ended => {
            ("type: text, length: [1, 16]".into(), "is up to 16 characters")
        }
        _ if is_text => ("type: text, length: 16".into(), "is 16 characters"),
        _ => ("type: u8".into(), "is one byte, of any value"),
    }
}
