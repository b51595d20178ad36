//! Holds the counts, sizes and ranges that a manual states for arguments to a message's own.

use lcdwire_codegen::model::Piece;
use lcdwire_codegen::opcodes::shape::Shape;

use super::cells::{cells, is_blank, says};
use super::classify::classified;
use super::lexer::{Atom, Notation, is_among};
use super::runs::{Run, Token};

const COUNTED: &str = "argument arguments parameter parameters arg args param params";

/// What surrounds a run.
pub struct Surroundings<'l> {
    pub line: &'l [Atom],
    /// The titles of its table's columns.
    pub titles: &'l [&'l [Atom]],
    /// The lines up to the next message.
    pub below: &'l [Vec<Atom>],
}

/// How `run`, which spells `shape` from slot `start`, disagrees with it. It follows the run in a sentence.
pub fn disagreement(
    run: &Run,
    shape: &Shape,
    start: usize,
    around: &Surroundings,
) -> Option<String> {
    let (message, name) = (shape.message, &shape.message.name);
    let [form] = &message.forms[..] else { return None };
    if message.access.is_some() || message.fallback {
        return None;
    }
    let is_argument = |piece: &&Piece| match piece {
        Piece::Word(word) => !word.terms.is_empty(),
        _ => matches!(piece, Piece::Sequence(_)),
    };
    let arguments: Vec<&Piece> = form.pieces.iter().filter(is_argument).collect();
    let bytes = |bound: fn((usize, usize)) -> usize| -> usize {
        arguments.iter().map(|piece| bound(piece.len_bounds())).sum()
    };
    // Manuals count arguments by the value or by the byte.
    if let Some(count) = stated_count(around)
        && ![arguments.len(), message.fields.len()].contains(&count)
        && !(bytes(|bounds| bounds.0)..=bytes(|bounds| bounds.1)).contains(&count)
    {
        return Some(format!(
            "has an argument count of {count}, and `{name}` has {}",
            arguments.len()
        ));
    }

    let (mut tokens, mut at, mut named) = (run.tokens.iter(), 0, 0);
    for piece in &form.pieces {
        let (least, most) = piece.len_bounds();
        let slot = at;
        at += least;
        if at <= start && least == most {
            continue;
        }
        let Some(token) = tokens.next() else {
            let is_short = named > 0 && run.ends_cell && least > 0 && is_argument(&piece);
            return is_short.then(|| format!("has fewer arguments than `{name}`"));
        };
        let (Token::Placeholder(label), true) = (token, is_argument(&piece)) else {
            if least != most {
                return None;
            }
            tokens.by_ref().take((at - slot.max(start)).saturating_sub(1)).for_each(drop);
            continue;
        };
        let inside = classified(label);
        let described = description(label, around.below);
        let size = stated_size(&inside).or(stated_size(described));
        // `[data]` may stand for all that is left, and `[high]` for half of a number.
        let is_last = tokens.len() == 0;
        let rest = form.len_bounds().1.saturating_sub(slot);
        match size {
            Some(size) if (least..=most).contains(&size) => {}
            Some(size) if is_last && arguments.len() == 1 && size != rest => {
                let takes =
                    if least == most { least.to_string() } else { format!("{least} to {most}") };
                return Some(format!(
                    "gives `{label}` a size of {size}, and `{name}` takes {takes} bytes"
                ));
            }
            None if most == 1
                && !says(&inside, COUNTED)
                && !says(&inside, "data bytes payload values") => {}
            _ => return None,
        }
        if let Piece::Word(word) = piece
            && let [term] = &word.terms[..]
            && let Some(numbers) = message.fields[term.field].ty.kind.numbers()
            && let Some(stated) = stated_range(&inside).or(stated_range(described))
        {
            let wire = shape.slots.get(slot).filter(|_| most == 1).and_then(|slot| {
                Some((i64::from(slot.0.iter().min()?), i64::from(slot.0.iter().max()?)))
            });
            // A manual gives the range on the wire or, less often, that of the value meant.
            let meant = (numbers.min(), numbers.max());
            let (low, high) = wire.unwrap_or(meant);
            let shifted = (meant.0 + word.base, meant.1 + word.base);
            if ![(low, high), meant, shifted].contains(&stated) {
                return Some(format!(
                    "gives `{label}` as {} to {}, and `{name}` sends {low} to {high}",
                    stated.0, stated.1
                ));
            }
        }
        if least != most {
            return None;
        }
        named += usize::from(slot > shape.key);
    }
    None
}

fn number(atom: &Atom) -> Option<i64> {
    match atom {
        Atom::Byte(byte, Notation::Decimal | Notation::Hex | Notation::Twice) => {
            Some((*byte).into())
        }
        Atom::Number(digits) => digits.parse().ok(),
        Atom::Wide(value) => Some((*value).into()),
        Atom::Amount(count) => Some((*count).into()),
        _ => None,
    }
}

/// `2 arguments`, `no parameters`, or a number in a column of that title.
fn stated_count(around: &Surroundings) -> Option<usize> {
    let in_words = |atoms: &[Atom]| {
        atoms.windows(2).filter(|pair| says(&pair[1..], COUNTED)).find_map(|pair| match &pair[0] {
            Atom::Word(word) => {
                ["no", "one", "two", "three", "four"].iter().position(|count| is_among(word, count))
            }
            &Atom::Amount(count) => Some(count.into()),
            _ => None,
        })
    };
    let in_aside = |atom: &Atom| match atom {
        Atom::Aside(aside) => in_words(&classified(aside)),
        _ => None,
    };
    let in_column = || {
        let is_count = |title: &&[Atom]| says(title, "arguments parameters args params");
        let column = around.titles.iter().position(is_count)?;
        match cells(around.line).nth(column)? {
            &[Atom::Byte(count, Notation::Decimal)]
                if cells(around.line).count() == around.titles.len() =>
            {
                Some(count.into())
            }
            _ => None,
        }
    };
    in_words(around.line).or_else(|| around.line.iter().find_map(in_aside)).or_else(in_column)
}

/// The line below that is about the placeholder: `[row] 1 byte, 1 to 2` or `1 ≤ n ≤ 4`.
fn description<'l>(label: &str, below: &'l [Vec<Atom>]) -> &'l [Atom] {
    let is_label =
        |atom: &Atom| matches!(atom, Atom::Placeholder(name) | Atom::Word(name) if name == label);
    let is_about = |line: &&Vec<Atom>| {
        line.iter().find(|atom| !matches!(atom, Atom::Gap | Atom::Mark(_))).is_some_and(is_label)
            || matches!(&line[..], [_, Atom::Mark('≤'), name, Atom::Mark('≤'), _] if is_label(name))
    };
    below.iter().filter(|line| !is_blank(line)).find(is_about).map_or(&[], Vec::as_slice)
}

fn stated_size(atoms: &[Atom]) -> Option<usize> {
    let at = atoms.windows(2).position(|pair| says(&pair[1..], "byte bytes"))?;
    // In `up to 20 bytes` and `1-20 bytes`, the size is not fixed.
    let is_bound =
        says(&atoms[..at], "to max maximum most") || atoms[..at].ends_with(&[Atom::Mark('-')]);
    number(&atoms[at]).filter(|_| !is_bound).and_then(|size| size.try_into().ok())
}

/// The one range in `atoms`. Several are the parts of something more intricate.
fn stated_range(atoms: &[Atom]) -> Option<(i64, i64)> {
    let mut ranges = (0..atoms.len()).filter_map(|at| {
        let (low, high) = match &atoms[at..] {
            [Atom::Aside(aside), ..] => return stated_range(&classified(aside)),
            [_, _, Atom::Amount(_), ..] => return None,
            [low, Atom::Mark('≤'), _, Atom::Mark('≤'), high, ..]
            | [low, Atom::Mark('.'), Atom::Mark('.'), high, ..]
            | [low, Atom::Mark('-' | '–'), high, ..] => (low, high),
            [low, Atom::Word(to), high, ..] if is_among(to, "to through") => (low, high),
            _ => return None,
        };
        let sign = if atoms[..at].ends_with(&[Atom::Mark('-')]) { -1 } else { 1 };
        Some((sign * number(low)?, number(high)?)).filter(|range| range.0 < range.1)
    });
    let first = ranges.next()?;
    ranges.all(|other| other == first).then_some(first)
}
