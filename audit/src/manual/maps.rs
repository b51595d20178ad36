//! Tables of Modbus registers, whose addresses only their column marks as such.

use lcdwire_codegen::model::{Block, Modbus, Table};

use super::cells::{Grid, cells, is_blank, is_reserved, says};
use super::lexer::{Atom, Notation};

pub struct Row {
    /// Counted from 1.
    pub line: usize,
    pub table: Option<Table>,
    pub first: u32,
    pub last: u32,
}

pub struct Map {
    /// With wire addresses.
    pub rows: Vec<Row>,
    pub counts_from_one: bool,
    /// Some row is in the spec. Otherwise it may be a table of something else.
    pub is_matched: bool,
}

/// `sections` has the table that each line is about, where the text says.
pub fn maps(
    modbus: &Modbus,
    lines: &[Vec<Atom>],
    grids: &[Grid],
    sections: &[Option<Table>],
) -> Vec<Map> {
    let read = |rows: &[usize], column: usize, is_list: bool| {
        let row = |&at: &usize| {
            let cell = cells(&lines[at]).nth(column)?;
            let (first, last) =
                addresses(if is_list { without_bullet(cell) } else { cell }, is_list)?;
            let is_named = lines[at].iter().any(|atom| matches!(atom, Atom::Word(_)));
            (is_named && !is_reserved(&lines[at])).then_some(Row {
                line: at + 1,
                table: sections[at],
                first,
                last,
            })
        };
        numbered_best(modbus, lines, rows.iter().filter_map(row).collect())
    };
    let is_mostly_known = |map: &Map| {
        let known = map.rows.iter().filter(|row| block(modbus, row, 0).is_some()).count();
        known >= 2 && 2 * known >= map.rows.len()
    };
    let (mut maps, mut last_column) = (Vec::new(), None);
    for grid in grids {
        // A page break or a remark may part the rest of a map from its heading.
        if let (None, Some(column)) = (grid.heading, last_column) {
            maps.extend(Some(read(&grid.rows, column, false).1).filter(is_mostly_known));
            continue;
        }
        let titles = grid.titles(lines);
        if titles.iter().any(|title| says(title, "crc checksum slave")) {
            continue;
        }
        let is_addresses = |title: &[Atom]| {
            says(title, "register registers reg address addr adress offset coil")
                && !says(title, "name count quantity type value")
        };
        let columns = (0..titles.len()).filter(|&column| is_addresses(titles[column]));
        let each = columns.rev().map(|column| (read(&grid.rows, column, false), column));
        if let Some(((_, map), column)) =
            each.max_by_key(|((score, map), _)| (*score, map.rows.len()))
        {
            last_column = Some(column).filter(|_| map.is_matched).or(last_column);
            maps.push(map);
        }
    }
    maps.retain(|map| !map.rows.is_empty());
    for list in lists(lines) {
        let is_taken = |at: &usize| {
            maps.iter().any(|map| map.rows.binary_search_by_key(&(at + 1), |row| row.line).is_ok())
        };
        if !list.iter().any(is_taken) {
            maps.extend(Some(read(&list, 0, true).1).filter(is_mostly_known));
        }
    }
    maps
}

/// Lines that start with a number, just under a line that speaks of registers.
fn lists(lines: &[Vec<Atom>]) -> Vec<Vec<usize>> {
    let filled: Vec<usize> = (0..lines.len()).filter(|&at| !is_blank(&lines[at])).collect();
    let is_item = |&at: &usize| addresses(without_bullet(&lines[at]), true).is_some();
    let chunks: Vec<&[usize]> = filled.chunk_by(|a, b| is_item(a) == is_item(b)).collect();
    let is_announced = |above: &[usize]| {
        above.iter().rev().take(2).any(|&at| says(&lines[at], "register registers coils"))
    };
    let pairs = chunks.windows(2).filter(|pair| is_item(&pair[1][0]) && is_announced(pair[0]));
    pairs.map(|pair| pair[1].to_vec()).collect()
}

fn without_bullet(atoms: &[Atom]) -> &[Atom] {
    &atoms[atoms.iter().take_while(|atom| matches!(atom, Atom::Mark(_) | Atom::Gap)).count()..]
}

/// The number or the range that a cell holds, or that an item of a list starts with.
fn addresses(cell: &[Atom], is_list: bool) -> Option<(u32, u32)> {
    let number = |atom: &Atom| match atom {
        &Atom::Byte(byte, Notation::Decimal | Notation::Hex | Notation::Twice) => Some(byte.into()),
        Atom::Number(digits) => digits.parse::<u16>().ok().map(u32::from),
        &Atom::Wide(address) => (address <= 0xFFFF).then_some(address),
        _ => None,
    };
    let first = number(cell.first()?)?;
    match &cell[1..] {
        [Atom::Mark('-' | '–' | '/') | Atom::Comma | Atom::Word(_), end, ..]
            if let Some(last) = number(end).filter(|&last| last > first)
                && (!matches!(cell[1], Atom::Word(_)) || says(&cell[1..2], "to")) =>
        {
            Some((first, last))
        }
        [] | [Atom::Aside(_) | Atom::Comma] => Some((first, first)),
        // `1.` and `1)` number steps and sections.
        [Atom::Mark(':' | '-' | '=') | Atom::Gap, ..] if is_list => Some((first, first)),
        _ => None,
    }
}

fn block<'m>(modbus: &'m Modbus, row: &Row, base: u32) -> Option<&'m Block> {
    let address = row.first.checked_sub(base)?;
    modbus.blocks.iter().find(|block| block.contains(row.table.unwrap_or(block.table), address))
}

/// Decimal rows count from 0 or from 1, whichever more of the spec's addresses and names agree with.
fn numbered_best(modbus: &Modbus, lines: &[Vec<Atom>], mut rows: Vec<Row>) -> (usize, Map) {
    let score = |base| -> usize {
        let each = rows.iter().filter_map(|row| {
            let words = block(modbus, row, base)?.name.replace('_', " ");
            Some(1 + usize::from(says(&lines[row.line - 1], &words)))
        });
        each.sum()
    };
    let is_hex = |atom: &Atom| matches!(atom, Atom::Wide(_) | Atom::Byte(_, Notation::Hex));
    let counts_from_one = rows.iter().all(|row| row.first > 0)
        && !rows.iter().all(|row| lines[row.line - 1].iter().any(is_hex))
        && score(1) > score(0);
    let base = u32::from(counts_from_one);
    let score = score(base);
    for row in &mut rows {
        (row.first, row.last) = (row.first - base, row.last - base);
    }
    (score, Map { rows, counts_from_one, is_matched: score > 0 })
}
