//! Decides, from their neighbours, which of a line's atoms are bytes.

use super::lexer::{Atom, Notation, atoms, is_among};

const UNITS: &str = "byte bytes bit bits ms us µs s sec seconds v vdc ma mm m hz khz mhz bps baud x \
    characters chars columns rows lines digits pixels";

/// A line's atoms, with every number that is a byte marked as one.
pub fn classified(line: &str) -> Vec<Atom> {
    let mut atoms = joined(&atoms(line));
    let is_numeric = |atom: &Atom| {
        matches!(atom, Atom::Pair(_) | Atom::Byte(_, Notation::Decimal) | Atom::Comma | Atom::Gap)
    };
    atoms.chunk_by_mut(|a, b| is_numeric(a) && is_numeric(b)).for_each(classify_pairs);
    for at in 0..atoms.len() {
        let previous = atoms[..at].iter().rfind(|atom| **atom != Atom::Comma);
        atoms[at] = match (previous, &atoms[at], atoms.get(at + 1)) {
            (_, Atom::Byte(_, Notation::Decimal), Some(Atom::Word(unit)))
                if is_among(unit, UNITS) =>
            {
                Atom::Mark('#')
            }
            // ESC A, as terminals' manuals write it.
            (Some(Atom::Byte(0x1B, Notation::Character)), Atom::Word(letter), _)
                if letter.len() == 1 =>
            {
                Atom::Byte(letter.as_bytes()[0], Notation::Character)
            }
            (Some(Atom::Byte(0x1B, Notation::Character)), Atom::Mark('@'), _) => {
                Atom::Byte(b'@', Notation::Character)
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
fn classify_pairs(stretch: &mut [Atom]) {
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
    let pairs: Vec<String> = stretch[start..].iter().filter_map(pair).collect();
    let is_hex = (pairs.len() >= 2 && stretch.iter().any(has_letter))
        || (!stretch.contains(&Atom::Comma)
            && pairs.len() >= 4
            && pairs.iter().any(|pair| pair.starts_with('0')));
    for (at, atom) in stretch.iter_mut().enumerate() {
        if let Some(pair) = pair(atom) {
            *atom = match (u8::from_str_radix(&pair, 16), pair.parse()) {
                (Ok(byte), _) if is_hex && at >= start => Atom::Byte(byte, Notation::Hex),
                (_, Ok(byte)) => Atom::Byte(byte, Notation::Decimal),
                _ => Atom::Word(pair),
            };
        }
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
