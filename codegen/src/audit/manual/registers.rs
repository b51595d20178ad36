//! Modbus register numbers and function codes in a line.

use super::lexer::{Atom, Notation};
use super::runs::is_among;
use crate::model::Table;

#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    /// Wire addresses, first and last. A manual that gives one may not say of which table.
    Entries(Option<Table>, u32, u32),
    Function(u8),
}

const BAUD_RATES: [u32; 7] = [14_400, 19_200, 31_250, 38_400, 115_200, 128_000, 460_800];

pub fn references(atoms: &[Atom]) -> Vec<Reference> {
    let is_word = |atom: &Atom, list| matches!(atom, Atom::Word(word) if is_among(word, list));
    let is_about_entries = |atom: &Atom| is_word(atom, "register registers coil coils");
    let mut found = Vec::new();
    for (at, atom) in atoms.iter().enumerate() {
        let (left, right) = (&atoms[..at], &atoms[at + 1..]);
        let is_first = left.iter().all(|atom| *atom == Atom::Gap) && !right.is_empty();
        let is_named = left
            .iter()
            .rev()
            .find(|atom| !is_word(atom, "address addresses number at"))
            .is_some_and(is_about_entries);
        let is_quantity =
            right.first().is_some_and(|next| is_word(next, "bps baud hz ms cycles hours times"));
        let is_dash = |atom: &Atom| matches!(atom, Atom::Mark('-' | '–')) || is_word(atom, "to");
        match atom {
            // The end of a range, and the address in `0x0010 (40017)`, are covered by their neighbours.
            Atom::Number(_) if matches!(left, [.., Atom::Number(first), dash] if is_dash(dash) && numbered(first).is_some()) =>
                {}
            Atom::Wide(_) if matches!(right.first(), Some(Atom::Aside(digits)) if numbered(digits).is_some()) =>
                {}
            Atom::Number(digits) | Atom::Aside(digits)
                if !is_quantity && let Some((table, first)) = numbered(digits) =>
            {
                let last = match right {
                    [dash, Atom::Number(digits), ..] if is_dash(dash) => numbered(digits),
                    _ => None,
                };
                // Other tables' numbers look like any amount, so they count only where they are called so.
                if table == Table::HoldingRegisters
                    || is_named
                    || is_first
                    || matches!(left, [Atom::Wide(_)])
                {
                    found.push(Reference::Entries(
                        Some(table),
                        first,
                        last.filter(|last| last.0 == table).map_or(first, |last| last.1.max(first)),
                    ));
                }
            }
            &Atom::Wide(address) if is_named || is_first => {
                found.push(Reference::Entries(None, address, address))
            }
            _ if is_word(atom, "function functions fc") => {
                found.extend(functions(right).map(Reference::Function))
            }
            _ => {}
        }
    }
    found
}

fn numbered(digits: &str) -> Option<(Table, u32)> {
    let number: u32 = digits
        .parse()
        .ok()
        .filter(|number| (5..=6).contains(&digits.len()) && !BAUD_RATES.contains(number))?;
    let is_its_table = |table: &Table| format!("{:05}", table.number(0)).starts_with(&digits[..1]);
    let table = Table::ALL.into_iter().find(is_its_table)?;
    Some((table, table.address(number)?))
}

/// The codes in what follows the word "function", as in `code 05, 06 and 16`.
fn functions(atoms: &[Atom]) -> impl Iterator<Item = u8> {
    let is_joiner = |atom: &Atom| {
        matches!(atom, Atom::Comma | Atom::Mark(':' | '/'))
            || matches!(atom, Atom::Word(word) if is_among(word, "code codes and or"))
    };
    let listed = atoms.iter().take_while(move |atom| {
        is_joiner(atom) || matches!(atom, Atom::Byte(_, Notation::Decimal | Notation::Hex))
    });
    listed
        .filter_map(|atom| if let Atom::Byte(code @ 1..128, _) = atom { Some(*code) } else { None })
}
