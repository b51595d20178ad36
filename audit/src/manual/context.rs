//! Whether the text around a run says that it is a message, and not a value or a pin's number.

use super::fit::{Fit, Matcher};
use super::lexer::{Atom, Notation, is_among};
use super::runs::{Run, Token};

#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub is_message: bool,
    /// It stands in a table of opcodes that leaves their prefix out.
    pub may_omit_prefix: bool,
}

pub fn readings(runs: &[Run], lines: &[Vec<Atom>], matcher: &Matcher) -> Vec<Reading> {
    let mut leads = [0; 256];
    runs.iter().filter_map(lead).for_each(|byte| leads[usize::from(byte)] += 1);
    let is_in_family = |run| lead(run).is_some_and(|byte| leads[usize::from(byte)] >= 3);
    let mut readings: Vec<Reading> = runs
        .iter()
        .map(|run| Reading {
            is_message: needs_no_context(run) || is_in_family(run),
            ..Reading::default()
        })
        .collect();
    for table in tables(runs) {
        let rows: Vec<&Run> = table.iter().map(|&row| &runs[row]).collect();
        if let Some(may_omit_prefix) = lists_commands(&rows, lines, matcher) {
            table
                .iter()
                .for_each(|&row| readings[row] = Reading { is_message: true, may_omit_prefix });
        }
    }
    readings
}

/// The first byte of a short labelled run. Several with the same one are commands with a prefix.
fn lead(run: &Run) -> Option<u8> {
    match run.tokens[..] {
        [Token::Byte(byte), _, ..]
            if run.tokens.len() <= 4
                && run.notation != Notation::Decimal
                && run.place.is_some() =>
        {
            Some(byte)
        }
        _ => None,
    }
}

fn needs_no_context(run: &Run) -> bool {
    let is_marked = run.notation != Notation::Decimal;
    let mut words = run.before.iter().filter(|word| !is_among(word, "is defined as the a be of"));
    let (cue, qualifier) =
        (words.next().map_or("", |word| word), words.next().map_or("", |word| word));
    let names_a_byte =
        is_among(cue, "byte code") && is_among(qualifier, "start stop end header sync command");
    let is_sent =
        is_among(cue, "send sends sending transmit command opcode instruction syntax type");
    match run.tokens[..] {
        [Token::Range(..)] => {
            is_among(&run.next_word, "displays shows prints") || (is_sent && is_marked)
        }
        // A heading such as `13 (0x0D): Contrast`.
        [_] if run.notation == Notation::Twice
            && run.place.is_some_and(|place| place.is_first && !place.fills_cell) =>
        {
            true
        }
        [_] => names_a_byte || (is_sent && is_marked),
        _ => {
            let has_placeholder =
                run.tokens.iter().any(|token| matches!(token, Token::Placeholder(_)));
            let is_hex = is_among(cue, "hex hexadecimal");
            is_marked
                && (is_sent
                    || is_hex
                    || has_placeholder
                    || (run.notation == Notation::Bracketed && run.tokens.len() <= 8))
        }
    }
}

/// Runs that stand alike on lines near each other, as indices.
fn tables(runs: &[Run]) -> Vec<Vec<usize>> {
    const MOST_LINES_APART: usize = 4;
    let mut tables: Vec<Vec<usize>> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for (index, run) in runs.iter().enumerate().filter(|(_, run)| run.place.is_some()) {
        let last = |table: &[usize]| &runs[table[table.len() - 1]];
        open.retain(|&table| last(&tables[table]).line + MOST_LINES_APART >= run.line);
        match open.iter().find(|&&table| {
            (last(&tables[table]).place, last(&tables[table]).notation) == (run.place, run.notation)
        }) {
            Some(&table) => tables[table].push(index),
            None => {
                open.push(tables.len());
                tables.push(vec![index]);
            }
        }
    }
    tables
}

/// Whether a table lists commands, and if so whether it leaves their prefix out.
fn lists_commands(rows: &[&Run], lines: &[Vec<Atom>], matcher: &Matcher) -> Option<bool> {
    let is_marked = rows[0].notation != Notation::Decimal;
    let known = |may_omit_prefix| {
        let is_known = |row: &&&Run| {
            matches!(matcher.fit(&row.tokens, may_omit_prefix), Fit::Spells { is_bare: false, .. })
        };
        let mut known: Vec<&[Token]> =
            rows.iter().filter(is_known).map(|row| &row.tokens[..]).collect();
        known.dedup();
        known.len()
    };
    let is_heading = |line: &Vec<Atom>| {
        let is_title = |atom: &Atom| matches!(atom, Atom::Word(word) if is_among(word, "command commands cmd opcode instruction"));
        let is_titles_alone = (3..=6).contains(&line.len())
            && line.iter().all(
                |atom| matches!(atom, Atom::Word(word) if word.starts_with(char::is_uppercase)),
            );
        (line.contains(&Atom::Gap) || is_titles_alone) && line.iter().any(is_title)
    };
    let has_heading = lines[..rows[0].line - 1]
        .iter()
        .rev()
        .filter(|line| !line.is_empty())
        .take(2)
        .any(is_heading);
    let counts_from = |first| {
        rows.iter().zip(first..3 + first).all(|(row, number)| row.tokens == [Token::Byte(number)])
    };
    let is_numbering = !is_marked && (counts_from(0) || counts_from(1));
    let is_enough =
        |known: usize| known >= 2 && 2 * known >= rows.len() && (has_heading || !is_numbering);
    // Where some rows give the prefix, one that matches without it is more likely a gap.
    let has_prefix =
        rows.iter().any(|row| matches!(matcher.fit(&row.tokens[..1], false), Fit::Prefix));
    if is_marked
        && is_enough(known(true))
        && known(true) > (known(false) + usize::from(has_prefix)).max(2)
    {
        return Some(true);
    }
    (is_enough(known(false)) || (has_heading && rows.len() >= 3 && !is_numbering)).then_some(false)
}
