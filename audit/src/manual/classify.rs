//! Decides, from their neighbours, which of a line's atoms are bytes.

use lcdwire_codegen::load::datasheet_terms::control_byte;

use super::cells::{mark_hex_columns, says};
use super::lexer::{Atom, Notation, atoms, is_among};

const UNITS: &str = "byte bytes bit bits ms us µs s sec seconds v vdc ma mm m hz khz mhz bps baud x \
    characters chars columns rows lines digits pixels argument arguments parameter parameters arg args";

/// A line's atoms, with every number that is a byte marked as one.
pub fn classified(line: &str) -> Vec<Atom> {
    marked(prepared(line))
}

/// The same for a whole text, in which a column's other cells count as neighbours too.
pub fn classified_lines(text: &[&str]) -> Vec<Vec<Atom>> {
    let mut lines: Vec<Vec<Atom>> = text.iter().map(|line| prepared(line)).collect();
    mark_hex_columns(&mut lines);
    lines.into_iter().map(marked).collect()
}

fn prepared(line: &str) -> Vec<Atom> {
    let mut atoms = joined(&split_words(atoms(line)));
    mark_escapes(&mut atoms);
    mark_announced_hex(&mut atoms);
    let is_numeric = |atom: &Atom| {
        matches!(atom, Atom::Pair(_) | Atom::Byte(_, Notation::Decimal) | Atom::Comma | Atom::Gap)
    };
    atoms.chunk_by_mut(|a, b| is_numeric(a) && is_numeric(b)).for_each(mark_hex_stretch);
    atoms
}

/// Hex of several bytes with no spaces, as in `5A A5 0014` or `7EFF0601`, a byte at a time.
fn split_words(atoms: Vec<Atom>) -> Vec<Atom> {
    let is_hex = |atom: &Atom| match atom {
        Atom::Pair(pair) => pair.parse::<u8>().is_err(),
        _ => matches!(atom, Atom::Byte(_, Notation::Hex)),
    };
    let (mut out, mut follows_hex) = (Vec::new(), false);
    for (at, atom) in atoms.iter().enumerate() {
        let digits = match atom {
            Atom::Number(digits) | Atom::Word(digits) => digits.clone(),
            Atom::Wide(value @ ..=0xFFFF) => format!("{value:04X}"),
            Atom::Wide(value) => format!("{value:X}"),
            _ => String::new(),
        };
        let is_mixed = digits.contains(char::is_numeric) && digits.contains(char::is_alphabetic);
        let is_word = matches!(atom, Atom::Word(_));
        let is_before_pair = matches!(atoms.get(at + 1), Some(Atom::Pair(_)));
        let is_bytes = digits.len() >= 4
            && digits.len() % 2 == 0
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
            && (is_mixed || !digits.contains(char::is_lowercase))
            && !says(atoms.get(at + 1..at + 2).unwrap_or_default(), UNITS)
            && (follows_hex || (is_word && is_mixed && (digits.len() >= 6 || is_before_pair)));
        if is_bytes {
            let pairs = (0..digits.len()).step_by(2).map(|at| &digits[at..at + 2]);
            let bytes = pairs.filter_map(|pair| u8::from_str_radix(pair, 16).ok());
            let first =
                out.len() - out.iter().rev().take_while(|it| matches!(it, Atom::Pair(_))).count();
            mark_pairs(&mut out[first..]);
            out.extend(bytes.map(|byte| Atom::Byte(byte, Notation::Hex)));
            follows_hex = true;
        } else {
            follows_hex = is_hex(atom) || (follows_hex && matches!(atom, Atom::Pair(_)));
            out.push(atom.clone());
            if follows_hex && matches!(out[..], [.., Atom::Byte(_, Notation::Hex), Atom::Pair(_)]) {
                let last = out.len() - 1;
                mark_pairs(&mut out[last..]);
            }
        }
    }
    out
}

/// Makes hex bytes of the pairs that `atoms` start with.
fn mark_pairs(atoms: &mut [Atom]) {
    for atom in atoms {
        match atom {
            Atom::Pair(pair) if let Ok(byte) = u8::from_str_radix(pair, 16) => {
                *atom = Atom::Byte(byte, Notation::Hex)
            }
            _ => return,
        }
    }
}

/// `Hex code: 18`.
fn mark_announced_hex(atoms: &mut [Atom]) {
    let Some(first) = atoms.iter().position(|atom| matches!(atom, Atom::Pair(_))) else { return };
    let label =
        atoms[..first].iter().rev().filter(|atom| !matches!(atom, Atom::Mark(_) | Atom::Gap));
    let label: Vec<Atom> =
        label.take(2).take_while(|atom| matches!(atom, Atom::Word(_))).cloned().collect();
    if says(&label, "hex hexadecimal") && !says(&label, "dec decimal") {
        mark_pairs(&mut atoms[first..]);
    }
}

/// `ESC Q A` and `GS V`, as the manuals of terminals and printers write them.
fn mark_escapes(atoms: &mut [Atom]) {
    let letter = |atom: Option<&Atom>| match atom {
        Some(Atom::Word(word)) if word.len() == 1 => Some(word.as_bytes()[0]),
        _ => None,
    };
    for at in 0..atoms.len() {
        if let Atom::Word(name) = &atoms[at]
            && is_among(name, "GS FS US DC2")
            && let Some(byte) = control_byte(name)
            && letter(atoms.get(at + 1)).is_some_and(|letter| letter != b'a')
        {
            atoms[at] = Atom::Byte(byte, Notation::Name);
        }
        if !matches!(atoms[at], Atom::Byte(0x12 | 0x1B..=0x1F, Notation::Name)) {
            continue;
        }
        let first = at + 1 + usize::from(atoms.get(at + 1) == Some(&Atom::Comma));
        for next in first..atoms.len() {
            // Small letters after the first stand for values.
            let byte = match atoms[next] {
                Atom::Mark(mark) if next == first && "@[=!$%&?#".contains(mark) => Some(mark as u8),
                _ => letter(atoms.get(next)).filter(|it| next == first || it.is_ascii_uppercase()),
            };
            let Some(byte) = byte else { break };
            atoms[next] = Atom::Byte(byte, Notation::Character);
        }
    }
}

fn marked(mut atoms: Vec<Atom>) -> Vec<Atom> {
    for atom in &mut atoms {
        if let Atom::Pair(pair) = atom {
            *atom = pair
                .parse()
                .map_or(Atom::Word(pair.clone()), |byte| Atom::Byte(byte, Notation::Decimal));
        }
    }
    for at in 0..atoms.len() {
        let previous = atoms[..at].iter().rfind(|atom| **atom != Atom::Comma);
        atoms[at] = match (previous, &atoms[at], atoms.get(at + 1)) {
            (_, &Atom::Byte(count, Notation::Decimal), Some(Atom::Word(unit)))
                if is_among(unit, UNITS) =>
            {
                Atom::Amount(count)
            }
            // The home command (Dec 12).
            (Some(Atom::Word(word)), Atom::Aside(aside), _) if is_among(word, "command") => {
                match &classified(aside)[..] {
                    [Atom::Word(radix), Atom::Byte(byte, _)] if is_among(radix, "dec decimal") => {
                        Atom::Byte(*byte, Notation::Hex)
                    }
                    [byte @ Atom::Byte(_, Notation::Hex)] => byte.clone(),
                    _ => atoms[at].clone(),
                }
            }
            // 254 (0xFE) says one byte twice.
            (_, &Atom::Byte(byte, _), Some(Atom::Aside(aside))) if is_same_byte(aside, byte) => {
                atoms[at + 1] = Atom::Comma;
                Atom::Byte(byte, Notation::Twice)
            }
            (_, atom, _) => atom.clone(),
        };
    }
    atoms
}

fn is_same_byte(aside: &str, byte: u8) -> bool {
    match atoms(aside).first() {
        Some(Atom::Byte(other, _)) => *other == byte,
        Some(Atom::Pair(pair)) => {
            pair.parse() == Ok(byte) || u8::from_str_radix(pair, 16) == Ok(byte)
        }
        _ => false,
    }
}

/// Pairs are hex where several stand together and one has a letter, or many and one a leading zero.
fn mark_hex_stretch(stretch: &mut [Atom]) {
    let pair = |atom: &Atom| if let Atom::Pair(pair) = atom { Some(pair.clone()) } else { None };
    let has_letter = |atom: &Atom| pair(atom).is_some_and(|pair| pair.parse::<u8>().is_err());
    // In `254 88  FE 58`, the hex starts only at the first letter.
    let follows_decimal =
        matches!(stretch.iter().find(|atom| **atom != Atom::Gap), Some(Atom::Byte(..)));
    let start = if follows_decimal {
        stretch.iter().position(has_letter).unwrap_or(stretch.len())
    } else {
        0
    };
    // In `Folder 01  7E FF 06`, the first number ends the label.
    let start = match &stretch[..] {
        [label @ Atom::Pair(_), Atom::Gap, first, Atom::Pair(_), Atom::Pair(_), ..]
            if !has_letter(label) && has_letter(first) =>
        {
            2
        }
        _ => start,
    };
    let pairs: Vec<String> = stretch[start..].iter().filter_map(pair).collect();
    let is_hex = (pairs.len() >= 2 && stretch.iter().any(has_letter))
        || (!stretch.contains(&Atom::Comma)
            && pairs.len() >= 4
            && pairs.iter().any(|pair| pair.starts_with('0')));
    if is_hex {
        stretch[start..].chunks_mut(1).for_each(mark_pairs);
    }
}

/// Rewrites the longer ways of saying "this byte, then that one".
fn joined(mut rest: &[Atom]) -> Vec<Atom> {
    let is = |word: &String, list| is_among(word, list);
    let only_byte = |aside: &str| match &classified(aside)[..] {
        [Atom::Byte(byte, _)] => Some(Atom::Byte(*byte, Notation::Hex)),
        _ => None,
    };
    let mut out = Vec::new();
    while let Some(first) = rest.first() {
        let follows_byte = matches!(out.last(), Some(Atom::Byte(..) | Atom::Pair(_)));
        let (atom, len) = match rest {
            [Atom::Word(a), Atom::Word(b), ..]
                if follows_byte && is(a, "followed and") && is(b, "by then") =>
            {
                (Atom::Comma, 2)
            }
            [Atom::Word(then), ..] if follows_byte && is(then, "then") => (Atom::Comma, 1),
            // FE-63 is no range, since it runs backwards.
            [Atom::Mark(mark @ ('-' | ':')), Atom::Pair(next), ..] if matches!(out.last(), Some(Atom::Pair(last)) if last.parse::<u8>().is_err() && (*mark == ':' || last > next)) => {
                (Atom::Comma, 1)
            }
            // BASIC's CHR$(254), and Serial.write(0xFE).
            [Atom::Word(call), Atom::Mark('$'), Atom::Aside(aside), ..]
                if is(call, "chr")
                    && let Some(byte) = only_byte(aside) =>
            {
                (byte, 3)
            }
            [Atom::Word(_), Atom::Mark('.'), Atom::Word(call), Atom::Aside(aside), ..]
                if is(call, "write")
                    && let Some(byte) = only_byte(aside) =>
            {
                (byte, 4)
            }
            [Atom::Mark(';'), Atom::Word(_), Atom::Mark('$' | '.'), ..] if follows_byte => {
                (Atom::Comma, 1)
            }
            // Columns of decimal and hex: 72  48.
            [decimal, Atom::Gap, Atom::Pair(hex), ..] | [decimal, Atom::Pair(hex), ..]
                if out
                    .last()
                    .is_none_or(|last| !matches!(last, Atom::Byte(..) | Atom::Pair(_)))
                    && let Ok(byte @ 10..) = u8::from_str_radix(hex, 16)
                    && (*decimal == Atom::Byte(byte, Notation::Decimal)
                        || *decimal == Atom::Pair(byte.to_string())) =>
            {
                (Atom::Byte(byte, Notation::Twice), if rest[1] == Atom::Gap { 3 } else { 2 })
            }
            _ => (first.clone(), 1),
        };
        out.push(atom);
        rest = &rest[len..];
    }
    out
}
