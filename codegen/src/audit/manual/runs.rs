//! Atoms as runs: bytes and placeholders that stand together, with what surrounds them.

use super::lexer::{Atom, Notation, atoms};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Byte(u8),
    Range(u8, u8),
    AnyByte,
    Placeholder(String),
}

pub struct Run {
    pub line: usize,
    pub tokens: Vec<Token>,
    /// That of its first byte.
    pub notation: Notation,
    /// The words before it, nearest first, as far back as any other number.
    pub before: Vec<String>,
    pub next_word: String,
    /// Where it stands, if its line could be a row of a table.
    pub place: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub is_first: bool,
    pub fills_cell: bool,
}

const UNITS: &str = "byte bytes bit bits ms us µs s sec seconds v vdc ma mm m hz khz mhz bps baud x \
    characters chars columns rows lines digits pixels";
/// Words that stand for a value even without brackets.
const BARE_PLACEHOLDERS: &str = "uid id addr xx yy nn";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// A line's atoms, with every number that is a byte settled as one.
pub fn settled(line: &str) -> Vec<Atom> {
    let mut atoms = atoms(line);
    let is_numeric = |atom: &Atom| {
        matches!(atom, Atom::Pair(_) | Atom::Byte(_, Notation::Decimal) | Atom::Comma | Atom::Gap)
    };
    atoms.chunk_by_mut(|a, b| is_numeric(a) && is_numeric(b)).for_each(settle_pairs);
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
                match &settled(aside)[..] {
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
                Atom::Byte(byte, Notation::Hex)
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
fn settle_pairs(stretch: &mut [Atom]) {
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
        || (pairs.len() >= 4 && pairs.iter().any(|pair| pair.starts_with('0')));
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

/// The range that `atoms` start with, such as `0 to 7`.
pub fn range(atoms: &[Atom]) -> Option<(u8, u8)> {
    let is_dash = |atom: &Atom| {
        matches!(atom, Atom::Mark('-' | '–'))
            || matches!(atom, Atom::Word(word) if is_among(word, "to through"))
    };
    match atoms {
        [Atom::Byte(low, _), dash, Atom::Byte(high, _), ..] if is_dash(dash) && low < high => {
            Some((*low, *high))
        }
        _ => None,
    }
}

/// The token at the start of `atoms`, how it is written, and how many atoms it takes.
fn token(atoms: &[Atom]) -> Option<(Token, Option<Notation>, usize)> {
    Some(match (atoms.first()?, range(atoms)) {
        (&Atom::Byte(_, notation), Some((low, high))) => {
            (Token::Range(low, high), Some(notation), 3)
        }
        (&Atom::Byte(byte, notation), None) => (Token::Byte(byte), Some(notation), 1),
        (Atom::AnyByte, _) => (Token::AnyByte, None, 1),
        (Atom::Placeholder(name), _) => (Token::Placeholder(name.clone()), None, 1),
        (Atom::Word(word), _)
            if is_among(word, BARE_PLACEHOLDERS)
                && !matches!(atoms.get(1), Some(Atom::Byte(_, Notation::Decimal))) =>
        {
            (Token::Placeholder(word.clone()), None, 1)
        }
        _ => return None,
    })
}

pub fn runs(line: usize, atoms: &[Atom]) -> Vec<Run> {
    let (mut runs, mut at) = (Vec::new(), 0);
    while at < atoms.len() {
        let (start, mut tokens, mut notation) = (at, Vec::new(), None::<Notation>);
        loop {
            let skipped = atoms[at..]
                .iter()
                .take_while(|atom| !tokens.is_empty() && matches!(atom, Atom::Comma | Atom::Gap))
                .count();
            let separators = &atoms[at..at + skipped];
            let Some((next, written, len)) = token(&atoms[at + skipped..]) else { break };
            // Tables often give the same bytes again in the next column, or a size beside them.
            let is_decimal = |notation| notation == Notation::Decimal;
            let changes_radix = notation
                .zip(written)
                .is_some_and(|(ours, theirs)| is_decimal(ours) != is_decimal(theirs));
            let is_new_column = separators.contains(&Atom::Gap)
                && (notation.zip(written).is_some_and(|(ours, theirs)| ours != theirs)
                    || tokens.first() == Some(&next)
                    || (notation.is_some_and(is_decimal)
                        && !matches!(tokens[..], [Token::Byte(27 | 128..)])));
            if (changes_radix && !separators.contains(&Atom::Comma)) || is_new_column {
                break;
            }
            tokens.push(next);
            (notation, at) = (notation.or(written), at + skipped + len);
        }
        runs.extend(
            notation
                .map(|notation| surrounded(line, tokens, notation, &atoms[..start], &atoms[at..])),
        );
        at = at.max(start + 1);
    }
    runs
}

fn surrounded(
    line: usize,
    tokens: Vec<Token>,
    notation: Notation,
    left: &[Atom],
    right: &[Atom],
) -> Run {
    let word =
        |atom: &Atom| if let Atom::Word(word) = atom { Some(word.to_lowercase()) } else { None };
    let prose = left
        .iter()
        .rev()
        .take_while(|atom| matches!(atom, Atom::Word(_) | Atom::Gap | Atom::Mark(':' | '=')));
    let before: Vec<String> = prose.filter_map(word).take(8).collect();

    let is_label = |atom: &Atom| {
        word(atom).is_some_and(|word| word.len() >= 3 && word.chars().all(char::is_alphabetic))
    };
    let right = &right
        [right.iter().take_while(|atom| matches!(atom, Atom::Aside(_) | Atom::Comma)).count()..];
    let is_first = left.iter().all(|atom| matches!(atom, Atom::Gap | Atom::Mark(_)));
    let is_last = matches!(right, [] | [Atom::Gap] | [Atom::Mark('*'), ..]);
    let fills_cell = (is_first || left.last() == Some(&Atom::Gap))
        && (is_last || right.first() == Some(&Atom::Gap));
    let is_a_value = left.last() == Some(&Atom::Mark('='))
        || before.first().is_some_and(|word| is_among(word, "page of rev version figure table"));
    let is_row = (is_first || is_last || fills_cell)
        && !is_a_value
        && left.iter().chain(right).any(is_label);
    let next_word = right.first().and_then(word).unwrap_or_default();
    Run {
        line,
        tokens,
        notation,
        before,
        next_word,
        place: is_row.then_some(Place { is_first, fills_cell }),
    }
}
